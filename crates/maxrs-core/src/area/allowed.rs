//! The centres that some areas and a disc allow, as a search asks about them.
//!
//! The set is closed, and may have no interior. A slanted edge may hold no float at all, so the
//! search takes a position that is within the rounding of the coordinates of an allowed one.

use std::f64::consts::TAU;

use super::edges::Segment;
use super::union::Area;
use crate::geom::bounds::Bounds;
use crate::geom::globe::Globe;
use crate::geom::spheroid::Spheroid;
use crate::run::sort;

/// How far a computed point of an edge may be from it, as a share of the greatest coordinate `M`.
///
/// The share of the way is within `2ε` and the edge at most `2M` long, and the point rounds twice
/// more: `4εM + 2εM < 8εM`.
const EDGE_ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The sides of an edge are told from this many roundings away. A wedge of less than a
/// twentieth of a degree goes unnoticed.
const PROBE_ROUNDINGS: f64 = 16.0;

/// Steers: with more edges in a box, it is split before its corners are worked out.
const MAX_EDGES: usize = 8;
/// In a box that cannot be split, so many of them are taken.
const MAX_EDGES_AT_ONE_POINT: usize = 64;

/// The turns of the globe by which a search's longitude may differ from a polygon's.
const TURNS: [f64; 5] = [0.0, -360.0, 360.0, -720.0, 720.0];

/// A closed disc. On the globe its radius is along the surface.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct NearDisc {
    /// Its centre.
    pub center: [f64; 2],
    /// Its radius.
    pub radius: f64,
}

/// How a box lies to the allowed centres.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Overlap {
    /// It holds none.
    Outside,
    /// It may hold some, and others.
    Border,
    /// It holds only such.
    Inside,
}

/// The allowed centres in a box that may hold some.
pub struct AllowedPart {
    /// One of them, if one was found.
    pub witness: Option<[f64; 2]>,
    /// Points whose convex hull holds all of them, to within `blur`. There are none if unknown.
    pub corners: Vec<[f64; 2]>,
    /// The rounding of those points.
    pub blur: f64,
}

/// The centres in every area of one list, in the interior of none of another, and in some discs.
#[derive(Debug)]
pub struct AllowedArea {
    inside: Vec<Area>,
    outside: Vec<Area>,
    discs: Vec<NearDisc>,
    /// The centres are in the interior of none of these.
    avoided: Vec<NearDisc>,
    globe: Option<Globe>,
    hull: Bounds,
    /// More than the rounding of a point on an edge.
    blur: f64,
}

/// An allowed area, and a centre in it for a search that finds no weight.
#[derive(Clone, Copy)]
pub struct Confinement<'a> {
    /// The area.
    pub area: &'a AllowedArea,
    /// The centre.
    pub fallback: [f64; 2],
}

fn around(point: [f64; 2], reach: f64) -> Bounds {
    Bounds {
        min: point.map(|at| at - reach),
        max: point.map(|at| at + reach),
    }
}

fn middle_of(bounds: &Bounds) -> [f64; 2] {
    [0, 1].map(|axis| bounds.min[axis].midpoint(bounds.max[axis]))
}

fn nearest_in(bounds: &Bounds, point: [f64; 2]) -> [f64; 2] {
    [0, 1].map(|axis| point[axis].clamp(bounds.min[axis], bounds.max[axis]))
}

impl AllowedArea {
    /// From valid discs.
    pub fn new(
        inside: &[Area],
        outside: &[Area],
        discs: &[NearDisc],
        globe: Option<Globe>,
    ) -> Self {
        let hulls = inside.iter().chain(outside).map(Area::hull);
        let flat_discs = discs
            .iter()
            .filter(|_| globe.is_none())
            .map(|disc| around(disc.center, disc.radius));
        let map = globe.map(|_| Bounds {
            min: [-180.0, -90.0],
            max: [180.0, 90.0],
        });
        let hull = hulls
            .chain(flat_discs)
            .chain(map)
            .fold(Bounds::EMPTY, Bounds::union);
        let hull = if hull.contains(hull.min) {
            hull
        } else {
            around([0.0; 2], 0.0)
        };
        let greatest = hull
            .min
            .into_iter()
            .chain(hull.max)
            .fold(f64::MIN_POSITIVE, |most, at| most.max(at.abs()));
        Self {
            inside: inside.into(),
            outside: outside.into(),
            discs: discs.into(),
            avoided: Vec::new(),
            globe,
            hull,
            blur: greatest * EDGE_ROUNDING,
        }
    }

