//! What a search finds.

use maxrs_core::{Capture, Input, Number};

use crate::problem::objective::Objective;

/// A placement, whether its points are listed in memory or stay on disk.
pub(crate) trait Placed {
    /// The sum of the covered points' weights.
    fn weight(&self) -> Number;

    /// The rounded centre, and the angle.
    fn pose(&self) -> ([f64; 3], f64);
}

impl Placed for Capture {
    fn weight(&self) -> Number {
        self.weight
    }

    fn pose(&self) -> ([f64; 3], f64) {
        (self.center, self.angle)
    }
}

/// The best placement that a search found, and a weight that no other one exceeds.
pub(crate) struct Answer<P = Capture, V = Number> {
    pub(crate) placed: P,
    pub(crate) upper_bound: V,
}

impl Answer {
    /// The result of a search that was exact as far as its limits allowed.
    pub(crate) fn searched(input: &Input<'_>, capture: Capture) -> Self {
        let upper_bound = input.control.upper_bound(capture.weight);
        Self {
            upper_bound,
            placed: capture,
        }
        .capped(input)
    }

    /// The answer with a bound of at most all the positive weight.
    pub(crate) fn capped(mut self, input: &Input<'_>) -> Self {
        if self.upper_bound > self.placed.weight {
            self.upper_bound = input.capped(self.upper_bound).max(self.placed.weight);
        }
        self
    }

    /// The answer in the caller's terms.
    pub(crate) fn into_solution(self, objective: Objective) -> Solution {
        let Self {
            placed: capture,
            upper_bound,
        } = self;
        Solution {
            bound: objective.unproven_bound(capture.weight, upper_bound),
            lower_bound: objective.lower_bound(upper_bound),
            capture: Capture {
                weight: objective.as_given(capture.weight),
                ..capture
            },
        }
    }
}

/// Turns the places of the covered points among `points` into their indices in the input.
pub(crate) fn renumber(capture: &mut Capture, points: &[u32]) {
    capture
        .covered
        .iter_mut()
        .for_each(|index| *index = points[*index] as usize);
}

/// A result in no particular weight type.
#[derive(Debug)]
pub struct Solution {
    /// The placement.
    pub capture: Capture,
    /// A weight that the optimum does not exceed, unless the placement is proven to be optimal.
    pub bound: Option<Number>,
    /// When minimising, a weight that the optimum is not below.
    pub lower_bound: Option<Number>,
}

impl Solution {
    /// A placement that is the best, or whose centre was given.
    pub fn optimal(capture: Capture) -> Self {
        Self {
            capture,
            bound: None,
            lower_bound: None,
        }
    }
}
