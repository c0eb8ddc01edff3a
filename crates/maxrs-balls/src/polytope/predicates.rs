//! The predicates of L1 and L∞ balls, which are exact.

use std::array::from_fn;
use std::cmp::Ordering;

use maxrs_core::{Dyadic, Norm};
use maxrs_quadrant::{
    Cell, CellRelation, ExactPosition, Incumbent, MIN_REGIONS, Node, UNDERFLOW, Units, View,
};

use crate::list::{BallList, ROUNDING};
use crate::polytope::slabs::bound_by_slabs;
use crate::polytope::step::{PolytopeStep, exact_distance, exact_length_in, normals};
use crate::predicates::{HoldsPosition, Predicates};

/// Steers: splitting resolves a near-tie within a few stalls, at less cost than exact arithmetic.
const STALLS_BEFORE_EXACT: u32 = 3;

/// Steers: into how many steps the slab bound cuts a cell. More separate closer faces, and take
/// longer to scan.
const SLAB_STEPS: usize = 512;

/// The least half width that the slab bound works with. A wider cell is sound, and the steps per
/// length stay finite: `SLAB_STEPS / (2 · MIN_SLAB_HALF) < 1e293`.
const MIN_SLAB_HALF: f64 = 1e-290;

/// The predicates of the L1 and the L∞ norm.
pub(crate) struct PolytopePredicates;

impl<const D: usize> Predicates<D> for PolytopePredicates {
    fn is_exact(&self) -> bool {
        true
    }

    fn compare(&self, norm: Norm, from: [f64; D], [a, b]: [[f64; D]; 2]) -> Ordering {
        exact_distance(norm, [from, a]).cmp(&exact_distance(norm, [from, b]))
    }

    fn holds<'a>(&self, balls: &'a BallList<D>, position: &ExactPosition<D>) -> HoldsPosition<'a> {
        let point = position.rational();
        Box::new(move |ball| {
            let distance = exact_length_in(
                balls.norm,
                &point.scaled_offset(&balls.center(ball).map(Dyadic::from)),
            );
            let order = distance
                .cmp(&(exact_distance(balls.norm, balls.radius_ends(ball)) * &point.denominator));
            order.is_lt() || order.is_eq() && balls.is_closed
        })
    }

    fn are_disjoint(&self, balls: &BallList<D>, a: u32, b: u32) -> bool {
        let reach = exact_distance(balls.norm, balls.radius_ends(a))
            + exact_distance(balls.norm, balls.radius_ends(b));
        exact_distance(balls.norm, [balls.center(a), balls.center(b)]) >= reach
    }

    fn relate_closely(
        &self,
        balls: &BallList<D>,
        ball: u32,
        view: &View<D>,
    ) -> Option<CellRelation> {
        let offset: [_; D] = from_fn(|axis| {
            Dyadic::from(view.middle[axis]) - Dyadic::from(balls.center(ball)[axis])
        });
        let signed_distance = (exact_length_in(balls.norm, &offset)
            - exact_distance(balls.norm, balls.radius_ends(ball)))
        .rounded();
        // By the triangle inequality, no position is farther than this from the middle.
        // The signed distance is within 2u and the swing within 4u, far less than `ROUNDING`.
        let swing = balls.norm.measure(view.half) * (1.0 + ROUNDING) + UNDERFLOW;
        Some(CellRelation {
            touches: signed_distance <= swing,
            covers: signed_distance < -swing,
            holds_probe: signed_distance < 0.0,
        })
    }

    /// Each ball lies in a slab across each normal, so no position is deeper than the slabs of one
    /// normal are. That settles the sheets of near-ties that parallel faces make.
    fn bound(
        &self,
        balls: &BallList<D>,
        weights: &[i128],
        node: &mut Node<Cell<D>>,
        to_beat: i128,
    ) {
        if !balls.is_closed && node.stalls > 0 {
            bound_by_slabs(balls, weights, node, to_beat);
        }
        if node.crossing.len() < MIN_REGIONS || node.bound <= to_beat {
            return;
        }
        let view = node.cell.view();
        let units = Units::for_node(node);
        // Opposite normals have the same slabs, so one of each pair is enough.
        for normal in normals::<D>(balls.norm)
            .filter(|normal| normal.iter().find(|&&part| part != 0) == Some(&1))
        {
            let along = |vector: [f64; D]| {
                (0..D)
                    .map(|axis| f64::from(normal[axis]) * vector[axis])
                    .sum::<f64>()
            };
            let half = (0..D)
                .map(|axis| f64::from(normal[axis].abs()) * view.half[axis])
                .sum::<f64>()
                .max(MIN_SLAB_HALF);
            let per_length = SLAB_STEPS as f64 / (2.0 * half);
            let mut changes = [0; SLAB_STEPS + 1];
            for &ball in &node.crossing {
                let offset = view.offset(&balls.center(ball));
                let radius = balls.radius(ball);
                let units = units.of(weights[ball as usize]);
                // Up to its step, an end of the slab errs by at most 16u of this size: 7u from
                // the radius, 4u from the offset, and five roundings. `ROUNDING` is 64u.
                let size = offset.into_iter().map(f64::abs).sum::<f64>() + radius + half;
                let reach = radius + size * ROUNDING;
                let step = |side: f64| {
                    let end = along(offset) + side * reach + half;
                    ((end * per_length) as usize).min(SLAB_STEPS - 1)
                };
                changes[step(-1.0)] += units;
                changes[step(1.0) + 1] -= units;
            }
            let (_, deepest) = changes.iter().fold((0, 0), |(depth, deepest), change| {
                (depth + change, i32::max(deepest, depth + change))
            });
            node.bound = node.bound.min(units.bound(deepest));
        }
    }

    fn settle(
        &self,
        balls: &BallList<D>,
        weights: &[i128],
        node: &mut Node<Cell<D>>,
        is_last: bool,
        best: &mut Incumbent<'_, D>,
    ) {
        if node.stalls < STALLS_BEFORE_EXACT && !is_last {
            return;
        }
        // The longer splitting has failed, the more planes are worth the exact step.
        let max_planes = if is_last {
            usize::MAX
        } else {
            D + node.stalls as usize
        };
        if let Some(step) = PolytopeStep::new(balls, weights, node, max_planes) {
            step.try_all_vertices(node, is_last, best);
            node.bound = 0;
        }
    }
}
