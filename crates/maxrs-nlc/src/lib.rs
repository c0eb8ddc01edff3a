//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! MaxBRNN: a new site wins a client if it lies in the client's nearest-location circle, the ball
//! around the client that reaches its nearest existing site. The best place is the deepest position
//! among those balls.

mod box_grid;
mod box_sweep;
mod circles;
mod problem;
mod max_first;
mod max_overlap;
mod nearest;
mod boundary;
mod grid_filter;
mod optimal_region;

pub use problem::{MaxBrnnProblem, Method, Won};
pub use boundary::{Edge, line};
pub use optimal_region::OptimalRegion;
