//! Reads GeoJSON, and plain records in JSON.

mod reader;
mod record;
mod split;

pub(crate) use reader::{is_json, open};
