//! Lp balls, and Euclidean ones in space, within the certified slack.

use std::array::from_fn;

use maxrs_core::DoubleDouble;

use super::{Ball, Balls, Norm};
use crate::{Cell, RegionSet, Incumbent, Node, ExactPosition};

/// Above this order, powers would overflow, so the measure is the length itself.
const HIGH_ORDER: f64 = 64.0;
/// How many of a stalled cell's balls are tried against the others for a point where they touch.
const TRIED: usize = 4;

/// The norm of an order above 1.
#[derive(Clone, Copy, Debug)]
pub struct Smooth(pub f64);

impl<const D: usize> Norm<D> for Smooth {
    const IS_EXACT: bool = false;

    fn order(&self) -> f64 {
        self.0
    }

    #[inline(always)]
    fn measure(&self, magnitudes: [f64; D]) -> f64 {
        match self.0 {
            2.0 => magnitudes.into_iter().map(|part| part * part).sum(),
            3.0 => magnitudes.into_iter().map(|part| part * part * part).sum(),
            order if order <= HIGH_ORDER => magnitudes.into_iter().map(|part| part.powf(order)).sum(),
            order => {
                let largest = magnitudes.into_iter().fold(f64::MIN_POSITIVE, f64::max).min(f64::MAX);
                largest * magnitudes.into_iter().map(|part| (part / largest).powf(order)).sum::<f64>().powf(1.0 / order)
            }
        }
    }

    fn length_of(&self, measure: f64) -> f64 {
        match self.0 {
            2.0 => measure.sqrt(),
            order if order <= HIGH_ORDER => measure.powf(1.0 / order),
            _ => measure,
        }
    }

    fn holds(balls: &Balls<Self, D>, position: &ExactPosition<D>) -> impl Fn(u32) -> bool {
        let view = position.view();
        move |ball| {
            let Ball { center, per_radius } = balls.balls[ball as usize];
            let offset = view.offset(&center);
            if per_radius < Ball::<D>::TINY {
                balls.norm.measure(offset.map(|part| part.abs() * per_radius)) <= balls.slack.reported
            } else {
                balls.is_closed && offset == [0.0; D]
            }
        }
    }

    fn are_disjoint(_: &Balls<Self, D>, _: u32, _: u32) -> bool {
        false
    }

    /// Tries the points where closed balls may touch, which splitting would be slow to hit.
    fn settle(
        balls: &Balls<Self, D>,
        weights: &[i128],
        node: &mut Node<Cell<D>>,
        _: bool,
        best: &mut Incumbent<'_, D>,
    ) {
        let is_tiny = |&ball: &u32| balls.balls[ball as usize].per_radius >= Ball::<D>::TINY;
        if node.stalls < 3 {
            return;
        }
        let (crossing, mut points) = (&node.crossing, Vec::new());
        for &a in crossing.iter().step_by(crossing.len().div_ceil(TRIED).max(1)) {
            let from = balls.center(a);
            let touching = |&b: &u32| {
                let (step, reach): ([f64; D], _) =
                    (from_fn(|axis| balls.center(b)[axis] - from[axis]), balls.radius(a) + balls.radius(b));
                (balls.norm.length(step) > reach * (1.0 - 1e-5))
                    .then(|| from_fn(|axis| DoubleDouble::from(from[axis]).plus(step[axis] * (balls.radius(a) / reach))))
            };
            points.extend(crossing.iter().find_map(touching));
            points.extend(balls.through(a).filter(|_| balls.is_closed).map(|point| point.map(DoubleDouble::from)));
        }
        points.extend(
            crossing.iter().filter(|ball| is_tiny(ball)).take(TRIED).map(|&ball| balls.center(ball).map(DoubleDouble::from)),
        );
        for point in points {
            let position = ExactPosition::from(node.cell.clamp(point));
            let (relate, holds) = (balls.relation(position.view()), Self::holds(balls, &position));
            let held =
                crossing.iter().filter(|ball| if is_tiny(ball) { holds(**ball) } else { relate(**ball).holds_probe });
            best.offer(node.base + held.map(|&ball| weights[ball as usize]).sum::<i128>(), || position.clone());
        }
        // A ball without extent counts at its centre at most, and that has now been tried.
        if crossing.iter().all(is_tiny) && crossing.iter().all(|&ball| balls.center(ball) == balls.center(crossing[0]))
        {
            node.bound = 0;
        }
    }
}
