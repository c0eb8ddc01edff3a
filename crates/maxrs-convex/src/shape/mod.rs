//! Any convex shape, known by its signed distance, upright or free to turn.
//!
//! The angle is a third axis, as the arc that the shape's farthest point travels. So the search and
//! its bounds are those for spheres.

mod regions;
#[cfg(test)]
mod tests;
mod turning;
pub(crate) mod window;
