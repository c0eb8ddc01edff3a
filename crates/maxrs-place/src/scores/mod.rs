//! Aggregates as scores of the quadrant search.

mod any_sets;
mod gains;
mod known;
mod maximal_sets;
mod objects;
pub(crate) mod roots;
mod score;
pub(crate) mod scoring;
mod ties;
