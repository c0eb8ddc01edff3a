//! The search space of windows that only move, so that a position is a point and a cell is a box.

pub(crate) mod next_maximal;
pub(crate) mod pencils;
mod rasterise;
pub(crate) mod recenter;
pub(crate) mod region_set;
pub(crate) mod weighted;
