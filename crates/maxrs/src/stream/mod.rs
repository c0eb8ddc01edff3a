//! The feature `external`: points that need not fit in memory.

pub(crate) mod placement;
mod solve;
pub(crate) mod storage;
