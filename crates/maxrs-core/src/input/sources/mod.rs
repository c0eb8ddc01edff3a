//! The sources other than a slice of points.

pub(crate) mod columns;
pub(crate) mod packed;
pub(crate) mod prepared;
pub(crate) mod preparing;
pub(crate) mod spread;
pub(crate) mod views;
