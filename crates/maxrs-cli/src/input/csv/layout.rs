//! Works out the delimiter, the header and the columns from the start of a file.

use super::records::{MAX_COLUMNS, Records};
use super::wkt;
use crate::input::columns::{Columns, Wanted, is_same_name};
use crate::input::number::is_number;
use crate::input::text::{HEAD_BYTES, quoted};

/// Those that can also be part of a number come last.
const DELIMITERS: [u8; 5] = *b"\t;|, ";
/// Titles and comments may take up this many rows, blank ones aside.
const MAX_ROWS_ABOVE: usize = 200;
/// So many rows of data show which columns are numeric.
const SAMPLE_ROWS: usize = 50;

pub(in crate::input) struct CsvLayout {
    pub(in crate::input) delimiter: u8,
    pub(in crate::input) names: Vec<String>,
    pub(in crate::input) columns: Columns,
    /// The columns that hold numbers.
    pub(in crate::input) numeric: Vec<String>,
    /// What the user should know about how the columns were found.
    pub(in crate::input) note: Option<String>,
    /// How many fields most rows have, with blank ones at their end.
    pub(super) usual_fields: usize,
    /// How many bytes and how many lines come before the data.
    pub(super) start: (usize, u64),
}

struct HeadRow {
    cells: Vec<String>,
    /// How many there are with the blank ones at the end.
    fields: usize,
    is_comment: bool,
    start: (usize, u64),
    end: (usize, u64),
}

/// The first rows that are not blank.
fn rows(head: &[u8], delimiter: u8) -> Vec<HeadRow> {
    let mut records = Records::new(head, delimiter);
    let mut rows = Vec::new();
    while let (start, true) = (
        (records.at, records.lines),
        rows.len() < MAX_ROWS_ABOVE + SAMPLE_ROWS,
    ) && let Some(Ok(_)) = records.advance()
    {
        let cells: Vec<_> = records.fields[..records.width()]
            .iter()
            .map(|field| field.text().trim().to_owned())
            .collect();
        if !cells.is_empty() {
            rows.push(HeadRow {
                cells,
                fields: records.fields.len(),
                is_comment: records.starts_with_hash(),
                start,
                end: (records.at, records.lines),
            });
        }
    }
    rows
}

impl HeadRow {
    /// A header may be written as a comment.
    fn names(&self, delimiter: u8) -> Vec<String> {
        let mut names = self.cells.clone();
        if self.is_comment {
            names[0] = names[0].trim_start_matches(['#', ' ']).into();
            if names[0].is_empty() && delimiter == b' ' && names.len() > 1 {
                names.remove(0);
            }
        }
        names
    }
}

pub(in crate::input) fn find(head: &[u8], wanted: Wanted<'_>) -> Result<CsvLayout, String> {
    let first_line = head
        .split(|byte| b"\r\n".contains(byte))
        .next()
        .unwrap_or_default();
    let delimiters = match first_line.strip_prefix(b"\"").unwrap_or(first_line) {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', stated, ..]
            if stated.is_ascii() && *stated != b'"' =>
        {
            &[*stated][..]
        }
        _ => &DELIMITERS[..],
    };
    if head.len() == HEAD_BYTES && first_line.len() == head.len() {
        return Err(
            "line 1 is longer than the limit of 1 MiB for the lines down to the header".into(),
        );
    }
    let found = delimiters
        .iter()
        .find_map(|&delimiter| with_header(&rows(head, delimiter), delimiter, wanted));
    let layout = found.map(Ok).or_else(|| {
        delimiters
            .iter()
            .find_map(|&delimiter| without_header(&rows(head, delimiter), delimiter, wanted))
    });
    let layout = layout.unwrap_or_else(|| Err(complaint(head, delimiters, wanted)))?;
    let is_repeated = |name: &&String| {
        layout
            .names
            .iter()
            .filter(|other| is_same_name(name, other))
            .count()
            > 1
    };
    let repeated = layout
        .columns
        .used()
        .map(|column| &column.name)
        .find(is_repeated);
    match repeated {
        Some(name) => Err(format!(
            "several columns are called {}; rename all but one",
            quoted(name)
        )),
        None if layout.names.len() > MAX_COLUMNS => Err(format!(
            "there are more columns than the limit of {MAX_COLUMNS}"
        )),
        None => Ok(layout),
    }
}

fn with_header(rows: &[HeadRow], delimiter: u8, wanted: Wanted<'_>) -> Option<CsvLayout> {
    let geometry = |row: &HeadRow| row.cells.iter().position(|cell| wkt::is_geometry(cell));
    let data_after = |at: usize| (at + 1..rows.len()).find(|&next| !rows[next].is_comment);
    let columns_at = |at: usize| {
        let row = rows.get(at)?;
        let next = data_after(at).map(|next| &rows[next]);
        // Only the first row of its width can be a header that its data has to vouch for.
        let is_first = geometry(row).is_none()
            && rows[..at]
                .iter()
                .all(|above| above.cells.len() < row.cells.len());
        let names = row.names(delimiter);
        let vouched = next.and_then(geometry);
        // Words make a header only if the data has as many columns.
        let is_prose = (row.is_comment || delimiter == b' ')
            && next.is_some_and(|next| !(next.cells.len()..=next.fields).contains(&names.len()));
        let columns = Columns::find(
            &names,
            wanted,
            vouched.filter(|&column| is_first && column < names.len()),
        );
        // Flags may name columns by number, and numbers are no header.
        columns
            .ok()
            .filter(|columns| !is_prose && !is_number(&columns.axes[0].name))
    };
    let first = (0..MAX_ROWS_ABOVE).find(|&at| columns_at(at).is_some())?;
    let at = data_after(first)
        .filter(|&next| rows[first].is_comment && columns_at(next).is_some())
        .unwrap_or(first);
    let data = data_after(at).unwrap_or(rows.len());
    let start = if rows[at].is_comment {
        rows[data - 1].end
    } else {
        rows[at].end
    };
    Some(layout(
        delimiter,
        rows[at].names(delimiter),
        columns_at(at)?,
        start,
        &rows[data..],
        wanted,
    ))
}

