//! Bound, discard, and hand what is left to an exact engine.
//!
//! Every point is given the same shape, so one histogram of the points bounds all the centres in a
//! cell at once: add up the cells that the shape can touch from there. The search solves the most
//! promising cell, drops the cells that cannot beat it, groups the rest into parts, and repeats on
//! each part with a finer grid. Parts are small enough for the cache, and run on all threads.

mod catchment;
mod cell_bounds;
mod cluster;
mod extent;
mod histogram_pass;
mod index;
mod layout;
mod locator;
mod outside;
mod part;
mod refinement;
mod search;
mod sorter;
mod staircase;
mod table;

pub use catchment::Catchments;
pub use extent::{Extent, Interior, Profile};
pub use locator::Locator;
pub use outside::Outside;
pub use part::Part;
pub use refinement::GridTuning;
pub use search::{LeafSolver, search};
pub use table::accumulate;
