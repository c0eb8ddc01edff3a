//! The covered rows as CSV.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::io::{self, Write};

use super::ReportedAnswer;
use crate::input::{Rows, is_number};

/// Writes the rows in the input's order. One that several results cover stands once for each.
pub(super) fn write(
    out: &mut dyn Write,
    rows: &Rows,
    answers: &mut [ReportedAnswer],
) -> io::Result<()> {
    let mut writer = csv::WriterBuilder::new()
        .delimiter(rows.delimiter)
        .from_writer(out);
    let mut rank_name = "rank".to_owned();
    while rows
        .names
        .iter()
        .any(|name| name.eq_ignore_ascii_case(&rank_name))
    {
        rank_name.insert_str(0, "result_");
    }
    writer.write_record(rows.names.iter().cloned().chain([rank_name]).map(defused))?;
    let count = answers.len();
    let mut next = |answer: usize| {
        answers[answer]
            .covered
            .next()
            .map(|index| index.map(|index| Reverse((index, answer))))
            .transpose()
    };
    let mut heads = BinaryHeap::new();
    let mut row_at = rows.reader()?;
    for answer in 0..count {
        heads.extend(next(answer)?);
    }
    while let Some(Reverse((index, answer))) = heads.pop() {
        let mut cells = row_at(index)?;
        cells.resize(rows.names.len(), String::new());
        writer.write_record(
            cells
                .into_iter()
                .map(defused)
                .chain([(answer + 1).to_string()]),
        )?;
        heads.extend(next(answer)?);
    }
    writer.flush()
}

/// A spreadsheet would run such a cell as a formula.
fn defused(cell: String) -> String {
    if cell.trim_start().starts_with(['=', '+', '-', '@']) && !is_number(&cell) {
        format!("'{cell}")
    } else {
        cell
    }
}
