//! A whole optimal region: what it contains, and its boundary.

pub(crate) mod boundary;
pub(crate) mod intersection;
pub(crate) mod optimal_region;
