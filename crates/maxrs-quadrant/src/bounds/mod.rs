//! Bounds for a cell that are sharper than the sum of the regions that touch it.

mod arcs;
pub(crate) mod live_steps;
pub(crate) mod pairing;
pub(crate) mod pencil;
pub(crate) mod quadric;
pub(crate) mod raster;
pub(crate) mod units;
