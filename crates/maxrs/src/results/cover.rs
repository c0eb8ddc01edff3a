//! Several places that were chosen together.

use maxrs_core::{Capture, Error, Weight, weight_from};
use maxrs_solve::{CoverSolution, Solution};

use crate::results::placement::Placement;
use crate::results::shapes::Shape;

/// Places that were chosen together, with what is proven about them.
///
/// ```
/// let homes = [(0, 0, 2), (2, 0, 3), (4, 0, 3), (6, 0, 2)];
/// let stations = maxrs::MaxCrs::new(1).solve_together(&homes, 2)?;
/// assert_eq!((stations.total(), stations.is_optimal()), (10, true));
/// # Ok::<(), maxrs::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Cover<W, S> {
    places: Vec<Placement<W, S>>,
    total: W,
    upper_bound: W,
    lower_bound: usize,
    optimal: bool,
}

impl<W: Weight, S: Shape> Cover<W, S> {
    pub(crate) fn new(
        solution: CoverSolution,
        mut shape: impl FnMut(&Capture) -> Option<S>,
    ) -> Result<Self, Error> {
        let optimal = solution.is_optimal;
        let place = |capture: Capture| {
            let bound = (!optimal).then_some(capture.weight);
            Some(Placement::new(
                shape(&capture)?,
                Solution {
                    bound,
                    ..Solution::optimal(capture)
                },
            ))
        };
        Ok(Self {
            places: solution
                .places
                .into_iter()
                .filter_map(place)
                .collect::<Result<_, _>>()?,
            total: weight_from(solution.total)?,
            upper_bound: weight_from(solution.upper_bound)?,
            lower_bound: solution.lower_bound,
            optimal,
        })
    }

    /// The places, the one that adds the most first. Each covers only the points that none before
    /// it does, and is optimal if the whole is. There is at least one.
    pub fn places(&self) -> &[Placement<W, S>] {
        &self.places
    }

    /// The weight of all the points that they cover.
    pub fn total(&self) -> W {
        self.total
    }

    /// A total that no choice of the number of places that was asked for exceeds. For the fewest
    /// places, that number is how many were found.
    pub fn upper_bound(&self) -> W {
        self.upper_bound
    }

    /// No fewer places reach the target that was asked for, or else this total.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Whether the total meets its upper bound; for the fewest places, whether their number meets
    /// the lower one.
    pub fn is_optimal(&self) -> bool {
        self.optimal
    }
}
