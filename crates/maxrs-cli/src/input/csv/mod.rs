//! Reads delimited text.

pub(super) mod layout;
mod plain_row;
mod reader;
mod records;
mod wkt;

pub(super) use reader::{CHUNK_BYTES, read};
