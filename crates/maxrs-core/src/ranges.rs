//! The ranges of valid input.

/// The largest magnitude of a coordinate or a size. Every `i32`, `i64` and finite `f32` is below it.
pub const MAX_COORDINATE: f64 = 1e150;

/// The most points that one in-memory query takes.
pub const MAX_POINTS: usize = 1_000_000_000;

/// The least radius or side for every query but the upright rectangle in the plane.
pub const MIN_LENGTH: f64 = 1e-150;
