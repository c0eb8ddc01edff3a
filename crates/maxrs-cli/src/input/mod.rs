//! Reads points from CSV.

mod columns;
mod decimal;
mod header;
mod number;
mod points;

use std::io::{self, Read};
use std::path::Path;

pub(crate) use columns::{Column, Columns};
pub(crate) use decimal::DecimalMark;
pub(crate) use number::Number;
pub(crate) use points::{Points, Query};

use self::decimal::NumberReader;
use crate::args::ColumnArgs;
use crate::failure::Failure;

/// The header must lie in this many bytes.
const HEADER_BYTES: u64 = 1 << 20;

/// A file whose header has been read.
pub(crate) struct Table {
    pub(crate) columns: Columns,
    file: String,
    fields: usize,
    delimiter: u8,
    mark: Option<DecimalMark>,
    reader: csv::Reader<Box<dyn Read>>,
}

impl Table {
    pub(crate) fn open(path: &Path, wanted: &ColumnArgs) -> Result<Self, Failure> {
        Self::open_with(path, wanted.decimal, |names| Columns::find(names, wanted))
    }

    /// Opens a file of positions in the same coordinates as another file's.
    pub(crate) fn open_like(path: &Path, other: &Self) -> Result<Self, Failure> {
        Self::open_with(path, other.mark, |names| other.columns.find_again(names))
    }

    fn open_with(
        path: &Path,
        mark: Option<DecimalMark>,
        find: impl Fn(&[String]) -> Result<Columns, String>,
    ) -> Result<Self, Failure> {
        let file = if path == Path::new("-") { "standard input".into() } else { path.display().to_string() };
        let fault = |problem: String| Failure::Input { file: file.clone(), problem };
        let (start, rest) = decoded(path).map_err(|error| fault(error.to_string()))?;
        let header::Header { delimiter, rows, fields, columns } = header::find(&start, find).map_err(fault)?;
        let mut reader = header::reader(Box::new(io::Cursor::new(start).chain(rest)) as Box<dyn Read>, delimiter);
        reader.byte_records().take(rows).try_for_each(|row| row.map(drop)).map_err(|error| fault(error.to_string()))?;
        Ok(Self { columns, file, fields, delimiter, mark, reader })
    }

    /// Reads the rows. There must be `D` columns of coordinates.
    pub(crate) fn read<const D: usize>(&mut self) -> Result<Points<D>, Failure> {
        let fault = |problem: String| Failure::Input { file: self.file.clone(), problem };
        let columns = self.columns.axes.iter().chain(&self.columns.weight);
        let mut columns: Vec<(&Column, _)> =
            columns.map(|column| (column, NumberReader::new(self.mark, self.delimiter))).collect();
        let (mut points, mut record) = (Points::default(), csv::ByteRecord::new());
        while self.reader.read_byte_record(&mut record).map_err(|error| fault(error.to_string()))? {
            let line = record.position().map_or(0, csv::Position::line);
            if record.as_slice().trim_ascii().is_empty() {
                continue;
            } else if record.len() != self.fields {
                return Err(fault(format!(
                    "line {line} has {} fields, and the header has {}",
                    record.len(),
                    self.fields
                )));
            }
            // The coordinates, and then the weight.
            let mut numbers = [Number::Integer(1); 4];
            for (number, (column, reader)) in numbers.iter_mut().zip(&mut columns) {
                let text = String::from_utf8_lossy(&record[column.position]);
                *number = reader
                    .read(&text)
                    .map_err(|problem| fault(format!("line {line}, column {:?}: {problem}", column.name)))?;
            }
            points.push(std::array::from_fn(|axis| numbers[axis]), numbers[D]);
        }
        for (column, reader) in columns {
            reader.finish().map_err(|problem| fault(format!("column {:?}: {problem}", column.name)))?;
        }
        Ok(points)
    }
}

/// The start of a file and the rest of it, as UTF-8 if a byte-order mark says what they are.
fn decoded(path: &Path) -> io::Result<(Vec<u8>, impl Read + use<>)> {
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(std::fs::File::open(path)?) };
    let (mut start, mut rest) = (Vec::new(), encoding_rs_io::DecodeReaderBytes::new(source));
    rest.by_ref().take(HEADER_BYTES).read_to_end(&mut start)?;
    Ok((start, rest))
}
