//! Shows answers: as text, JSON or GeoJSON, as the covered rows, and as a picture.

mod answer;
mod antimeridian;
mod covered;
mod files;
mod plot;
mod report;

pub(crate) use answer::{ReportedAnswer, ReportedWeight};
pub(crate) use files::Files;
pub(crate) use report::Report;
