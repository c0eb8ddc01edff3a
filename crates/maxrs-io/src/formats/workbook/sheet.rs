//! Writes a sheet as CSV, with a line for each row.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Seek, Write};

use calamine::{Data, Reader, Sheets};

use crate::cell::number::{self, Clue};
use crate::error::Fault;
use crate::source::limit::UnpackLimit;

/// The rows and the columns that Excel allows.
const MAX_SIZE: (u32, u32) = (1 << 20, 1 << 14);

pub(super) type Workbook = Sheets<BufReader<File>>;

pub(super) fn damaged(error: impl std::fmt::Display) -> Fault {
    format!("the spreadsheet cannot be read: {error}").into()
}

/// A temporary file with the sheet's values, from its start.
pub(super) fn to_csv(
    workbook: &mut Workbook,
    sheet: &str,
    limit: &UnpackLimit,
) -> Result<File, Fault> {
    let file = tempfile::tempfile().map_err(Fault::Temporary)?;
    let mut out = SheetWriter {
        file: BufWriter::new(file),
        place: (0, 0),
        has_cell: false,
        bytes: 0,
        limit,
    };
    match workbook {
        Sheets::Xlsx(workbook) => {
            let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                out.add(cell.get_position(), &cell.get_value().clone().into())?;
            }
        }
        Sheets::Xlsb(workbook) => {
            let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                out.add(cell.get_position(), &cell.get_value().clone().into())?;
            }
        }
        _ => {
            let range = workbook.worksheet_range(sheet).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                out.add((top + row as u32, left + column as u32), value)?;
            }
        }
    }
    let rewound = out
        .file
        .into_inner()
        .map_err(io::Error::from)
        .and_then(|mut file| file.rewind().map(|()| file));
    rewound.map_err(Fault::Temporary)
}

struct SheetWriter<'a> {
    file: BufWriter<File>,
    /// The row and the column at which the text ends, and whether a value stands there.
    place: (u32, u32),
    has_cell: bool,
    bytes: u64,
    limit: &'a UnpackLimit,
}

impl SheetWriter<'_> {
    fn add(&mut self, place: (u32, u32), value: &Data) -> Result<(), Fault> {
        if *value == Data::Empty {
            return Ok(());
        } else if self.has_cell && place <= self.place
            || place.0 >= MAX_SIZE.0
            || place.1 >= MAX_SIZE.1
        {
            return Err(damaged("its cells are out of order"));
        }
        let lines = place.0 - self.place.0;
        let commas = place.1 - if lines > 0 { 0 } else { self.place.1 };
        let text = "\n".repeat(lines as usize) + &",".repeat(commas as usize) + &text_of(value);
        (self.place, self.has_cell) = (place, true);
        // Cells may all refer to one long text.
        self.bytes += text.len() as u64;
        self.limit.check(self.bytes)?;
        self.file
            .write_all(text.as_bytes())
            .map_err(Fault::Temporary)
    }
}

fn text_of(value: &Data) -> String {
    match value {
        Data::Float(value) => {
            // One more zero shows that the point does not set off thousands.
            let text = value.to_string();
            let is_doubtful = matches!(
                number::read(text.as_bytes(), None),
                Some((_, Clue::Doubtful(_)))
            );
            if is_doubtful { text + "0" } else { text }
        }
        Data::DateTime(moment) if moment.is_datetime() => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            let time = format!(" {hour:02}:{minute:02}:{second:02}");
            format!(
                "{year}-{month:02}-{day:02}{}",
                if time == " 00:00:00" { "" } else { &time }
            )
        }
        // A break inside a cell would put the lines out of step with the rows.
        Data::String(text) => format!(
            "\"{}\"",
            text.replace('"', "\"\"").replace(['\r', '\n'], " ")
        ),
        _ => value.to_string(),
    }
}
