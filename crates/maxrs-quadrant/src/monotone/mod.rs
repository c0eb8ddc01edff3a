//! The quadrant search for aggregates under which more points never score less.
//!
//! A cell's bound is the score of all the points that it can reach. Sums have sharper bounds and
//! ways to settle ties, which scores lack. So this search only splits, and hands each cell that
//! splitting no longer helps to an exact step of its `MonotoneSearchSpace`.

pub(crate) mod search;
pub(crate) mod windowed;
