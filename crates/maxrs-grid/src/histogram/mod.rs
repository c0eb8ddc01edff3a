//! One pass over some points: where the columns lie, the weight in each, and the points in each.

pub(crate) mod index;
pub(crate) mod layout;
pub(crate) mod pass;
pub(crate) mod sorter;
pub(crate) mod table;
