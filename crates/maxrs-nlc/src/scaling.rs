//! Dividing by lengths that may be zero.

/// A shorter length is raised to this before anything is divided by it.
///
/// Any count below 1e17 over it is finite, and it is a normal number even when divided by as much.
/// Raising a length only makes a grid coarser or a search radius larger, which is sound.
pub(crate) const MIN_DIVISOR: f64 = 1e-290;
