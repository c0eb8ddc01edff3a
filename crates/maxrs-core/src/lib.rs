//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! This crate holds what the engines share: exact numbers, the input traits,
//! errors, and the [`grid`] that discards hopeless places before an engine runs.

mod batch;
mod coordinate;
mod error;
pub mod expansion;
mod geometry;
pub mod grid;
mod input;
pub mod parallel;
mod point;
mod real;
mod source;
mod survey;
mod total;
mod vector;
mod weight;
mod wide;

pub use batch::{Batch, Block};
pub use coordinate::{Coordinate, MAX_COORDINATE};
pub use error::Error;
pub use geometry::{Boundary, Bounds, Rect, Size, exact_corners, exact_sides};
pub use input::{Found, Input, MAX_POINTS, Solver};
pub use point::Point;
pub use real::Real;
pub use source::{Points, Source};
pub use survey::Survey;
pub use total::{Scale, Total};
pub use vector::vectorised;
pub use weight::{Amount, Number, Weight, weight_from};
