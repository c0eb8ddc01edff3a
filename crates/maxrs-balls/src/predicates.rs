//! What a norm must provide, beyond its order, to serve circles and sites.

use std::cmp::Ordering;

use maxrs_core::Norm;
use maxrs_quadrant::{Cell, CellRelation, ExactPosition, Incumbent, Node, View};

use crate::list::BallList;

/// A test of numbered balls against one position.
pub(crate) type HoldsPosition<'a> = Box<dyn Fn(u32) -> bool + 'a>;

/// Decides for the balls of some norms what floats cannot.
pub trait Predicates<const D: usize>: Sync {
    /// Whether ties are decided exactly, and not within the certified slack.
    fn is_exact(&self) -> bool;

    /// Which of two points is nearer to `from`; exactly, if the predicates are exact.
    fn compare(&self, norm: Norm, from: [f64; D], points: [[f64; D]; 2]) -> Ordering;

    /// A test of the balls that floats could not place against a position.
    fn holds<'a>(&self, balls: &'a BallList<D>, position: &ExactPosition<D>) -> HoldsPosition<'a>;

    /// Whether two open balls that nearly touch are surely disjoint.
    fn are_disjoint(&self, _balls: &BallList<D>, _a: u32, _b: u32) -> bool {
        false
    }

    /// Tests a ball again that floats found crossing a cell far smaller than it.
    fn relate_closely(
        &self,
        _balls: &BallList<D>,
        _ball: u32,
        _view: &View<D>,
    ) -> Option<CellRelation> {
        None
    }

    /// Lowers a node's bound by what is known of the balls' shape, at most to `to_beat`.
    fn bound(
        &self,
        _balls: &BallList<D>,
        _weights: &[i128],
        _node: &mut Node<Cell<D>>,
        _to_beat: i128,
    ) {
    }

    /// See [`maxrs_quadrant::RegionSet::settle`].
    fn settle(
        &self,
        balls: &BallList<D>,
        weights: &[i128],
        node: &mut Node<Cell<D>>,
        is_last: bool,
        best: &mut Incumbent<'_, D>,
    );
}
