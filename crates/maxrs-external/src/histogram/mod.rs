//! Bounds on the weight of an upright window at every centre, from one pass over the points.
//!
//! As in the grid filter, a *cell* is a box of centres and a *column* is a bin of points on either
//! axis. The histogram need not fit in memory.

mod axis;
mod bands;
mod bounds;
mod layout;
mod units;

pub use bounds::CenterBounds;
pub use layout::{DiskHistogram, Resolution};
