//! Bound, discard, and hand what is left to an exact engine.
//!
//! Every point is given the same window, so one histogram of the points bounds all the centres in a
//! cell at once: add up the cells that the window can touch from there. The search solves the most
//! promising cell, drops the cells that cannot beat it, groups the rest into parts, and repeats on
//! each part with a finer grid. Parts are small enough for the cache, and run on all threads.

mod catchment;
mod cell_bounds;
mod cluster;
mod extent;
mod histogram;
mod locator;
mod outside;
mod part;
mod refinement;
mod search;
mod staircase;

pub use catchment::Catchments;
pub use extent::{Extent, Interior, Profile};
pub use histogram::table::accumulate;
pub use locator::Locator;
pub use outside::Outside;
pub use part::Part;
pub use refinement::GridTuning;
pub use search::{LeafSolver, search};
