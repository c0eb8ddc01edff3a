//! Balls as a set of regions.

use std::any::Any;
use std::array::from_fn;
use std::ops::Range;

use maxrs_core::{Bounds, DoubleDouble, Norm, vectorised};
use maxrs_quadrant::{
    Arm, Cell, CellRelation, CellTest, EdgePair, ExactPosition, GROUP, GroupRelation, Incumbent,
    LANES, Node, Pencils, Quadrics, RegionGeometry, RegionSet, Sector, Slack, Tangent, UNDERFLOW,
    View, convex_edge_pair, flat_quadrics,
};

use crate::list::{Ball, BallList, MAX_TANGENT_ORDER, ROUNDING, Radii};
use crate::predicates::Predicates;
use crate::tangent::tangent;

/// In a cell below this share of its radius, a crossing ball gets the slower, closer test.
///
/// This only steers. Floats leave a band of [`ROUNDING`], or 7e-15 radii, in doubt, so that
/// splitting stops helping in cells about a hundred times smaller than this.
const CLOSE_SHARE: f64 = 1e-12;

/// The sizes of a cell, in radii, at which tangents are worth computing. This only steers: in a
/// larger cell a ball is far from flat, and in a smaller one the tangent's margin blurs too much.
const TANGENT_SIZES: Range<f64> = 1e-11..0.5;

/// A ball is drawn as if a cell's half width were at most this many of its radii. A larger ball is
/// sound, and this one is still far smaller than a step.
const MAX_QUADRIC_SIZE: f64 = 1e3;

/// Where a ball's quadric is this far below zero, the ball is counted.
///
/// The bounded size exceeds the counted one by at most 2R, with R for [`ROUNDING`]. The measure `m`
/// of the offset is lowered by `Rm` and errs by less. Near the edge `m ≤ 2 + 2h²` for the cell's
/// half diagonal `h`, and the raster's margin covers `4Rh²`, since `h²` is the sum of the
/// curvatures.
const THICKNESS: f64 = 6.0 * ROUNDING;

/// Lifts a share that is 1 but for rounding to 1, where alone L∞ has a slope. This only steers the
/// choice of the axes to split.
const SHARE_LIFT: f64 = 1.0 + 1e-9;

/// Balls, and the predicates of their norm for what floats cannot tell.
pub(crate) struct Balls<const D: usize> {
    list: BallList<D>,
    predicates: &'static dyn Predicates<D>,
}

