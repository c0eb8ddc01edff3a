//! Structures that are kept up to date between queries.

pub(crate) mod asb_tree;
pub(crate) mod location_index;
pub(crate) mod rectangle_index;
