//! Cells of centres, exact positions, and how a region lies to a cell.

pub(crate) mod cell;
pub(crate) mod certified;
pub(crate) mod position;
pub(crate) mod relation;
pub(crate) mod rounding;
