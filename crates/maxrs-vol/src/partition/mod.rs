//! The OL-tree and the VOL-tree (section 5 of the paper): a partition of the plane in which each
//! node has a full cover, a lower and an upper bound on its deepest position, and a box that
//! attains the lower.
//!
//! The two differ only in their leaves. The OL-tree stores the squares that cross each leaf, and
//! divides until they are few. The VOL-tree retrieves them when it needs them, and stops dividing
//! where that would multiply the work of building it.
//!
//! Departures from the paper:
//!
//! - The tree is binary, since it lives in memory. A subtree that has drifted is built again.
//! - Figure 7, step 4(d), adds `min` to an influence that has it already, and the text's upper
//!   bound says `lowermax` for `uppermax`. Neither is followed.
//! - Figure 8's `maxrange - R` is no rectangle, so a rectangular part of it is kept.
//! - Updates pay for sweeping loose leaves again, so the bounds do not decay.

mod build;
mod check;
mod node;
mod query;
mod tree;
mod update;

pub(crate) use tree::Partition;