/// Some regions as balls of a norm, if that is what they are.
pub fn as_balls<const D: usize>(regions: &dyn RegionSet<D>) -> Option<&BallList<D>> {
    let balls = (regions as &dyn Any).downcast_ref::<Balls<D>>()?;
    Some(&balls.list)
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
        let rough = self.list.relation(ball, view);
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

impl<const D: usize> RegionGeometry<D> for Balls<D> {
    fn relate(&self, view: &View<D>, group: &[u32]) -> GroupRelation {
        let list = &self.list;
        if let Some(close_below) = self.close_below(view) {
            return (|ball| self.close_relation(ball, view, close_below)).relate(group);
        } else if list.norm != Norm::L2 && list.norm != Norm::L1 {
            return (|ball| list.relation(ball, view)).relate(group);
        }
        let mut centers = [[0.0; GROUP]; D];
        let mut per_radii = [0.0; GROUP];
        for (at, &ball) in group.iter().enumerate().take(GROUP) {
            let ball = &list.balls[ball as usize];
            (0..D).for_each(|axis| centers[axis][at] = ball.center[axis]);
            per_radii[at] = ball.per_radius;
        }
        let count = group.len().next_multiple_of(LANES);
        let ball = |at: usize| Ball {
            center: from_fn(|axis| centers[axis][at]),
            per_radius: per_radii[at],
        };
        let relation = vectorised(
            #[inline(always)]
            || {
                if list.norm == Norm::L2 {
                    GroupRelation::of(
                        count,
                        #[inline(always)]
                        |at| ball(at).relation(Norm::L2, list.slack, view),
                    )
                } else {
                    GroupRelation::of(
                        count,
                        #[inline(always)]
                        |at| ball(at).relation(Norm::L1, list.slack, view),
                    )
                }
            },
        );
        relation.truncated(group.len())
    }

    fn retain_holding(&self, position: &ExactPosition<D>, balls: &mut Vec<u32>) {
        let view = position.view();
        let is_exact = self.predicates.is_exact();
        let decide = self.predicates.holds(&self.list, position);
        balls.retain(|&ball| {
            let rough = self.list.relation(ball, &view);
            rough.covers || (rough.touches || !is_exact) && decide(ball)
        });
    }

    fn select(&self, balls: &[u32]) -> Box<dyn RegionSet<D>> {
        Box::new(Self {
            list: self.list.select(balls),
            predicates: self.predicates,
        })
    }

    fn signed_distance(&self, ball: u32, position: [DoubleDouble; D]) -> (f64, [f64; D]) {
        let offset = View::at(position).offset(&self.list.center(ball));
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
}

impl<const D: usize> RegionSet<D> for Balls<D> {
    fn edge_pair(&self, cell: &Cell<D>, a: u32, b: u32) -> EdgePair {
        convex_edge_pair(self, cell, [a, b])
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

    /// A Euclidean ball is its own quadric, in a cell of any size. The others have their tangents.
    fn quadrics(
        &self,
        view: &View<D>,
        sample: u32,
        balls: &[u32],
        quadrics: &mut Quadrics<D>,
    ) -> bool {
        let list = &self.list;
        if list.norm != Norm::L2 {
            return flat_quadrics(self, view, sample, balls, quadrics);
        }
        let largest = view.half.into_iter().fold(0.0, f64::max);
        let most_per_radius = MAX_QUADRIC_SIZE / largest;
        let mut is_to_size = true;
        for (at, &ball) in balls.iter().enumerate() {
            let ball = &list.balls[ball as usize];
            is_to_size &= (ball.per_radius < most_per_radius) & !ball.is_tiny();
            let per_radius = if ball.per_radius < most_per_radius {
                ball.per_radius
            } else {
                most_per_radius
            };
            let offset = view.offset(&ball.center).map(|part| part * per_radius);
            let half = view.half.map(|half| half * per_radius);
            quadrics.set(
                at,
                Norm::L2.measure(offset) * (1.0 - ROUNDING) - list.slack.bounded,
                from_fn(|axis| -2.0 * offset[axis] * half[axis]),
                half.map(|half| half * half),
            );
        }
        quadrics.thickness = if is_to_size { THICKNESS } else { f64::INFINITY };
        largest * list.balls[sample as usize].per_radius >= TANGENT_SIZES.start
    }

    fn pencils(&self) -> Option<&dyn Pencils<D>> {
        matches!(self.list.radii, Radii::Through(..)).then_some(self)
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
        self.predicates
            .bound(&self.list, weights, node, best.to_beat());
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

/// The measure of distance is half the length. A position `d` from the site lies in a disc through
/// the site, around `c`, if `|d|² ≤ 2 d · c`; and any convex ball lies on one side of its tangent.
impl<const D: usize> Pencils<D> for Balls<D> {
    fn sites(&self) -> (&[[f64; D]], &[u32]) {
        match &self.list.radii {
            Radii::Through(sites, numbers) => (sites, numbers),
            Radii::Equal(_) | Radii::Each(_) => (&[], &[]),
        }
    }

    fn is_closed(&self) -> bool {
        self.list.is_closed
    }

    fn sector(&self, site: [f64; D], view: &View<D>) -> Option<Sector> {
        let offset = view.offset(&site);
        let distance = offset[0].hypot(offset[1]);
        // Both lengths are within 4u, and their sums round once.
        let reach =
            view.half[0].hypot(view.half[1]) * (1.0 + ROUNDING) + distance * ROUNDING + UNDERFLOW;
        // A closed ball holds the site itself, and with a slack some room around it.
        let may_hold_site =
            self.list.is_closed && (distance <= reach || !self.predicates.is_exact());
        (D == 2 && !may_hold_site && self.list.norm.order() <= MAX_TANGENT_ORDER).then(|| Sector {
            distances: [(distance - reach).max(0.0) / 2.0, (distance + reach) / 2.0],
            direction: if distance > reach {
                [-offset[0] / distance, -offset[1] / distance]
            } else {
                [1.0, 0.0]
            },
            spread: reach / distance,
        })
    }

    /// A part of a normal is a power `p - 1 ≤ 63` of a number within 2u. The error of the radius is
    /// common to both parts.
    fn arm(&self, site: [f64; D], ball: u32) -> Option<Arm> {
        let ball = &self.list.balls[ball as usize];
        let norm = self.list.norm;
        let part = |axis: usize| {
            let inwards = ball.center[axis] - site[axis];
            norm.slope(inwards.abs() * ball.per_radius)
                .copysign(inwards)
        };
        (!ball.is_tiny()).then(|| Arm {
            normal: [part(0), part(1)],
            gap: 0.0,
            curvature: if norm == Norm::L2 {
                ball.per_radius
            } else {
                0.0
            },
        })
    }

    fn position(
        &self,
        site: [f64; D],
        _: &View<D>,
        distance: f64,
        direction: [f64; 2],
    ) -> [DoubleDouble; D] {
        from_fn(|axis| DoubleDouble::from(site[axis]).plus(2.0 * distance * direction[axis % 2]))
    }
}
