//! North-aligned rectangles: a height along the meridian, and a width along the centre's parallel.
//!
//! The edges are meridians and parallels. A point at a pole lies on every meridian.

use maxrs_core::{Boundary, Bounds, DoubleDouble};
use maxrs_grid::{Extent, Profile};

use crate::bounds::pairing::discount_opposed;
use crate::geometry::cell::{Cell, View};
use crate::geometry::certified::Slack;
use crate::geometry::position::ExactPosition;
use crate::geometry::relation::CellTest;
use crate::globe::angles::{offset, parallel_length, parallels, shortest_parallel, to_pole};
use crate::regions::region_set::RegionSet;
use crate::regions::weighted::WeightedRegions;
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;
use crate::window::Window;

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

    fn reach(&self, region: &Bounds) -> [f64; 2] {
        let [east, north] = self.half.map(|half| half * (1.0 + 2e-9));
        let parallel = shortest_parallel(region, 0.0);
        [
            if shortest_parallel(region, north) > 0.0 {
                (east / parallel).min(180.0)
            } else {
                180.0
            },
            north,
        ]
    }

    fn profiles(&self, region: &Bounds, _: f64) -> Vec<Profile<'_>> {
        let [east, _] = self.reach(region);
        vec![Box::new(move |_| Some([-east, east]))]
    }
}

impl Window<2> for GlobeRectangle {
    type Space = WeightedRegions<2>;

    fn space(&self, positions: Vec<[f64; 2]>, weights: Vec<i128>) -> Self::Space {
        WeightedRegions {
            regions: Box::new(Rectangles {
                shape: *self,
                positions,
            }),
            weights,
        }
    }
}

/// For each point, the centres whose rectangle covers it.
#[derive(Debug)]
struct Rectangles {
    shape: GlobeRectangle,
    positions: Vec<[f64; 2]>,
}

impl Rectangles {
    #[inline(always)]
    fn test(&self, view: View<2>) -> impl CellTest {
        let parallels = parallels(&view);
        #[inline(always)]
        move |point| {
            let [east, north] = self.shares(point, &view, parallels);
            self.shape.slack.relation(
                east[0].max(north[0]),
                east[1].max(north[1]),
                east[2].max(north[2]),
            )
        }
    }

    fn offset(&self, point: u32, view: &View<2>) -> ([f64; 2], [f64; 2]) {
        let position = &self.positions[point as usize];
        let [east, north] = offset(view, position);
        if position[1].abs() == 90.0 {
            ([0.0, north], [0.0, view.half[1]])
        } else {
            ([east, north], view.half)
        }
    }

    /// On each axis the least, the greatest and the middle's offset from a cell, in halves of the
    /// rectangle.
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
                (offset * (1.0 - 4.0 * f64::EPSILON) - half[axis]).max(0.0),
                (offset + half[axis]).min(180.0),
                offset,
            ]
            .map(|offset| offset / self.shape.half[axis])
        });
        [
            [east[0] * shortest, east[1] * longest, east[2] * middle],
            north,
        ]
    }
}

impl RegionSet<2> for Rectangles {
    fn touching(&self, view: &View<2>, group: &[u32]) -> u64 {
        self.test(*view).touching(group)
    }

    fn covering(&self, view: &View<2>, group: &[u32]) -> [u64; 2] {
        self.test(*view).covering(group)
    }

    fn retain_holding(&self, position: &ExactPosition<2>, points: &mut Vec<u32>) {
        let view = position.view();
        let parallels = parallels(&view);
        points.retain(|&point| {
            self.shares(point, &view, parallels)
                .iter()
                .all(|shares| shares[2] <= self.shape.slack.reported)
        });
    }

    fn select(&self, points: &[u32]) -> Box<dyn RegionSet<2>> {
        Box::new(Self {
            shape: self.shape,
            positions: points
                .iter()
                .map(|&point| self.positions[point as usize])
                .collect(),
        })
    }

    fn signed_distance(&self, point: u32, position: [DoubleDouble; 2]) -> (f64, [f64; 2]) {
        let ([east, north], _) = self.offset(
            point,
            &View {
                middle: position,
                half: [0.0; 2],
            },
        );
        let parallel = parallel_length(to_pole(position[1]));
        let across = east.abs() * parallel - self.shape.half[0];
        let up = north.abs() - self.shape.half[1];
        let narrowing = east.abs().to_radians() * position[1].rounded.to_radians().sin();
        if across > up {
            (across, [-parallel.copysign(east), -narrowing])
        } else {
            (up, [0.0, -north.signum()])
        }
    }

    fn extent(&self, view: &View<2>) -> [f64; 2] {
        [
            view.half[0] * parallels(view)[2] / self.shape.half[0],
            view.half[1] / self.shape.half[1],
        ]
    }

    fn radius(&self, _: u32) -> f64 {
        1.0
    }

    fn variation(&self, point: u32, view: &View<2>) -> [f64; 2] {
        let parallels = parallels(view);
        let extent = self.extent(view);
        let [is_across, is_up] = self
            .shares(point, view, parallels)
            .map(|shares| f64::from(shares[1] > self.shape.slack.counted));
        let narrowing = self.offset(point, view).0[0].abs() * (parallels[2] - parallels[0])
            / (2.0 * self.shape.half[0]);
        [
            is_across * extent[0],
            (is_across * narrowing).max(is_up * extent[1]),
        ]
    }

    fn are_disjoint(&self, a: u32, b: u32) -> bool {
        let [a, b] = [a, b].map(|point| self.positions[point as usize]);
        let Slack { bounded, .. } = self.shape.slack;
        let [east, north] = offset(
            &View {
                middle: a.map(DoubleDouble::from),
                half: [0.0; 2],
            },
            &b,
        )
        .map(f64::abs);
        let [wide, high] = self.shape.half.map(|half| half * bounded);
        // A centre that covers both is no nearer to a pole than this, and a pole lies on every
        // meridian.
        let [nearer, farther] =
            [f64::min, f64::max].map(|pick| pick(to_pole(a[1].into()), to_pole(b[1].into())));
        north > 2.0 * high
            || nearer > 0.0 && east * parallel_length(farther * (1.0 - 1e-15) - high) > 2.0 * wide
    }

    /// Along a parallel, the top or bottom edge would hide that the sides are opposed.
    fn bound(&self, weights: &[i128], node: &mut Node<Cell<2>>, _: &mut Incumbent<'_, 2>) {
        let view = node.cell.view();
        let eastwards = |point: u32| {
            let east = self.offset(point, &view).0[0];
            (east.abs(), [east.signum()])
        };
        if node.stalls > 0 || view.half[0] < self.shape.half[0] {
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
            self.shape.half[1],
        );
        let band = Bounds::around([hull.min, hull.max]);
        let farthest = points
            .iter()
            .map(|&point| self.offset(point, view).0[0].abs())
            .fold(0.0, f64::max);
        let wide = (farthest + self.shape.reach(&band)[0]) * 1.001;
        let wide = if wide + view.half[0] >= 180.0 {
            360.0
        } else {
            wide
        };
        (hull.min[0], hull.max[0]) = (view.middle[0].plus(-wide), view.middle[0].plus(wide));
        Some(hull)
    }
}
