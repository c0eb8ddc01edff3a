//! The grid filter for circles of unequal sizes.

pub(crate) mod box_grid;
pub(crate) mod grid_filter;
