//! Cuts a problem into pieces that can be solved apart.
//!
//! A piece is a box of centres with every point that some of them can capture, so the best of the
//! pieces' answers is the answer. A k-d tree lays out the boxes and routes the points, and one
//! scheduler works through them, whether they lie in memory or on disk.

pub(crate) mod partition;
pub(crate) mod recenter;
pub(crate) mod routing;
pub(crate) mod scheduler;
pub(crate) mod top;
