//! Balls as a set of regions.

use std::array::from_fn;
use std::ops::Range;

use maxrs_core::{Bounds, DoubleDouble};

use crate::balls::list::{BallList, ROUNDING};
use crate::balls::pencil::bound_by_half_plane;
use crate::balls::predicates::Predicates;
use crate::balls::tangent::tangent;
use crate::geometry::cell::{Cell, View};
use crate::geometry::certified::Slack;
use crate::geometry::position::ExactPosition;
use crate::geometry::relation::{CellRelation, CellTest};
use crate::regions::region_set::{RegionSet, Tangent};
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;

/// In a cell below this share of its radius, a crossing ball gets the slower, closer test.
///
/// This only steers. Floats leave a band of [`ROUNDING`], or 7e-15 radii, in doubt, so that
/// splitting stops helping in cells about a hundred times smaller than this.
const CLOSE_SHARE: f64 = 1e-12;

/// The sizes of a cell, in radii, at which tangents are worth computing. This only steers: in a
/// larger cell a ball is far from flat, and in a smaller one the tangent's margin blurs too much.
const TANGENT_SIZES: Range<f64> = 1e-11..0.5;

/// Lifts a share that is 1 but for rounding to 1, where alone L∞ has a slope. This only steers the
/// choice of the axes to split.
const SHARE_LIFT: f64 = 1.0 + 1e-9;

/// Balls, and the predicates of their norm for what floats cannot tell.
pub(crate) struct Balls<const D: usize> {
    list: BallList<D>,
    predicates: &'static dyn Predicates<D>,
}

impl<const D: usize> Balls<D> {
    pub(crate) fn new(mut list: BallList<D>, predicates: &'static dyn Predicates<D>) -> Self {
        if predicates.is_exact() {
            // Floats decide only what rounding cannot change, and leave the rest to the predicates.
            list.slack = Slack {
                bounded: 1.0 + ROUNDING,
                counted: 1.0 - ROUNDING,
                reported: 1.0 - ROUNDING,
            };
        }
        Self { list, predicates }
    }

    /// Tests a ball again if it crosses a cell that is too small beside it for floats.
    fn close_relation(&self, ball: u32, view: &View<D>, close_below: f64) -> CellRelation {
        let rough = self.list.relation(self.list.norm, ball, view);
        if self.list.balls[ball as usize].per_radius < close_below && rough.touches && !rough.covers
        {
            return self
                .predicates
                .relate_closely(&self.list, ball, view)
                .unwrap_or(rough);
        }
        rough
    }

    /// The `per_radius` below which a ball needs the closer test, if any ball does.
    #[inline]
    fn close_below(&self, view: &View<D>) -> Option<f64> {
        let close_below = CLOSE_SHARE / view.half.into_iter().fold(0.0, f64::max);
        (self.list.least_per_radius < close_below && self.predicates.is_exact())
            .then_some(close_below)
    }
}

impl<const D: usize> RegionSet<D> for Balls<D> {
    fn touching(&self, view: &View<D>, group: &[u32]) -> u64 {
        if let Some(close_below) = self.close_below(view) {
            return (|ball| self.close_relation(ball, view, close_below)).touching(group);
        }
        self.list.norm.specialised(
            #[inline(always)]
            |norm| self.list.test(norm, *view).touching(group),
        )
    }

    fn covering(&self, view: &View<D>, group: &[u32]) -> [u64; 2] {
        if let Some(close_below) = self.close_below(view) {
            return (|ball| self.close_relation(ball, view, close_below)).covering(group);
        }
        self.list.norm.specialised(
            #[inline(always)]
            |norm| self.list.test(norm, *view).covering(group),
        )
    }

    fn retain_holding(&self, position: &ExactPosition<D>, balls: &mut Vec<u32>) {
        let view = position.view();
        let is_exact = self.predicates.is_exact();
        let decide = self.predicates.holds(&self.list, position);
        balls.retain(|&ball| {
            let rough = self.list.relation(self.list.norm, ball, &view);
            rough.covers || (rough.touches || !is_exact) && decide(ball)
        });
    }

