//! Lines and polygons, and the centres that they allow.

pub(crate) mod allowed;
pub(crate) mod edges;
pub(crate) mod index;
pub(crate) mod paths;
pub(crate) mod union;
pub(crate) mod validity;
