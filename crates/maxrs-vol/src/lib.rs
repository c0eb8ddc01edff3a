//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! Optimal-location queries (Du, Zhang and Xia, 2005) on data that changes. Each client is a square:
//! its L∞ buffer, its L1 buffer turned by 45°, or a MaxRS window. An [`Index`] finds the deepest position
//! among them inside a box.
//!
//! Departures from the paper, beside those in `partition`:
//!
//! - The turn is `x + y` and `y - x`, without the factor √2, and all arithmetic is in integers.
//! - Sites can come and go. Each client whose buffer changes is one removal and one insertion.

mod answer;
mod area;
mod engine;
mod axes;
mod index;
mod lattice;
mod partition;
mod optimal_polygon;
mod r_tree;
mod kd_tree;
mod scan;
mod squares;

pub use answer::Answer;
pub use axes::Axes;
pub use index::{Index, Method, Rules};
pub use partition::Tuning;
