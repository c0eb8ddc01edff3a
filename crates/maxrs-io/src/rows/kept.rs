//! The text of the valid rows, in a temporary file, for writing out the covered ones.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek, Write};

/// The text of the row of each point.
pub struct KeptRows {
    /// Each line is a row's cells as a JSON array.
    file: File,
    /// Rows may have fewer cells than there are names.
    pub names: Vec<String>,
    /// The delimiter that suits them.
    pub delimiter: u8,
}

/// Adds a row to what [`KeptRows::append`] takes.
pub(crate) fn encode(rows: &mut Vec<u8>, cells: Vec<String>) {
    rows.extend(
        serde_json::Value::from_iter(cells)
            .to_string()
            .bytes()
            .chain([b'\n']),
    );
}

impl KeptRows {
    pub(crate) fn new() -> io::Result<Self> {
        Ok(Self {
            file: tempfile::tempfile()?,
            names: Vec::new(),
            delimiter: b',',
        })
    }

    pub(crate) fn append(&mut self, encoded: &[u8]) -> io::Result<()> {
        self.file.write_all(encoded)
    }

    /// A way to get the rows at some indices, which must not fall.
    pub fn reader(&self) -> io::Result<impl FnMut(usize) -> io::Result<Vec<String>>> {
        let mut file = BufReader::new(&self.file);
        let mut line = Vec::new();
        let mut next = 0;
        file.rewind()?;
        Ok(move |index: usize| {
            while next <= index {
                line.clear();
                file.read_until(b'\n', &mut line)?;
                next += 1;
            }
            Ok(serde_json::from_slice(&line)?)
        })
    }
}
