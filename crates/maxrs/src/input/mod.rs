//! The objects and the windows that callers bring.

pub(crate) mod convex_polygon;
pub(crate) mod ellipse;
pub(crate) mod point_set;
pub(crate) mod point_with_data;
pub(crate) mod weighted_point;
