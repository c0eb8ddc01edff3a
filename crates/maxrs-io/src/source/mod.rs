//! From a file to its bytes.

pub(crate) mod gzip;
pub(crate) mod limit;
pub(crate) mod origin;
pub(crate) mod text;
