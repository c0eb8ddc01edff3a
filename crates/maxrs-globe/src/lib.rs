//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! Windows on a sphere. Positions are longitude and latitude in degrees, and so are cells.
//!
//! Everything is computed from differences of coordinates, which keeps a window of one metre as
//! accurate as one of a thousand kilometres. A distance then errs by a few dozen `ε` of itself, or
//! by 1e-29° across the seam, and both are far below the certified slack of the least window.
//!
//! The grid sees the sphere as a flat map, so it gets the centres whose windows stay clear of the
//! map's seam and the poles. The search alone takes the rest.

mod angles;
mod cap;
mod cap_pencils;
mod caps;
mod quadric;
mod rectangle;
#[cfg(test)]
mod tests;

pub use cap::{Cap, cap};
pub use caps::Caps;
pub use rectangle::globe_rectangle;
