//! ExactMaxRS, the distribution sweep (Choi, Chung and Tao, 2012, section 5).
//!
//! Departures from the paper:
//!
//! - Edges become ranks after the sort, and equal edges share one. Slabs are ranges of ranks, so
//!   any number of edges on one x divide, which the paper's Lemma 1 overlooks.
//! - The rectangles are sorted by y as well, and distributing keeps that order. A slab is therefore
//!   small enough as soon as its ranks fit in memory, however many rectangles it has.
//! - A slab's sum also changes when a spanning rectangle starts or ends, and all the events of one
//!   y are applied before a tuple is written. The paper's Algorithm 1 does neither.
//! - A tuple says how the slab's greatest sum changes, and not where that sum is. One more pass
//!   finds the place in the best row.

mod edges;
pub(crate) mod exact_max_rs;
mod slabs;
