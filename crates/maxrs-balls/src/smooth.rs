//! Lp balls, and Euclidean ones in space, within the certified slack.

use std::array::from_fn;
use std::cmp::Ordering;

use maxrs_core::{DoubleDouble, Norm};
use maxrs_quadrant::{Cell, ExactPosition, Incumbent, Node};

use crate::list::{Ball, BallList};
use crate::predicates::{HoldsPosition, Predicates};

/// Steers: splitting resolves most near-ties within this many stalls, at less cost.
const STALLS_BEFORE_TRYING: u32 = 3;

/// Steers: how many of a stalled cell's balls are tried against the others for a point where they
/// touch. Each costs a few passes over the crossing balls.
const TRIED: usize = 4;

/// Steers: balls whose centres are this share of the sum of their radii apart are taken to touch.
/// The point between them is counted like any other, so a wrong guess only costs that count.
const NEARLY_TOUCHING: f64 = 1.0 - 1e-5;

/// The predicates of any norm, within the certified slack.
pub(crate) struct SmoothPredicates;

impl<const D: usize> Predicates<D> for SmoothPredicates {
    fn is_exact(&self) -> bool {
        false
    }

    fn compare(&self, norm: Norm, from: [f64; D], points: [[f64; D]; 2]) -> Ordering {
        let [a, b] = points.map(|point| norm.length::<D>(from_fn(|axis| point[axis] - from[axis])));
        a.total_cmp(&b)
    }

    fn holds<'a>(&self, balls: &'a BallList<D>, position: &ExactPosition<D>) -> HoldsPosition<'a> {
        let view = position.view();
        Box::new(move |ball| {
            let Ball { center, per_radius } = balls.balls[ball as usize];
            let offset = view.offset(&center);
            if !balls.is_tiny(ball) {
                balls
                    .norm
                    .measure(offset.map(|part| part.abs() * per_radius))
                    <= balls.slack.reported
            } else {
                balls.is_closed && offset == [0.0; D]
            }
        })
    }

    /// Tries the points where closed balls may touch, which splitting would be slow to hit.
    fn settle(
        &self,
        balls: &BallList<D>,
        weights: &[i128],
        node: &mut Node<Cell<D>>,
        _: bool,
        best: &mut Incumbent<'_, D>,
    ) {
        let is_tiny = |&ball: &u32| balls.is_tiny(ball);
        if node.stalls < STALLS_BEFORE_TRYING {
            return;
        }
        let crossing = &node.crossing;
        let mut points = Vec::new();
        for &a in crossing
            .iter()
            .step_by(crossing.len().div_ceil(TRIED).max(1))
        {
            let from = balls.center(a);
            let touching = |&b: &u32| {
                let step: [f64; D] = from_fn(|axis| balls.center(b)[axis] - from[axis]);
                let reach = balls.radius(a) + balls.radius(b);
                (balls.norm.length(step) > reach * NEARLY_TOUCHING).then(|| {
                    from_fn(|axis| {
                        DoubleDouble::from(from[axis]).plus(step[axis] * (balls.radius(a) / reach))
                    })
                })
            };
            points.extend(crossing.iter().find_map(touching));
            points.extend(
                balls
                    .through(a)
                    .filter(|_| balls.is_closed)
                    .map(|point| point.map(DoubleDouble::from)),
            );
        }
        points.extend(
            crossing
                .iter()
                .filter(|ball| is_tiny(ball))
                .take(TRIED)
                .map(|&ball| balls.center(ball).map(DoubleDouble::from)),
        );
        for point in points {
            let position = ExactPosition::from(node.cell.clamp(point));
            let view = position.view();
            let holds = self.holds(balls, &position);
            let held = crossing.iter().filter(|ball| {
                if is_tiny(ball) {
                    holds(**ball)
                } else {
                    balls.relation(**ball, &view).holds_probe
                }
            });
            best.offer(
                node.base + held.map(|&ball| weights[ball as usize]).sum::<i128>(),
                || position.clone(),
            );
        }
        // A ball without extent counts at its centre at most, and that has now been tried.
        if crossing.iter().all(is_tiny)
            && crossing
                .iter()
                .all(|&ball| balls.center(ball) == balls.center(crossing[0]))
        {
            node.bound = 0;
        }
    }
}
