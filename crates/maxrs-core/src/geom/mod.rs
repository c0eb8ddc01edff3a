//! Boxes, metrics and placed shapes.

pub(crate) mod axes;
pub(crate) mod boundary;
pub(crate) mod bounds;
pub(crate) mod capture;
pub(crate) mod convex;
pub(crate) mod domain;
pub(crate) mod globe;
pub(crate) mod metric;
pub(crate) mod norm;
pub(crate) mod rect;
pub(crate) mod spheroid;
#[cfg(feature = "serde")]
mod stored;
