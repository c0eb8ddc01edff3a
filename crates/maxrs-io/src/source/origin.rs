//! Where bytes come from.

use std::io::Read;
use std::path::PathBuf;

/// A file or a stream that has not been looked at.
pub struct Origin {
    /// What messages call it.
    pub name: String,
    /// Its content from the start.
    pub bytes: Box<dyn Read + Send>,
    /// The file, if it is one. Formats that are not read in order open it again.
    pub path: Option<PathBuf>,
}

impl Origin {
    /// Bytes that can be read only once.
    pub fn stream(name: &str, bytes: impl Read + Send + 'static) -> Self {
        Self {
            name: name.into(),
            bytes: Box::new(bytes),
            path: None,
        }
    }
}
