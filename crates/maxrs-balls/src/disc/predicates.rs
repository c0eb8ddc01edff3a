//! The predicates of Euclidean discs in the plane, which are exact.
//!
//! The power of a point to a disc is its squared distance from the centre less the squared radius.
//! It is negative inside, and needs no square root.

use std::cmp::Ordering;

use maxrs_core::{DoubleDouble, Dyadic, Norm};
use maxrs_quadrant::{
    Cell, CellRelation, ExactPosition, Incumbent, Node, Rational, UNDERFLOW, View, exact_corners,
};

use crate::disc::step::{ExactDisc, ExactStep, FEW, difference, square};
use crate::list::BallList;
use crate::predicates::{HoldsPosition, Predicates};

/// Steers: splitting resolves a near-tie within a few stalls, at less cost than exact arithmetic.
const STALLS_BEFORE_EXACT: u32 = 4;

/// Steers: after each so many stalls, one more disc counts as few. Trying all candidates among
/// `m` discs costs `m⁴` operations, and splitting may never end.
const STALLS_PER_DISC: usize = 8;

/// Steers: many discs are taken to be tied only once the largest radius is this many times the
/// cell's half width. In a larger cell they stall just by being many.
const RADII_PER_TIED_CELL: f64 = 16.0;

/// The least power, in squared radii, that is taken from double-doubles and not computed exactly.
///
/// Near the circle both squares are about 1 and within 28u², and their difference adds 4u². A
/// power of this size thus has a relative error of `60u² / MIN_FINE_POWER < 1e-6`.
const MIN_FINE_POWER: f64 = 1e-24;

/// For a smaller disc the power is computed exactly too. The error of 60u² assumes that nothing
/// underflows: `u² / MAX_FINE_PER_RADIUS² = 1e-292 > f64::MIN_POSITIVE`.
const MAX_FINE_PER_RADIUS: f64 = 1e130;

/// More than the relative errors of a power and of its swing together: `1e-6 + 40u < 1e-5`.
const POWER_ROUNDING: f64 = 1e-5;

/// The predicates of the Euclidean norm in the plane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DiscPredicates;

type Discs = BallList<2>;

impl Predicates<2> for DiscPredicates {
    fn is_exact(&self) -> bool {
        true
    }

    fn compare(&self, _: Norm, from: [f64; 2], points: [[f64; 2]; 2]) -> Ordering {
        let [a, b] = points.map(|point| {
            square(&difference(
                &from.map(Dyadic::from),
                &point.map(Dyadic::from),
            ))
        });
        a.cmp(&b)
    }

    fn holds<'a>(&self, discs: &'a Discs, position: &ExactPosition<2>) -> HoldsPosition<'a> {
        let point = position.rational();
        Box::new(move |disc| ExactDisc::new(discs, disc, 0).holds(&point, discs.is_closed))
    }

    fn are_disjoint(&self, discs: &Discs, a: u32, b: u32) -> bool {
        let [a, b] = [a, b].map(|disc| ExactDisc::new(discs, disc, 0));
        // d ≥ r + s exactly if d² - r² - s² ≥ 2rs. Squaring that once more removes the roots.
        let squared_distance = square(&difference(&a.center, &b.center));
        let surplus = squared_distance - &a.squared_radius - &b.squared_radius;
        surplus.sign().is_ge()
            && &surplus * &surplus >= (a.squared_radius * b.squared_radius).shifted(2)
    }

    fn relate_closely(&self, discs: &Discs, disc: u32, view: &View<2>) -> Option<CellRelation> {
        let [from, to] = discs.radius_ends(disc);
        let per_radius = discs.balls[disc as usize].per_radius;
        // The power of the middle, in squared radii.
        let squared_distance = fine_square(discs.center(disc), view.middle);
        let squared_radius = fine_square(from, to.map(DoubleDouble::from));
        let mut power = squared_distance.minus(squared_radius) * per_radius * per_radius;
        if power.abs() < MIN_FINE_POWER || per_radius > MAX_FINE_PER_RADIUS {
            let exact = ExactDisc::new(discs, disc, 0);
            power = exact
                .power(&Rational::whole(view.middle.map(Dyadic::from)))
                .ratio(&exact.squared_radius);
        }
        let offset = view.offset(&discs.center(disc));
        let half = view.half.map(|half| half * per_radius);
        // A step of at most h from an offset o changes the square by at most (2|o| + h) h.
        let swing: f64 = (0..2)
            .map(|axis| (2.0 * offset[axis].abs() * per_radius + half[axis]) * half[axis])
            .sum();
        let swing = swing * (1.0 + POWER_ROUNDING) + UNDERFLOW;
        // A disc of radius zero has no finite power in these units.
        power.is_finite().then_some(CellRelation {
            touches: power <= swing,
            covers: power < -swing,
            holds_probe: power < 0.0,
        })
    }

    fn settle(
        &self,
        discs: &Discs,
        weights: &[i128],
        node: &mut Node<Cell<2>>,
        is_last: bool,
        best: &mut Incumbent<'_, 2>,
    ) {
        // The exact step costs more among more discs, so they wait longer for it.
        let patience = STALLS_BEFORE_EXACT + node.crossing.len().max(1).ilog2() / 3;
        if node.stalls < patience && !is_last {
            return;
        }
        let view = node.cell.view();
        let largest = node
            .crossing
            .iter()
            .map(|&disc| discs.radius(disc))
            .fold(0.0, f64::max);
        let distinct = discs.distinct(&node.crossing, weights);
        let is_few = distinct.len() <= FEW + node.stalls as usize / STALLS_PER_DISC;
        if !is_few && !is_last && view.half[0].max(view.half[1]) > largest / RADII_PER_TIED_CELL {
            return;
        }
        let step = ExactStep {
            discs: distinct
                .iter()
                .map(|&(disc, weight)| ExactDisc::new(discs, disc, weight))
                .collect(),
            corners: exact_corners(&node.cell),
            is_closed: discs.is_closed,
            base: node.base,
        };
        let sites = distinct
            .iter()
            .take(2)
            .filter_map(|&(disc, _)| discs.through(disc));
        if !is_few && let Some(point) = step.common_point(sites) {
            node.bound = node.bound.min(step.around_common_point(&point, best));
        }
        if (is_few || is_last) && best.may_lose_to(node.bound) {
            step.try_all_candidates(best);
            node.bound = 0;
        }
    }
}

/// The squared distance between two points, within 28u² of it.
///
/// A difference is within 3u², since it is exact where it cancels, and its square within 12u².
/// Each of the four additions adds 4u².
fn fine_square(from: [f64; 2], to: [DoubleDouble; 2]) -> DoubleDouble {
    (0..2).map(|axis| to[axis].plus(-from[axis])).fold(
        DoubleDouble::from(0.0),
        |sum, DoubleDouble { rounded, residual }| {
            let square = rounded * rounded;
            sum.plus(square)
                .plus(rounded.mul_add(rounded, -square) + 2.0 * rounded * residual)
        },
    )
}
