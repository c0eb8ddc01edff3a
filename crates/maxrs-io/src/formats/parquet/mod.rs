//! Reads Parquet and GeoParquet, a page of each column at a time.

mod column;
mod limits;
mod reader;

pub(crate) use reader::open;
