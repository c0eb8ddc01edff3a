//! Exact geometry in integers.

pub(crate) mod lattice;
pub(crate) mod lattice_box;
pub(crate) mod lattice_int;
pub(crate) mod query_box;
