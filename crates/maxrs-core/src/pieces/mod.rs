//! Cuts a query into pieces that can be solved apart.
//!
//! A piece is a box of centres with every point that some of them can capture, so the best of the
//! pieces' answers is the answer. There are three steps: a [`Plan`] lays out the boxes and routes the
//! points, an engine solves one piece, and a [`Tally`] merges the answers.

mod plan;
mod reach;
mod tally;

pub use plan::{Goal, Plan};
pub use reach::Reach;
pub use tally::Tally;
