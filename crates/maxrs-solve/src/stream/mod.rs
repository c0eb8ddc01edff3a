//! Problems on more points than fit in memory.

pub(crate) mod distribute;
pub(crate) mod filter;
pub(crate) mod frames;
pub(crate) mod job;
pub(crate) mod pieces;
pub(crate) mod result;
pub(crate) mod search;
pub(crate) mod storage;
