//! What a metric must provide to serve circles and sites.

use std::array::from_fn;
use std::cmp::Ordering;

use super::Balls;
use crate::{Cell, Incumbent, CellRelation, Node, ExactPosition, View};

/// A way to measure length, and to decide what floats cannot.
pub trait Norm<const D: usize>: Copy + Send + Sync {
    /// Whether ties are decided exactly.
    const IS_EXACT: bool;

    /// The `p` of Lp.
    fn order(&self) -> f64;

    /// A quantity that grows with the length of a vector of magnitudes, and is 1 at length 1.
    fn measure(&self, magnitudes: [f64; D]) -> f64;

    /// The length that has this measure.
    fn length_of(&self, measure: f64) -> f64 {
        measure
    }

    /// The length of a vector, without overflow or underflow.
    #[inline]
    fn length(&self, vector: [f64; D]) -> f64 {
        let measure = self.measure(vector.map(f64::abs));
        if Self::IS_EXACT && (1e-280..1e280).contains(&measure) {
            return self.length_of(measure);
        }
        let largest = vector.into_iter().fold(0.0, |largest: f64, part| largest.max(part.abs()));
        if largest == 0.0 {
            0.0
        } else {
            largest * self.length_of(self.measure(vector.map(|part| part.abs() / largest)))
        }
    }

    /// Which of two points is nearer to `from`; exactly, if the norm is exact.
    fn compare(&self, from: [f64; D], points: [[f64; D]; 2]) -> Ordering {
        let [a, b] = points.map(|point| self.length(from_fn(|axis| point[axis] - from[axis])));
        a.total_cmp(&b)
    }

    /// A test of the balls that floats could not place against a position.
    fn holds(balls: &Balls<Self, D>, position: &ExactPosition<D>) -> impl Fn(u32) -> bool;

    /// Whether two open balls that nearly touch are disjoint.
    fn are_disjoint(balls: &Balls<Self, D>, a: u32, b: u32) -> bool;

    /// Tests a ball again that floats found crossing a cell far smaller than it.
    fn relate_closely(_balls: &Balls<Self, D>, _ball: u32, _view: &View<D>) -> Option<CellRelation> {
        None
    }

    /// Lowers a node's bound by what the norm knows of its balls' shape.
    fn bound(_balls: &Balls<Self, D>, _weights: &[i128], _node: &mut Node<Cell<D>>) {}

    /// See [`crate::RegionSet::settle`].
    fn settle(
        balls: &Balls<Self, D>,
        weights: &[i128],
        node: &mut Node<Cell<D>>,
        is_last: bool,
        best: &mut Incumbent<'_, D>,
    );
}

/// How fast a length grows with a part that makes up `share` of it.
#[inline(always)]
pub(super) fn slope(share: f64, order: f64) -> f64 {
    match order {
        1.0 => 1.0,
        2.0 => share,
        3.0 => share * share,
        _ => share.powf(order - 1.0),
    }
}
