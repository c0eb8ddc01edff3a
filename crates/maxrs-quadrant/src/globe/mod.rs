//! Shapes on a sphere. Positions are longitude and latitude in degrees, and so are cells.
//!
//! Everything is computed from differences of coordinates, which keeps a shape of one metre as
//! accurate as one of a thousand kilometres. The grid sees the sphere as a flat map, so it gets the
//! centres whose shapes stay clear of the map's seam and the poles; the search alone takes the
//! rest.

pub(crate) mod angles;
pub(crate) mod cap;
pub(crate) mod rectangle;
pub(crate) mod zones;
