//! Reads points from CSV and GeoJSON.

mod batch;
mod cloud;
mod columns;
mod csv;
mod fault;
#[cfg(test)]
mod fuzz;
mod geojson;
mod json_split;
mod number;
mod rows;
mod table;
mod text;
mod typed;

pub(crate) use batch::RowRules;
pub(crate) use cloud::Cloud;
pub(crate) use columns::{Columns, Wanted};
pub(crate) use number::{Mark, ParsedNumber, is_number, power_of_ten};
pub(crate) use rows::Rows;
pub(crate) use table::PointTable;
pub(crate) use typed::{SliceQuery, StreamQuery};
