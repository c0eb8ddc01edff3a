//! The areas that a centre must stay in or out of.

use std::f64::consts::TAU;

use super::edges::Segment;
use super::union::Area;
use crate::geom::bounds::Bounds;
use crate::run::sort;

/// The sides of an edge are told from this many roundings away. A wedge of less than a
/// twentieth of a degree goes unnoticed.
pub(super) const PROBE_ROUNDINGS: f64 = 16.0;

/// The most edges that are taken at a point, or in a box that cannot be split.
pub(super) const MAX_EDGES_AT_ONE_POINT: usize = 64;

/// The turns of the globe by which a search's longitude may differ from a polygon's.
const TURNS: [f64; 5] = [0.0, -360.0, 360.0, -720.0, 720.0];

/// Some areas, in the plane or in every turn of a globe.
#[derive(Debug)]
pub(super) struct AreaLimits {
    /// The centres are in all of these,
    pub(super) inside: Vec<Area>,
    /// and in the interior of none of these.
    pub(super) outside: Vec<Area>,
    pub(super) is_on_globe: bool,
    /// More than the rounding of a point on an edge.
    pub(super) blur: f64,
}

impl AreaLimits {
    pub(super) fn all(&self) -> impl Iterator<Item = &Area> {
        self.inside.iter().chain(&self.outside)
    }

    fn turns(&self) -> &'static [f64] {
        &TURNS[..if self.is_on_globe { TURNS.len() } else { 1 }]
    }

    pub(super) fn covers(&self, area: &Area, [x, y]: [f64; 2]) -> bool {
        // Beyond a pole is the pole.
        let y = if self.is_on_globe {
            y.clamp(-90.0, 90.0)
        } else {
            y
        };
        self.turns().iter().any(|turn| area.covers([x - turn, y]))
    }

    /// Whether `test` accepts any edge that passes through a box, in the box's turn of the globe.
    pub(super) fn any_edge_in(
        &self,
        area: &Area,
        bounds: &Bounds,
        test: &mut dyn FnMut(Segment, [f64; 2]) -> bool,
    ) -> bool {
        self.turns().iter().any(|&turn| {
            let moved = Bounds {
                min: [bounds.min[0] - turn, bounds.min[1]],
                max: [bounds.max[0] - turn, bounds.max[1]],
            };
            area.any_edge_in(&moved, &mut |edge| {
                edge.clipped(&moved)
                    .is_some_and(|shares| test(edge.shifted(turn), shares))
            })
        })
    }

    /// Whether a point is allowed, or within `slack` of an edge along which some are.
    pub(super) fn allow(&self, point: [f64; 2], slack: f64) -> bool {
        let edges_at = |area: &Area| {
            let mut edges = Vec::new();
            self.any_edge_in(
                area,
                &Bounds::centered(point, slack.max(self.blur)),
                &mut |edge, _| {
                    edges.extend(Some(edge).filter(|edge| slack > 0.0 || edge.holds(point)));
                    edges.len() >= MAX_EDGES_AT_ONE_POINT
                },
            );
            edges
        };
        let is_in =
            |area: &Area| slack > 0.0 && !edges_at(area).is_empty() || self.covers(area, point);
        let is_out = |area: &Area| match edges_at(area) {
            edges if edges.is_empty() => !self.covers(area, point),
            edges => self.borders_on_outside(area, point, &edges),
        };
        self.inside.iter().all(is_in) && self.outside.iter().all(is_out)
    }

    /// Whether the outside of an area comes up to a point on these edges. It does not along a wall
    /// that two polygons share.
    fn borders_on_outside(&self, area: &Area, point: [f64; 2], edges: &[Segment]) -> bool {
        let direction =
            |edge: &Segment| (edge.to[1] - edge.from[1]).atan2(edge.to[0] - edge.from[0]);
        let both_ways = edges
            .iter()
            .map(direction)
            .flat_map(|angle| [angle, angle + TAU / 2.0]);
        let mut angles: Vec<_> = both_ways.map(|angle| angle.rem_euclid(TAU)).collect();
        sort::by(&mut angles, f64::total_cmp);
        angles.push(angles[0] + TAU);
        // A narrow wedge is probed farther out, where it is as wide as the others.
        angles
            .windows(2)
            .filter(|pair| pair[1] - pair[0] > TAU / 1e4)
            .any(|pair| {
                let (north, east) = pair[0].midpoint(pair[1]).sin_cos();
                let distance = PROBE_ROUNDINGS * self.blur / (pair[1] - pair[0]).min(1.0);
                !self.covers(
                    area,
                    [point[0] + east * distance, point[1] + north * distance],
                )
            })
    }
}
