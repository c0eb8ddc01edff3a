//! Bounds for a cell that are sharper than the sum of the regions that touch it.

pub(crate) mod pairing;
pub(crate) mod raster;
pub(crate) mod units;
