//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! This crate holds what the engines share: exact numbers, the input traits,
//! errors, and the [`grid`] that discards hopeless places before an engine runs.

mod batch;
mod capture;
mod control;
mod coordinate;
mod dyadic;
mod error;
pub mod expansion;
mod geometry;
pub mod grid;
mod input;
mod metric;
pub mod parallel;
mod point;
mod precision;
mod real;
mod require;
mod source;
mod survey;
mod total;
mod vector;
mod weight;
mod wide;

pub use batch::{Batch, Block};
pub use capture::Capture;
pub use control::{Control, Limits, Progress};
pub use coordinate::{Coordinate, MAX_COORDINATE};
pub use dyadic::Dyadic;
pub use error::{Error, invalid_option, invalid_site, too_few_sites, unsupported};
pub use geometry::{Boundary, Bounds, Rect, Size, exact_corners, exact_length, exact_sides};
pub use input::{Input, MAX_POINTS};
pub use metric::{Globe, Metric, canonical_metric};
pub use point::Point;
pub use precision::{Found, Solver};
pub use real::Real;
pub use require::{MIN_LENGTH, degrees_spanned, float_length};
pub use source::{Points, Source};
pub use survey::Survey;
pub use total::{Scale, Total};
pub use vector::vectorised;
pub use weight::{Amount, Number, Weight, weight_from};
