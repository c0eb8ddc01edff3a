//! The answer to a query.

use crate::{Rectangle, Shape, Weight};

/// Where a shape `S` goes, which points it covers there, and their weight `W`.
#[derive(Clone, Debug, PartialEq)]
pub struct Placement<W, S> {
    pub(crate) weight: W,
    pub(crate) upper_bound: W,
    pub(crate) optimal: bool,
    pub(crate) covered: Vec<usize>,
    pub(crate) shape: S,
}

impl<W: Weight, S: Shape> Placement<W, S> {
    /// The sum of the covered points' weights. Floats are added exactly and rounded once.
    pub fn weight(&self) -> W {
        self.weight
    }

    /// The covered points, as ascending indices into the input.
    pub fn covered(&self) -> &[usize] {
        &self.covered
    }

    /// The middle of a region of equally good centres, so that it survives rounding where any can.
    ///
    /// If that region is too thin to hold an `f64`, this is the nearest one, and
    /// [`covered`](Self::covered) describes the true position.
    pub fn center(&self) -> S::Position {
        self.shape.center()
    }

    /// The placed shape.
    pub fn shape(&self) -> &S {
        &self.shape
    }

    /// A weight that no placement exceeds. It equals [`weight`](Self::weight) if this one is optimal.
    pub fn upper_bound(&self) -> W {
        self.upper_bound
    }

    /// Whether the search proved that no placement is better.
    pub fn is_optimal(&self) -> bool {
        self.optimal
    }
}

impl<W> Placement<W, Rectangle> {
    /// The rectangle's four corners; see [`Rectangle::corners`].
    pub fn corners(&self) -> [[f64; 2]; 4] {
        self.shape.corners()
    }
}
