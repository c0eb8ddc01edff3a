//! The answer to a query.

use std::sync::Arc;

use maxrs_core::{Error, Weight, weight_from};
use maxrs_solve::Solution;

use crate::results::shapes::{Rectangle, Shape};

/// Where a shape `S` goes, which points it covers there, and their weight or score `W`.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Placement<W, S> {
    weight: W,
    upper_bound: W,
    optimal: bool,
    /// Shared, so that a live index need not copy an answer that has not changed.
    covered: Arc<Vec<usize>>,
    shape: S,
    /// The stored form has no version, and so no room for this.
    #[cfg_attr(feature = "serde", serde(skip, default = "Option::default"))]
    lower_bound: Option<W>,
}

/// A placement equals its stored form, which has no lower bound.
impl<W: PartialEq, S: PartialEq> PartialEq for Placement<W, S> {
    fn eq(&self, other: &Self) -> bool {
        (
            &self.weight,
            &self.upper_bound,
            self.optimal,
            &self.covered,
            &self.shape,
        ) == (
            &other.weight,
            &other.upper_bound,
            other.optimal,
            &other.covered,
            &other.shape,
        )
    }
}

impl<W: Weight, S: Shape> Placement<W, S> {
    pub(crate) fn new(shape: S, solution: Solution) -> Result<Self, Error> {
        let Solution {
            capture,
            bound,
            lower_bound,
        } = solution;
        let weight = weight_from(capture.weight)?;
        let bound = bound.map(weight_from).transpose()?;
        Ok(Self {
            lower_bound: lower_bound.and_then(|it| weight_from(it).ok()),
            ..Self::bounded(weight, bound, capture.covered.into(), shape)
        })
    }
}

impl<W: Copy, S: Shape> Placement<W, S> {
    /// Without a bound, the placement is optimal.
    pub(crate) fn bounded(weight: W, bound: Option<W>, covered: Arc<Vec<usize>>, shape: S) -> Self {
        Self {
            weight,
            upper_bound: bound.unwrap_or(weight),
            optimal: bound.is_none(),
            covered,
            shape,
            lower_bound: None,
        }
    }

    /// The sum of the covered points' weights, or their aggregate's score. Floats are added exactly
    /// and rounded once.
    pub fn weight(&self) -> W {
        self.weight
    }

    /// The covered points, as ascending indices into the input; from a live index, as their ids.
    pub fn covered(&self) -> &[usize] {
        &self.covered
    }

    /// How many points are covered.
    pub fn count(&self) -> usize {
        self.covered.len()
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

    /// A weight that the optimum does not exceed. It equals [`weight`](Self::weight) if this one is
    /// optimal, and when minimising.
    pub fn upper_bound(&self) -> W {
        self.upper_bound
    }

    /// When minimising, a weight that the optimum is not below. It equals
    /// [`weight`](Self::weight) if this one is optimal. It is not stored with the placement.
    pub fn lower_bound(&self) -> Option<W> {
        self.lower_bound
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
