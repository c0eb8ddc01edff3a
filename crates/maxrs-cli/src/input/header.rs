//! Finds the delimiter and the header line in the start of a file.

use super::Columns;

const DELIMITERS: [u8; 3] = *b",;\t";
/// Titles, comments and a `sep=` line may take up this many rows above the header.
const MAX_ROWS_ABOVE: usize = 32;

pub(super) struct Header {
    pub(super) delimiter: u8,
    /// How many rows come before the data.
    pub(super) rows: usize,
    pub(super) fields: usize,
    pub(super) columns: Columns,
}

pub(super) fn reader<R: std::io::Read>(source: R, delimiter: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(source)
}

/// The first row in which `find` sees its columns; or else its complaint about the first widest row.
pub(super) fn find(start: &[u8], find: impl Fn(&[String]) -> Result<Columns, String>) -> Result<Header, String> {
    let mut complaint = (0, "the file is empty".to_owned());
    for delimiter in DELIMITERS {
        for (row, record) in reader(start, delimiter).into_byte_records().flatten().take(MAX_ROWS_ABOVE + 1).enumerate()
        {
            let names: Vec<_> = record.iter().map(|name| String::from_utf8_lossy(name).trim().to_owned()).collect();
            match find(&names) {
                Ok(columns) => return Ok(Header { delimiter, rows: row + 1, fields: names.len(), columns }),
                Err(problem) if names.len() > complaint.0 => complaint = (names.len(), problem),
                Err(_) => {}
            }
        }
    }
    Err(complaint.1)
}
