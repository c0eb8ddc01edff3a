//! The ranges of valid input.

/// The largest magnitude of a coordinate or a size. Every integer and finite `f32` is below it.
// Squared distances stay finite: 3 · (2 · 10^150)² = 1.2 · 10^301 < f64::MAX / 10^7.
pub const MAX_COORDINATE: f64 = 1e150;

/// The most points that one in-memory query takes.
// A `u32` can number the four edges of every point's box: 4 · 10^9 < 2^32.
pub const MAX_POINTS: usize = 1_000_000_000;

/// The least radius or side for every query but the upright rectangle in the plane.
// Its square keeps all 53 bits: 10^-300 > f64::MIN_POSITIVE · 10^7.
pub const MIN_LENGTH: f64 = 1e-150;

/// Every integer of a smaller magnitude is an `f64`. Rounding is monotone and this is an `f64`,
/// so an integer that rounds to a smaller magnitude has lost nothing.
pub const EXACT_BELOW: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
