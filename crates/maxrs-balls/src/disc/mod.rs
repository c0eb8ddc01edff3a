//! Euclidean discs in the plane, whose ties are decided exactly.

mod half_plane;
pub(crate) mod predicates;
mod step;
