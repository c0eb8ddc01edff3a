//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! This crate holds what the engines share: exact numbers, the input traits,
//! errors, and the [`grid`] that discards hopeless places before an engine runs.

mod batch;
mod capture;
mod control;
mod coordinate;
mod dyadic;
mod effort;
mod error;
pub mod expansion;
mod fold;
mod geometry;
pub mod grid;
mod input;
#[cfg(feature = "geo-types")]
mod interop;
mod metric;
mod packed;
pub mod parallel;
pub mod pieces;
mod point;
mod precision;
mod real;
mod require;
mod source;
#[cfg(feature = "serde")]
mod stored;
mod survey;
mod total;
mod vector;
mod views;
mod weight;
mod wide;

pub use batch::{Batch, Block};
pub use capture::Capture;
pub use control::{Control, Limits, Progress};
pub use coordinate::{Coordinate, MAX_COORDINATE};
pub use dyadic::Dyadic;
pub use error::{
    Cause, Error, broken_law, invalid_option, invalid_site, renumbered, storage_failed, stream_failed, too_few_sites,
    too_many_points, total_overflow, unknown_id, unsupported,
};
pub use fold::{Champion, Fold, Opaque};
pub use geometry::{Boundary, Bounds, Corners, Rect, Size, exact_corners, exact_length, exact_sides, rect_of};
pub use input::{Input, MAX_POINTS};
pub use metric::{Globe, Metric, canonical_metric};
pub use packed::{Packed, PackedPoints, Packing};
pub use point::Point;
pub use precision::{Found, Solver};
pub use real::Real;
pub use require::{MIN_LENGTH, degrees_spanned, float_length};
pub use source::{Points, Source};
pub use survey::Survey;
pub use total::{Scale, Total};
pub use vector::vectorised;
pub use views::{Reweighed, Subset};
pub use weight::{Amount, Number, Weight, amount_from, number_of, weight_from};
pub use wide::Wide;
