//! Aggregates as scores of the quadrant search.

mod any_sets;
mod gains;
mod maximal_sets;
mod objects;
pub(crate) mod roots;
pub(crate) mod score;
mod ties;
