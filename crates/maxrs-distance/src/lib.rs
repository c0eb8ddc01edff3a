//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! Circles and upright rectangles beyond equal windows among points that all gain.
//!
//! Each object has a region for each ring: the centres within some distance of it. A loss is a
//! gain outside that region, on top of a lower base. The search then sees only gains, and what it
//! needs of a region comes from one function, the distance to the object.

mod discs;
mod distance;
mod frame;
mod pairs;
mod regions;
#[cfg(test)]
mod tests;
mod variation;
mod window;

pub use window::{Figure, distance_window};
