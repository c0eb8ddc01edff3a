//! The quadrant search for aggregates with a bound.
//!
//! A cell's bound comes from the points that all its positions cover and those that some may. For a
//! monotone aggregate it is the score of them all. Sums have sharper bounds and ways to settle
//! ties, which scores lack. So this search only splits, and hands each cell that splitting no
//! longer helps to a step of its `ScoreSpace`.

mod any_sets;
mod maximal_sets;
pub(crate) mod place;
pub(crate) mod search;
pub(crate) mod space;
mod windowed;
mod windowed_sums;