fn without_header(
    rows: &[HeadRow],
    delimiter: u8,
    wanted: Wanted<'_>,
) -> Option<Result<CsvLayout, String>> {
    let at = rows
        .iter()
        .position(|row| row.cells.iter().take(2).any(|cell| is_number(cell)) && !row.is_comment)?;
    let cells = &rows[at].cells;
    let width = usual(&rows[at..], |row| row.cells.len()).max(rows[at].cells.len().min(2));
    // Under a comma, `100,5 200,5` would have the number `5 200`.
    let is_coordinate =
        |cell: &String| is_number(cell) && !(delimiter == b',' && cell.contains(' '));
    // Words above the numbers may be a header whose names are unknown, perhaps without one for row
    // labels.
    let is_header = |row: &HeadRow| {
        !row.is_comment
            && row.cells.len() >= 2
            && (delimiter != b' ' || (width - 1..=width).contains(&row.cells.len()))
    };
    let is_by_number =
        matches!(wanted, Wanted::Flags(flags) if flags.x.as_deref().is_some_and(is_number));
    if cells.len() < 2
        || !cells[..2].iter().all(is_coordinate)
        || !is_by_number && rows[..at].last().is_some_and(is_header)
    {
        return None;
    }
    let names: Vec<_> = (1..=width).map(|number| number.to_string()).collect();
    let note = (at > 0).then(|| {
        format!(
            "there is no header above line {}, so the columns are taken by number",
            rows[at].start.1 + 1
        )
    });
    let columns = Columns::numbered(&names, wanted)
        .map_err(|problem| format!("there is no header, and {problem}"));
    Some(columns.map(|columns| CsvLayout {
        note,
        ..layout(
            delimiter,
            names,
            columns,
            rows[at].start,
            &rows[at..],
            wanted,
        )
    }))
}

/// The median of some count over the first rows.
fn usual(rows: &[HeadRow], count: impl Fn(&HeadRow) -> usize) -> usize {
    let mut counts: Vec<_> = rows
        .iter()
        .filter(|row| !row.is_comment)
        .take(SAMPLE_ROWS)
        .map(count)
        .collect();
    counts.sort_unstable();
    counts.get(counts.len() / 2).copied().unwrap_or(0)
}

fn layout(
    delimiter: u8,
    names: Vec<String>,
    mut columns: Columns,
    start: (usize, u64),
    data: &[HeadRow],
    wanted: Wanted<'_>,
) -> CsvLayout {
    let cells = |column: usize| {
        data.iter()
            .take(SAMPLE_ROWS)
            .filter_map(move |row| row.cells.get(column))
            .filter(|cell| !cell.is_empty())
    };
    if let Some(first) = cells(columns.axes[0].position)
        .next()
        .filter(|_| columns.is_wkt)
    {
        let axes = if let Wanted::Like(other) = wanted {
            other.axes.len()
        } else {
            wkt::coordinates(first).map_or(2, |it| it.len())
        };
        (columns.axes, columns.are_geographic) = (
            vec![columns.axes[0].clone(); axes],
            wkt::is_in_degrees(first),
        );
    }
    let is_numeric = |&column: &usize| {
        2 * cells(column).filter(|cell| is_number(cell)).count() > cells(column).count()
    };
    CsvLayout {
        delimiter,
        numeric: (0..names.len())
            .filter(is_numeric)
            .map(|column| names[column].clone())
            .collect(),
        names,
        columns,
        note: None,
        usual_fields: usual(data, |row| row.fields),
        start,
    }
}

/// What is wrong with the row that looks most like a header: the first that is as wide as the next.
fn complaint(head: &[u8], delimiters: &[u8], wanted: Wanted<'_>) -> String {
    let likely = |&delimiter: &u8| {
        let rows = rows(head, delimiter);
        let is_like_next = |pair: &&[HeadRow]| {
            !pair[0].is_comment
                && pair[0].cells.len() > 1
                && pair[0].cells.len() == pair[1].cells.len()
        };
        rows.windows(2)
            .find(is_like_next)
            .map(|pair| (pair[0].start.0, pair[0].names(delimiter)))
    };
    let header = delimiters
        .iter()
        .filter_map(likely)
        .min_by_key(|&(start, _)| start)
        .map(|(_, names)| names);
    match header.or_else(|| rows(head, b',').first().map(|row| row.names(b','))) {
        Some(names) => Columns::find(&names, wanted, None)
            .err()
            .unwrap_or_else(|| "no header was found".into()),
        None => "the file is empty".into(),
    }
}
