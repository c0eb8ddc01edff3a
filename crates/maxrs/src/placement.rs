//! The answer to a query.

use maxrs_core::weight_from;

use crate::options::Answer;
use crate::{Error, Rectangle, Shape, Weight};

/// Where a shape `S` goes, which points it covers there, and their weight `W`.
#[derive(Clone, Debug, PartialEq)]
pub struct Placement<W, S> {
    weight: W,
    upper_bound: W,
    optimal: bool,
    covered: Vec<usize>,
    shape: S,
}

impl<W: Weight, S: Shape> Placement<W, S> {
    pub(crate) fn new<const D: usize>(Answer { capture, upper_bound }: Answer<D>, shape: S) -> Result<Self, Error> {
        let (weight, optimal) = (weight_from(capture.weight)?, upper_bound <= capture.weight);
        Ok(Self {
            weight,
            upper_bound: if optimal { weight } else { weight_from(upper_bound)? },
            optimal,
            covered: capture.covered,
            shape,
        })
    }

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
    /// The rectangle's angle; see [`Rectangle::angle`].
    pub fn angle(&self) -> f64 {
        self.shape.angle()
    }

    /// The rectangle's four corners; see [`Rectangle::corners`].
    pub fn corners(&self) -> [[f64; 2]; 4] {
        self.shape.corners()
    }
}
