//! The first rows of a file, as one delimiter splits them.

use super::records::Records;
use crate::cell::angle;
use crate::cell::number::is_number;
use crate::columns::{Header, SAMPLE_ROWS};
use crate::source::text::decoded;

/// Titles and comments may take up this many rows, blank ones aside.
pub(super) const MAX_ROWS_ABOVE: usize = 200;

pub(super) struct HeadRow {
    pub(super) cells: Vec<String>,
    /// How many there are with the blank ones at the end.
    pub(super) fields: usize,
    pub(super) text: String,
    pub(super) is_comment: bool,
    /// How many bytes and how many lines come before it, and before the next row.
    pub(super) start: (usize, u64),
    pub(super) end: (usize, u64),
}

impl HeadRow {
    /// How many of its cells are numbers or angles.
    pub(super) fn numbers(&self) -> usize {
        self.cells
            .iter()
            .filter(|cell| is_number(cell) || angle::read(cell).is_some())
            .count()
    }
}

pub(super) struct Head {
    pub(super) delimiter: u8,
    /// Those that are not blank.
    pub(super) rows: Vec<HeadRow>,
}

impl Head {
    pub(super) fn new(head: &[u8], delimiter: u8) -> Self {
        let mut records = Records::new(head, delimiter);
        let mut rows = Vec::new();
        while let (start, true) = (
            (records.at, records.lines),
            rows.len() < MAX_ROWS_ABOVE + SAMPLE_ROWS,
        ) && let Some(Ok(_)) = records.advance()
        {
            let fields = &records.fields[..records.width()];
            if !fields.is_empty() {
                rows.push(HeadRow {
                    cells: fields
                        .iter()
                        .map(|field| field.text().trim().to_owned())
                        .collect(),
                    fields: records.fields.len(),
                    text: decoded(records.raw()).into_owned(),
                    is_comment: records.starts_with_hash(),
                    start,
                    end: (records.at, records.lines),
                });
            }
        }
        Self { delimiter, rows }
    }

    /// The rows from this one on that are no comments.
    pub(super) fn data(&self, first: usize) -> impl Iterator<Item = &HeadRow> {
        self.rows
            .iter()
            .skip(first)
            .filter(|row| !row.is_comment)
            .take(SAMPLE_ROWS)
    }

    /// The median of some count over those.
    pub(super) fn usual(&self, first: usize, count: impl Fn(&HeadRow) -> usize) -> usize {
        let mut counts: Vec<_> = self.data(first).map(count).collect();
        counts.sort_unstable();
        counts.get(counts.len() / 2).copied().unwrap_or(0)
    }

    /// A row as names. It may be written as a comment, and where spaces part the cells, wider gaps
    /// may part names of several words.
    pub(super) fn names(&self, at: usize) -> Vec<String> {
        let row = &self.rows[at];
        let mut names = row.cells.clone();
        if row.is_comment {
            names[0] = names[0].trim_start_matches(['#', ' ']).into();
            if names[0].is_empty() && self.delimiter == b' ' && names.len() > 1 {
                names.remove(0);
            }
        }
        let width = self.data(at + 1).next().map_or(0, |next| next.cells.len());
        if self.delimiter == b' ' && names.len() > width {
            let parts = row
                .text
                .trim_start_matches('#')
                .split('\t')
                .flat_map(|part| part.split("  "));
            let spaced: Vec<_> = parts
                .map(str::trim)
                .filter(|name| !name.is_empty())
                .map(String::from)
                .collect();
            if spaced.len() == width {
                return spaced;
            }
        }
        names
    }

    /// Whether each row below this one starts with a label that has no name, as R writes them.
    pub(super) fn has_row_names(&self, at: usize) -> bool {
        let header = &self.rows[at];
        let is_labelled =
            |row: &HeadRow| row.cells.len() == header.fields + 1 && row.text.starts_with('"');
        header.text.starts_with('"')
            && self.data(at + 1).next().is_some_and(is_labelled)
            && self.data(at + 1).all(|row| row.fields == header.fields + 1)
    }

    /// These names above the rows from `first` on.
    pub(super) fn header(&self, names: Vec<String>, first: usize) -> Header {
        Header {
            names,
            sample: self.data(first).map(|row| row.cells.clone()).collect(),
            geometry: None,
        }
    }

    /// A row of words right above the first row with two numbers, if it is as wide.
    pub(super) fn words_above_numbers(&self) -> Option<usize> {
        let first = self
            .rows
            .iter()
            .position(|row| !row.is_comment && row.numbers() >= 2)?;
        let above = &self.rows[first.checked_sub(1)?];
        let data = &self.rows[first];
        let is_as_wide = above.cells.len() >= 2
            && (above.fields == data.fields || above.cells.len() == data.cells.len());
        (is_as_wide && !above.is_comment).then_some(first - 1)
    }
}
