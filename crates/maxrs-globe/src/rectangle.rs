//! North-aligned rectangles: a height along the meridian, and a width along the centre's parallel.
//!
//! The edges are meridians and parallels. A point at a pole lies on every meridian.

use maxrs_core::{Boundary, Bounds, DoubleDouble, Input, parallel_length};
use maxrs_grid::{Extent, Profile};
use maxrs_place::{AnyWindow, Weighed, Window, moving};
use maxrs_quadrant::{
    COINCIDENT, Cell, CellTest, EdgePair, ExactPosition, GroupRelation, Incumbent, Node,
    OUTER_SIZE, RegionGeometry, RegionSet, SHORTENING, Slack, View, WeightedRegions,
    discount_opposed,
};

use crate::angles::{ANGLE_ROUNDING, HULL_SIZE, offset, parallels, shortest_parallel, to_pole};

/// A north-aligned rectangle on the sphere.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GlobeRectangle {
    /// Half the width and height, in degrees of a great circle.
    half: [f64; 2],
    slack: Slack,
}

impl GlobeRectangle {
    /// A rectangle whose sides span these degrees of a great circle.
    pub(crate) fn new(sides: [f64; 2], boundary: Boundary) -> Self {
        debug_assert!(sides[0] > 0.0 && sides[1] > 0.0);
        Self {
            half: sides.map(|side| side / 2.0),
            slack: Slack::new(boundary),
        }
    }
}

impl Extent for GlobeRectangle {
    fn is_on_globe(&self) -> bool {
        true
    }

    /// A rectangle spans the most longitudes on the shortest parallel, and all of them if it can
    /// reach a pole.
    fn reach(&self, centers: &Bounds) -> [f64; 2] {
        let [east, north] = self.half.map(|half| half * OUTER_SIZE);
        let parallel = shortest_parallel(centers, 0.0);
        [
            if shortest_parallel(centers, north) > 0.0 {
                (east / parallel).min(180.0)
            } else {
                180.0
            },
            north,
        ]
    }

    fn profiles(&self, centers: &Bounds, _: f64) -> Vec<Profile<'_>> {
        let [east, _] = self.reach(centers);
        vec![Box::new(move |_| Some([-east, east]))]
    }
}

/// A north-aligned rectangle on the globe, with its sides in degrees of a great circle.
pub fn globe_rectangle(sides: [f64; 2], boundary: Boundary) -> AnyWindow {
    moving(Box::new(GlobeRectangle::new(sides, boundary)))
}

impl Window<2> for GlobeRectangle {
    type Space = WeightedRegions<2>;

    fn space(&self, _: &Input<'_>, objects: Weighed<2>) -> Self::Space {
        let Weighed {
            positions, weights, ..
        } = objects;
        WeightedRegions {
            regions: Box::new(Rectangles {
                window: *self,
                positions,
            }),
            weights,
        }
    }
}

/// For each point, the centres whose rectangle covers it.
#[derive(Debug)]
struct Rectangles {
    window: GlobeRectangle,
    positions: Vec<[f64; 2]>,
}

impl Rectangles {
    #[inline(always)]
    fn test(&self, view: View<2>) -> impl CellTest {
        let parallels = parallels(&view);
        #[inline(always)]
        move |point| {
            let [east, north] = self.shares(point, &view, parallels);
            self.window.slack.relation(
                east[0].max(north[0]),
                east[1].max(north[1]),
                east[2].max(north[2]),
            )
        }
    }

    /// A point's offset from a cell's middle, and the half-extent of the cell that matters to it.
    fn offset(&self, point: u32, view: &View<2>) -> ([f64; 2], [f64; 2]) {
        let position = &self.positions[point as usize];
        let [east, north] = offset(view, position);
        if position[1].abs() == 90.0 {
            ([0.0, north], [0.0, view.half[1]])
        } else {
            ([east, north], view.half)
        }
    }

    /// On each axis the least, the greatest and the middle's offset from a cell, as a share of half
    /// the rectangle's side.
    #[inline(always)]
    fn shares(
        &self,
        point: u32,
        view: &View<2>,
        [shortest, middle, longest]: [f64; 3],
    ) -> [[f64; 3]; 2] {
        let (offset, half) = self.offset(point, view);
        let [east, north] = [0, 1].map(|axis| {
            let offset = offset[axis].abs();
            [
                (offset * SHORTENING - half[axis]).max(0.0),
                (offset + half[axis]).min(180.0),
                offset,
            ]
            .map(|offset| offset / self.window.half[axis])
        });
        [
            [east[0] * shortest, east[1] * longest, east[2] * middle],
            north,
        ]
    }
}

impl RegionGeometry<2> for Rectangles {
    fn relate(&self, view: &View<2>, group: &[u32]) -> GroupRelation {
        self.test(*view).relate(group)
    }

    fn retain_holding(&self, position: &ExactPosition<2>, points: &mut Vec<u32>) {
        let view = position.view();
        let parallels = parallels(&view);
        points.retain(|&point| {
            self.shares(point, &view, parallels)
                .iter()
                .all(|shares| shares[2] <= self.window.slack.reported)
        });
    }

    fn select(&self, points: &[u32]) -> Box<dyn RegionSet<2>> {
        Box::new(Self {
            window: self.window,
            positions: points
                .iter()
                .map(|&point| self.positions[point as usize])
                .collect(),
        })
    }