    /// Only those centres of `area` that are outside some more areas and discs, unless it is plain
    /// that there are none.
    pub fn avoiding(
        area: Option<&Self>,
        areas: &[Area],
        discs: &[NearDisc],
        globe: Option<Globe>,
    ) -> Option<Self> {
        let none = Self::new(&[], &[], &[], globe);
        let area = area.unwrap_or(&none);
        // The hull must take in the new discs too.
        let all = Self::new(
            &area.inside,
            &[&area.outside, areas].concat(),
            &[&area.discs, discs].concat(),
            globe,
        );
        // A search for an allowed centre would follow all of two circles that coincide.
        let holds_all =
            |disc: &NearDisc| area.farthest_from(disc.center) <= disc.radius * (1.0 + 1e-9);
        (!discs.iter().any(holds_all)).then(|| Self {
            discs: area.discs.clone(),
            avoided: discs.into(),
            ..all
        })
    }

    /// How far a point lies on the wrong side of each disc.
    fn excesses(&self, point: [f64; 2]) -> impl Iterator<Item = f64> {
        let beyond = self.discs.iter().map(move |disc| self.excess(disc, point));
        beyond.chain(
            self.avoided
                .iter()
                .map(move |disc| -self.excess(disc, point)),
        )
    }

    /// A box with the whole border in its interior.
    pub fn hull(&self) -> Bounds {
        self.hull.grown(
            [0, 1].map(|axis| {
                self.hull.max[axis] - self.hull.min[axis] + PROBE_ROUNDINGS * self.blur
            }),
        )
    }

    /// On the globe, a coordinate of an area that is no longitude or latitude, if there is one.
    pub fn off_the_globe(&self) -> Option<f64> {
        let Bounds { min, max } = self.globe.map(|_| self.hull)?;
        let ends = [
            (min[0], 360.0),
            (max[0], 360.0),
            (min[1], 90.0),
            (max[1], 90.0),
        ];
        ends.into_iter()
            .find(|&(end, limit)| end.abs() > limit)
            .map(|(end, _)| end)
    }

    /// No allowed centre is farther from a point than this, by the discs alone.
    pub fn farthest_from(&self, point: [f64; 2]) -> f64 {
        let farthest = self
            .discs
            .iter()
            .map(|disc| self.excess(disc, point) + 2.0 * disc.radius);
        farthest.fold(f64::INFINITY, f64::min)
    }

    /// An allowed corner of an area in a box, if there is one.
    pub fn corner_in(&self, bounds: &Bounds) -> Option<[f64; 2]> {
        let mut found = None;
        self.inside.iter().chain(&self.outside).any(|area| {
            self.any_edge_in(area, bounds, &mut |edge, _| {
                found = [edge.from, edge.to]
                    .into_iter()
                    .find(|&end| bounds.contains(end) && self.allows(end));
                found.is_some()
            })
        });
        found
    }

