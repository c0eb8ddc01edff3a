//! Reads points from CSV.

mod columns;
mod number;
mod points;

use std::io::Read;
use std::path::Path;

pub(crate) use columns::{Column, Columns};
pub(crate) use number::Number;
pub(crate) use points::{Points, Query};

use crate::args::ColumnArgs;
use crate::failure::Failure;

/// A file whose header has been read.
pub(crate) struct Table {
    pub(crate) columns: Columns,
    file: String,
    reader: csv::Reader<Box<dyn Read>>,
}

impl Table {
    pub(crate) fn open(path: &Path, wanted: &ColumnArgs) -> Result<Self, Failure> {
        Self::open_with(path, |names| Columns::find(names, wanted))
    }

    /// Opens a file of positions in the same coordinates as another file's.
    pub(crate) fn open_like(path: &Path, other: &Columns) -> Result<Self, Failure> {
        Self::open_with(path, |names| other.find_again(names))
    }

    fn open_with(path: &Path, find: impl FnOnce(&[String]) -> Result<Columns, String>) -> Result<Self, Failure> {
        let is_piped = path == Path::new("-");
        let file = if is_piped { "standard input".into() } else { path.display().to_string() };
        let fault = |problem: String| Failure::Input { file: file.clone(), problem };
        let source: Box<dyn Read> = if is_piped {
            Box::new(std::io::stdin())
        } else {
            Box::new(std::fs::File::open(path).map_err(|error| fault(error.to_string()))?)
        };
        let mut reader = csv::Reader::from_reader(source);
        let header = reader.byte_headers().map_err(|error| fault(error.to_string()))?;
        let names: Vec<_> = header.iter().map(|name| String::from_utf8_lossy(name).trim().to_owned()).collect();
        Ok(Self { columns: find(&names).map_err(fault)?, file, reader })
    }

    /// Reads the rows. There must be at least `D` columns of coordinates.
    pub(crate) fn read<const D: usize>(&mut self) -> Result<Points<D>, Failure> {
        let fault = |problem: String| Failure::Input { file: self.file.clone(), problem };
        let (mut points, mut record) = (Points::default(), csv::ByteRecord::new());
        while self.reader.read_byte_record(&mut record).map_err(|error| fault(error.to_string()))? {
            let number = |column: &Column| {
                String::from_utf8_lossy(&record[column.position]).parse::<Number>().map_err(|problem| {
                    fault(format!(
                        "line {}, column {:?}: {problem}",
                        record.position().map_or(0, csv::Position::line),
                        column.name
                    ))
                })
            };
            let mut position = [Number::Integer(0); D];
            for (at, column) in position.iter_mut().zip(&self.columns.axes) {
                *at = number(column)?;
            }
            points.push(position, self.columns.weight.as_ref().map_or(Ok(Number::Integer(1)), number)?);
        }
        Ok(points)
    }
}
