//! L1 and L∞ balls, whose ties are decided exactly.

pub(crate) mod predicates;
mod slabs;
mod step;
