//! An aggregate as the engines see it.

use maxrs_core::{AnyScore, FoldState};

/// How the scores of the windows in a cell can be bounded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ScoreBound {
    /// More points never score less.
    Monotone,
    /// The aggregate has a bound of its own.
    Given,
    /// Not at all.
    Unknown,
}

/// An aggregate, and what is known of its scores.
#[derive(Clone, Copy)]
pub struct Scoring<'s, 'a> {
    /// The state of no points.
    pub empty: &'s dyn FoldState<'a>,
    /// What its bounds rest on.
    pub bound: ScoreBound,
    /// A score that is known from elsewhere. If nothing beats it, any placement will do.
    pub rival: Option<&'s AnyScore>,
}

impl Scoring<'_, '_> {
    /// Whether a point that a probe misses does no harm.
    pub fn is_monotone(&self) -> bool {
        self.bound == ScoreBound::Monotone
    }
}
