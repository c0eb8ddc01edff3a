//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! The convex windows in the plane: any shape that gives its signed distance, upright or turning,
//! and the rotating rectangle, which has a faster search space of its own.

mod rotation;
mod shape;

pub use rotation::space::rotating_rectangle;
pub use rotation::window::MAX_ASPECT;
pub use shape::window::convex;
