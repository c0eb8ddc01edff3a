//! The terms in which this crate derives its rounding margins.
//!
//! Errors are counted to first order in `u = f64::EPSILON / 2 = 1.1e-16`. A sum, product, quotient
//! or square root has a relative error of at most `u`, and `powf` is taken to have at most `2u`.
//! A number that is said to *steer* changes how fast a search is, and never the weight it finds.

/// Added to a relative margin, to cover results too small for their rounding to be relative.
///
/// An underflow loses at most 2^-1075, and `1e23 · 2^-1075 < UNDERFLOW`.
pub const UNDERFLOW: f64 = 1e-300;

/// Makes a computed offset no longer than the true one, which may be far greater than the window.
///
/// The offset rounds twice and the product once, and `(1 + ε/2)³ (1 - 4ε) < 1`.
pub const SHORTENING: f64 = 1.0 - 4.0 * f64::EPSILON;
