//! Lines and polygons, and the centres that they allow.

pub(crate) mod allowed;
mod area_limits;
pub(crate) mod disc_limits;
pub(crate) mod edges;
pub(crate) mod index;
pub(crate) mod paths;
pub(crate) mod union;
pub(crate) mod validity;
pub(crate) mod witness;
