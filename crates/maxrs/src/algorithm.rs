//! The choice of method.

/// How a query is solved. Every algorithm finds the same weight; among ties they may pick differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest method for the query.
    #[default]
    Auto,
    /// One plane sweep over all the points, on one thread, with nothing discarded first.
    PlaneSweep,
}
