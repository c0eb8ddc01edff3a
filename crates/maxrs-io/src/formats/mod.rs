//! The formats. Each finds a header, and then gives batches of rows.

pub(crate) mod csv;
pub(crate) mod foreign;
pub(crate) mod format;
pub(crate) mod guard;
pub(crate) mod json;
#[cfg(feature = "parquet")]
pub(crate) mod parquet;
#[cfg(feature = "raster")]
pub(crate) mod raster;
pub(crate) mod recognise;
pub(crate) mod wkt;
#[cfg(feature = "excel")]
pub(crate) mod workbook;
