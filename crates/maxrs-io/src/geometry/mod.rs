//! Points, lines and polygons in a cell.

mod forms;
mod geojson;
mod model;
mod wkb;
mod wkt;

pub(crate) use forms::{is_geometry, read};
pub(crate) use geojson::is_geojson;
pub(crate) use model::CellGeometry;
pub use model::PathKind;
