//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! MaxBRNN: a new site wins a client if it lies in the client's nearest-location circle, the ball
//! around the client that reaches its nearest existing site. The best place is the deepest position
//! among those balls.

mod boundary;
mod box_grid;
mod box_sweep;
mod circles;
mod grid_filter;
mod intersection;
mod max_first;
mod max_overlap;
mod nearest;
mod optimal_region;
mod owners;
mod problem;
mod regions;
mod search;
mod solve;

pub use boundary::{Edge, line};
pub use optimal_region::OptimalRegion;
pub use problem::{MaxBrnnProblem, NearestLocation, RegionCount, SiteMethod};
pub use regions::Won;
pub use solve::deepest_among_discs;
