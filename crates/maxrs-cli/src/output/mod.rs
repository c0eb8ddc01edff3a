//! Shows answers: as text, JSON or GeoJSON, as the covered rows, and as a picture.

mod answer;
mod cap;
mod covered;
mod files;
mod json;
mod outline;
mod plot;
mod polygons;
mod report;
mod text;

pub(crate) use answer::{JointSummary, Outlined, ReportedAnswer, ReportedWeight};
pub(crate) use files::Files;
pub(crate) use json::{write_geojson, write_json};
pub(crate) use report::Report;
pub(crate) use text::write_text;