    fn signed_distance(&self, point: u32, position: [DoubleDouble; 2]) -> (f64, [f64; 2]) {
        let ([east, north], _) = self.offset(point, &View::at(position));
        let parallel = parallel_length(to_pole(position[1]));
        let across = east.abs() * parallel - self.window.half[0];
        let up = north.abs() - self.window.half[1];
        let narrowing = east.abs().to_radians() * position[1].rounded.to_radians().sin();
        if across > up {
            (across, [-parallel.copysign(east), -narrowing])
        } else {
            (up, [0.0, -north.signum()])
        }
    }

    fn radius(&self, _: u32) -> f64 {
        1.0
    }
}

impl RegionSet<2> for Rectangles {
    fn extent(&self, view: &View<2>) -> [f64; 2] {
        [
            view.half[0] * parallels(view)[2] / self.window.half[0],
            view.half[1] / self.window.half[1],
        ]
    }

    fn variation(&self, point: u32, view: &View<2>) -> [f64; 2] {
        let parallels = parallels(view);
        let extent = self.extent(view);
        let [is_across, is_up] = self
            .shares(point, view, parallels)
            .map(|shares| f64::from(shares[1] > self.window.slack.counted));
        let narrowing = self.offset(point, view).0[0].abs() * (parallels[2] - parallels[0])
            / (2.0 * self.window.half[0]);
        [
            is_across * extent[0],
            (is_across * narrowing).max(is_up * extent[1]),
        ]
    }

    /// Where only one axis decides, a point is covered the sooner the nearer it is along that axis.
    fn edge_pair(&self, cell: &Cell<2>, a: u32, b: u32) -> EdgePair {
        let view = cell.view();
        let parallels = parallels(&view);
        let shares = [a, b].map(|point| self.shares(point, &view, parallels));
        let [from, to] = [a, b].map(|point| self.offset(point, &view).0);
        let is_sure = |axis: usize| {
            shares
                .iter()
                .all(|it| it[axis][1] <= self.window.slack.counted)
        };
        let Some(axis) = [0, 1].into_iter().find(|&axis| is_sure(1 - axis)) else {
            return EdgePair::Unknown;
        };
        let [from, to, half] = [from[axis], to[axis], self.window.half[axis]];
        let keeps_side = |at: f64| view.half[axis] < at.abs() && at.abs() + view.half[axis] < 180.0;
        if !keeps_side(from) || !keeps_side(to) {
            EdgePair::Unknown
        } else if from * to > 0.0 && to.abs() <= from.abs() + half * COINCIDENT {
            EdgePair::Implies
        } else if axis == 1 && from * to < 0.0 && (from - to).abs() <= half * (2.0 + COINCIDENT) {
            EdgePair::Complements
        } else {
            EdgePair::Unknown
        }
    }

    fn are_disjoint(&self, a: u32, b: u32) -> bool {
        let [a, b] = [a, b].map(|point| self.positions[point as usize]);
        let Slack { bounded, .. } = self.window.slack;
        let [east, north] = offset(&View::at(a.map(DoubleDouble::from)), &b).map(f64::abs);
        let [wide, high] = self.window.half.map(|half| half * bounded);
        let [nearer, farther] =
            [f64::min, f64::max].map(|pick| pick(to_pole(a[1].into()), to_pole(b[1].into())));
        // A centre that covers both is within `high` of each, so its parallel is no shorter.
        let parallel = || parallel_length(farther * (1.0 - ANGLE_ROUNDING) - high);
        // A point at a pole lies on every meridian.
        north > 2.0 * high || nearer > 0.0 && east * parallel() > 2.0 * wide
    }

    /// Pairs points on opposite sides that no rectangle covers together. It goes by longitude
    /// alone, since the gradient of a point near the top or bottom edge does not show its side.
    fn bound(&self, weights: &[i128], node: &mut Node<Cell<2>>, _: &mut Incumbent<'_, 2>) {
        let view = node.cell.view();
        let eastwards = |point: u32| {
            let east = self.offset(point, &view).0[0];
            (east.abs(), [east.signum()])
        };
        if node.stalls > 0 || view.half[0] < self.window.half[0] {
            discount_opposed(node, weights, eastwards, |a, b| self.are_disjoint(a, b));
        }
    }

    fn hull(&self, points: &[u32], view: &View<2>) -> Option<Cell<2>> {
        let position = |&point: &u32| Bounds {
            min: self.positions[point as usize],
            max: self.positions[point as usize],
        };
        let mut hull = Cell::around(
            &points.iter().map(position).reduce(Bounds::union)?,
            self.window.half[1],
        );
        let band = Bounds::around([hull.min, hull.max]);
        let farthest = points
            .iter()
            .map(|&point| self.offset(point, view).0[0].abs())
            .fold(0.0, f64::max);
        let wide = (farthest + self.window.reach(&band)[0]) * HULL_SIZE;
        // If the next copy of the hull may meet the cell, no longitude is ruled out.
        let wide = if wide + view.half[0] >= 180.0 {
            360.0
        } else {
            wide
        };
        (hull.min[0], hull.max[0]) = (view.middle[0].plus(-wide), view.middle[0].plus(wide));
        Some(hull)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tightened_bounds_hold() {
        maxrs_quadrant::laws::check_rims(|boundary, positions, weights| {
            let window = GlobeRectangle::new([9.0, 7.0], boundary);
            let regions = Box::new(Rectangles { window, positions });
            WeightedRegions { regions, weights }
        });
    }
}