    fn select(&self, balls: &[u32]) -> Box<dyn RegionSet<D>> {
        Box::new(Self {
            list: self.list.select(balls),
            predicates: self.predicates,
        })
    }

    fn balls(&self) -> Option<&BallList<D>> {
        Some(&self.list)
    }

    fn signed_distance(&self, ball: u32, position: [DoubleDouble; D]) -> (f64, [f64; D]) {
        let offset = View {
            middle: position,
            half: [0.0; D],
        }
        .offset(&self.list.center(ball));
        let length = self.list.norm.length(offset);
        let slope = |part: f64| {
            if length == 0.0 {
                0.0
            } else {
                -self.list.norm.slope(part.abs() / length).copysign(part)
            }
        };
        (length - self.radius(ball), offset.map(slope))
    }

    fn radius(&self, ball: u32) -> f64 {
        self.list.radius(ball)
    }

    fn variation(&self, ball: u32, view: &View<D>) -> [f64; D] {
        let offset = view.offset(&self.list.center(ball));
        let per_radius = self.list.balls[ball as usize].per_radius;
        from_fn(|axis| {
            let farthest = (offset[axis].abs() + view.half[axis]) * per_radius;
            view.half[axis] * self.list.norm.slope((farthest * SHARE_LIFT).min(1.0))
        })
    }

    fn tangents(
        &self,
        view: &View<D>,
        sample: u32,
        balls: &[u32],
        tangents: &mut [Tangent<D>],
    ) -> bool {
        let list = &self.list;
        let size =
            view.half.into_iter().fold(0.0, f64::max) * list.balls[sample as usize].per_radius;
        if !TANGENT_SIZES.contains(&size) {
            return false;
        }
        let bounded = list.norm.length_of(list.slack.bounded);
        list.norm.specialised(
            #[inline(always)]
            |norm| {
                for (slot, &ball) in tangents.iter_mut().zip(balls) {
                    *slot = tangent(norm, &list.balls[ball as usize], view, bounded);
                }
            },
        );
        true
    }

    /// Balls of one norm are disjoint if their centres are farther apart than the sum of the radii.
    /// The measure of that ratio is within 24u, which [`ROUNDING`] and the certified slack exceed.
    fn are_disjoint(&self, a: u32, b: u32) -> bool {
        let from = self.list.center(a);
        let to = self.list.center(b);
        let per_reach = 1.0 / (self.radius(a) + self.radius(b));
        let apart = self
            .list
            .norm
            .measure::<D>(from_fn(|axis| (from[axis] - to[axis]).abs() * per_reach));
        if apart > self.list.slack.bounded {
            return true;
        }
        // Open balls are also disjoint if they just touch, or if one is empty.
        let is_doubtful =
            apart >= self.list.slack.counted || self.list.is_tiny(a) || self.list.is_tiny(b);
        self.predicates.is_exact()
            && !self.list.is_closed
            && is_doubtful
            && self.predicates.are_disjoint(&self.list, a, b)
    }

    fn settle(
        &self,
        weights: &[i128],
        node: &mut Node<Cell<D>>,
        is_last: bool,
        best: &mut Incumbent<'_, D>,
    ) {
        self.predicates
            .settle(&self.list, weights, node, is_last, best);
    }

    fn bound(&self, weights: &[i128], node: &mut Node<Cell<D>>, best: &mut Incumbent<'_, D>) {
        self.predicates.bound(&self.list, weights, node);
        bound_by_half_plane(
            self,
            &self.list,
            self.predicates.is_exact(),
            weights,
            node,
            best,
        );
    }

    fn hull(&self, balls: &[u32], _: &View<D>) -> Option<Cell<D>> {
        let around = |&ball: &u32| {
            (
                Bounds {
                    min: self.list.center(ball),
                    max: self.list.center(ball),
                },
                self.radius(ball),
            )
        };
        let (centers, radius) = balls
            .iter()
            .map(around)
            .reduce(|a, b| (a.0.union(b.0), a.1.max(b.1)))?;
        Some(Cell::around(&centers, radius))
    }
}
