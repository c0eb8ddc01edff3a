//! Reads delimited text.

mod head;
mod layout;
mod plain_row;
mod reader;
mod records;

pub(crate) use reader::{CHUNK_BYTES, Dialect, open};
