//! The functions and the builders.

pub(crate) mod deepest;
pub(crate) mod interest;
pub(crate) mod max_brnn;
pub(crate) mod max_crs;
pub(crate) mod max_rs;
pub(crate) mod max_shape;
pub(crate) mod methods;
pub(crate) mod options;
pub(crate) mod plan;
