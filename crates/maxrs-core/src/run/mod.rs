//! Threads, vector instructions, and the limits on a running search.

pub(crate) mod control;
pub(crate) mod effort;
pub(crate) mod mask;
pub mod parallel;
mod pool;
pub mod sort;
pub(crate) mod vector;
pub mod waves;