    fn turns(&self) -> &'static [f64] {
        &TURNS[..if self.globe.is_some() { TURNS.len() } else { 1 }]
    }

    fn covers(&self, area: &Area, [x, y]: [f64; 2]) -> bool {
        // Beyond a pole is the pole.
        let y = if self.globe.is_some() {
            y.clamp(-90.0, 90.0)
        } else {
            y
        };
        self.turns().iter().any(|turn| area.covers([x - turn, y]))
    }

    /// Whether `test` accepts any edge that passes through a box, in the box's turn of the globe.
    fn any_edge_in(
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

    /// How far a point lies beyond a disc.
    fn excess(&self, disc: &NearDisc, point: [f64; 2]) -> f64 {
        let flat = || (point[0] - disc.center[0]).hypot(point[1] - disc.center[1]);
        self.globe
            .map_or_else(flat, |globe| globe.distance(disc.center, point))
            - disc.radius
    }

    fn degree_lengths(&self, bounds: &Bounds) -> [f64; 2] {
        self.globe.map_or([1.0; 2], |globe| {
            Spheroid::from(globe).degree_lengths(bounds)
        })
    }

    /// How far beyond its edge a search may take a centre to be allowed.
    pub fn overshoot(&self) -> f64 {
        // A disc allows five blurs, and the final centre moves by up to three more.
        8.0 * self.blur_length()
    }

    /// The blur as a length.
    fn blur_length(&self) -> f64 {
        self.blur * self.globe.map_or(1.0, |globe| globe.radius().to_radians())
    }

    /// How a box lies to the allowed centres.
    pub fn overlap(&self, bounds: &Bounds) -> Overlap {
        let middle = middle_of(bounds);
        let blurred = bounds.grown([self.blur; 2]);
        let half = [0, 1].map(|axis| (bounds.max[axis] - bounds.min[axis]) / 2.0);
        let lengths = self.degree_lengths(bounds);
        let reach = (half[0] * lengths[0]).hypot(half[1] * lengths[1]) * (1.0 + EDGE_ROUNDING)
            + self.blur_length();
        let misses = |disc: &NearDisc| {
            self.globe.is_none() && self.excess(disc, nearest_in(bounds, disc.center)) > self.blur
        };
        let of_discs = self
            .excesses(middle)
            .enumerate()
            .map(|(disc, excess)| match excess {
                _ if excess > reach => Overlap::Outside,
                _ if excess < -reach => Overlap::Inside,
                _ if self.discs.get(disc).is_some_and(misses) => Overlap::Outside,
                _ => Overlap::Border,
            });
        let areas = self
            .inside
            .iter()
            .map(|area| (area, true))
            .chain(self.outside.iter().map(|area| (area, false)));
        let of_areas = areas.map(|(area, is_wanted)| {
            match self.any_edge_in(area, &blurred, &mut |_, _| true) {
                true => Overlap::Border,
                false if self.covers(area, middle) == is_wanted => Overlap::Inside,
                false => Overlap::Outside,
            }
        });
        let mut overlaps = of_discs.chain(of_areas);
        overlaps
            .try_fold(Overlap::Inside, |least, it| {
                (it != Overlap::Outside).then_some(least.min(it))
            })
            .unwrap_or(Overlap::Outside)
    }

    /// Whether a point is allowed. The areas decide exactly, and the discs as floats do.
    pub fn allows(&self, point: [f64; 2]) -> bool {
        self.excesses(point).all(|excess| excess <= 0.0) && self.areas_allow(point, 0.0)
    }

    /// Whether a point is allowed, or within the rounding of one that is.
    pub fn nearly_allows(&self, point: [f64; 2]) -> bool {
        self.discs_nearly_allow(point) && self.areas_allow(point, 2.0 * self.blur)
    }

    /// A box that is two blurs wide and not outside a disc has only such points.
    fn discs_nearly_allow(&self, point: [f64; 2]) -> bool {
        self.excesses(point)
            .all(|excess| excess <= 5.0 * self.blur_length())
    }

    fn areas_allow(&self, point: [f64; 2], slack: f64) -> bool {
        let edges_at = |area: &Area| {
            let mut edges = Vec::new();
            self.any_edge_in(
                area,
                &around(point, slack.max(self.blur)),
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

    /// The allowed centres in a box, or `None` if there surely are none.
    ///
    /// What the areas allow in it is bounded by their edges and its sides, so its extreme points
    /// are among the ends and the crossings of those.
    pub fn part_in(&self, bounds: &Bounds) -> Option<AllowedPart> {
        let is_last = (0..2).all(|axis| bounds.max[axis] - bounds.min[axis] <= 2.0 * self.blur);
        let limit = if is_last {
            MAX_EDGES_AT_ONE_POINT
        } else {
            MAX_EDGES
        };
        let blurred = bounds.grown([self.blur; 2]);
        let mut edges: Vec<(Segment, [f64; 2])> = Vec::new();
        let has_many = self.inside.iter().chain(&self.outside).any(|area| {
            self.any_edge_in(area, &blurred, &mut |edge, shares| {
                edges.push((edge, edge.clipped(bounds).unwrap_or(shares)));
                edges.len() > limit
            })
        });
        let mut part = AllowedPart {
            witness: None,
            corners: Vec::new(),
            blur: 2.0 * self.blur,
        };
        if has_many && !is_last {
            return Some(part);
        }
        let Bounds { min, max } = *bounds;
        let mut corners = vec![min, max, [min[0], max[1]], [max[0], min[1]]];
        for (at, (edge, shares)) in edges.iter().enumerate() {
            let crossings = edges[..at]
                .iter()
                .filter_map(|(other, _)| edge.crossing(other));
            corners.extend(
                crossings
                    .filter(|&point| blurred.contains(point))
                    .chain(shares.map(|share| edge.at(share))),
            );
        }
        for corner in corners.into_iter().map(|corner| nearest_in(bounds, corner)) {
            if !part.corners.contains(&corner) && self.areas_allow(corner, part.blur) {
                part.corners.push(corner);
            }
        }
        let first = *part.corners.first()?;
        let count = part.corners.len() as f64;
        let mean = [0, 1].map(|axis| {
            first[axis]
                + part
                    .corners
                    .iter()
                    .map(|it| (it[axis] - first[axis]) / count)
                    .sum::<f64>()
        });
        let nearest = self
            .discs
            .iter()
            .map(|disc| disc.center)
            .chain([mean])
            .map(|point| nearest_in(bounds, point));
        let inner = nearest.rev().find(|&point| self.nearly_allows(point));
        part.witness = inner.or_else(|| {
            part.corners
                .iter()
                .copied()
                .find(|&point| self.discs_nearly_allow(point))
        });
        (part.witness.is_some() || !is_last).then_some(part)
    }

    /// An allowed centre in a box, if there is one.
    pub fn any_in(&self, bounds: &Bounds) -> Option<[f64; 2]> {
        let mut open = std::collections::VecDeque::from([*bounds]);
        while let Some(bounds) = open.pop_front() {
            let middle = middle_of(&bounds);
            match self.overlap(&bounds) {
                Overlap::Inside => return Some(middle),
                Overlap::Outside => continue,
                Overlap::Border => {}
            }
            match self.part_in(&bounds).map(|part| part.witness) {
                Some(Some(witness)) => {
                    return Some(
                        self.floats_near(witness)
                            .find(|&it| bounds.contains(it))
                            .unwrap_or(witness),
                    );
                }
                Some(None) => {}
                None => continue,
            }
            // Near a pole a degree of longitude is short. A side of two blurs is not cut again.
            let lengths = self.degree_lengths(&bounds);
            let [width, height] = [0, 1].map(|axis| bounds.max[axis] - bounds.min[axis]);
            let is_higher = height * lengths[1] > width * lengths[0] && height > 2.0 * self.blur;
            let axis = usize::from(is_higher || width <= 2.0 * self.blur);
            let [mut low, mut high] = [bounds; 2];
            (low.max[axis], high.min[axis]) = (middle[axis], middle[axis]);
            open.extend([low, high].into_iter().filter(|half| *half != bounds));
        }
        None
    }

    /// Floats that are allowed exactly, from a point outwards to a few dozen blurs.
    pub fn floats_near(&self, point: [f64; 2]) -> impl Iterator<Item = [f64; 2]> {
        const DIRECTIONS: u32 = 24;
        let step = move |(doublings, direction): (i32, u32)| {
            let (north, east) = (TAU * f64::from(direction) / f64::from(DIRECTIONS)).sin_cos();
            let distance = self.blur * 2_f64.powi(doublings);
            [point[0] + east * distance, point[1] + north * distance]
        };
        let steps = (-4..=5)
            .flat_map(|doublings| (0..DIRECTIONS).map(move |direction| (doublings, direction)));
        [point]
            .into_iter()
            .chain(steps.map(step))
            .filter(|&point| self.allows(point))
    }
}
