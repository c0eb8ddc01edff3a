//! Reads points from CSV.

mod columns;
mod number;
mod points;

use std::io::Read;
use std::path::Path;

pub(crate) use columns::Columns;
pub(crate) use number::Number;
pub(crate) use points::{Points, Query};

use crate::args::ColumnArgs;
use crate::failure::Failure;

/// The points of a file, and the columns that they came from.
pub(crate) struct Table {
    pub(crate) columns: Columns,
    pub(crate) points: Points,
}

pub(crate) fn read(path: &Path, wanted: &ColumnArgs) -> Result<Table, Failure> {
    let (file, table) = if path == Path::new("-") {
        ("standard input".into(), read_csv(std::io::stdin().lock(), wanted))
    } else {
        let opened = std::fs::File::open(path).map_err(|error| error.to_string());
        (path.display().to_string(), opened.and_then(|file| read_csv(file, wanted)))
    };
    table.map_err(|problem| Failure::Input { file, problem })
}

fn read_csv(source: impl Read, wanted: &ColumnArgs) -> Result<Table, String> {
    let mut reader = csv::ReaderBuilder::new().from_reader(source);
    let header = reader.byte_headers().map_err(|error| error.to_string())?;
    let names: Vec<_> =
        header.iter().map(|name| String::from_utf8_lossy(name).trim().to_owned()).collect();
    let columns = Columns::find(&names, wanted)?;
    let (mut points, mut record) = (Points::default(), csv::ByteRecord::new());
    while reader.read_byte_record(&mut record).map_err(|error| error.to_string())? {
        let number = |column: &columns::Column| {
            String::from_utf8_lossy(&record[column.position]).parse::<Number>().map_err(|problem| {
                format!(
                    "line {}, column \"{}\": {problem}",
                    record.position().map_or(0, csv::Position::line),
                    column.name
                )
            })
        };
        let weight = columns.weight.as_ref().map_or(Ok(Number::Integer(1)), number)?;
        points.push([number(&columns.x)?, number(&columns.y)?], weight);
    }
    Ok(Table { columns, points })
}
