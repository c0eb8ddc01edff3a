//! The covered rows as CSV.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::io::{self, Write};

use maxrs_io::{KeptRows, is_number};

use super::answer::ReportedAnswer;
use super::report::Report;

/// A spreadsheet may split a line at any of these, whichever the file was written with.
const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
/// A cell that starts with one of these is a formula to some spreadsheet.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// Writes the rows in the input's order. One that several results cover stands once for each.
pub(super) fn write(out: &mut dyn Write, rows: &KeptRows, report: &Report<'_>) -> io::Result<()> {
    let answers = &report.answers;
    let delimiter = char::from(rows.delimiter);
    let mut write_row = |cells: Vec<String>, added: [String; 2]| {
        let fields: Vec<_> = cells
            .into_iter()
            .chain(added.into_iter().take(1 + usize::from(report.has_rings)))
            .map(|cell| field(cell, delimiter))
            .collect();
        writeln!(out, "{}", fields.join(&delimiter.to_string()))
    };
    let unused = |name: &str| {
        let mut name = name.to_owned();
        while rows
            .names
            .iter()
            .any(|other| other.eq_ignore_ascii_case(&name))
        {
            name.insert_str(0, "result_");
        }
        name
    };
    write_row(rows.names.clone(), ["rank", "share"].map(unused))?;
    let mut passes: Vec<_> = answers.iter().map(ReportedAnswer::covered).collect();
    let mut next = |answer: usize| {
        passes[answer]
            .next()
            .map(|index| Ok::<_, io::Error>(Reverse((index?, answer))))
            .transpose()
    };
    let mut shares: Vec<_> = answers.iter().map(|answer| answer.shares.iter()).collect();
    let mut heads = BinaryHeap::new();
    let mut row_at = rows.reader()?;
    for answer in 0..answers.len() {
        heads.extend(next(answer)?);
    }
    while let Some(Reverse((index, answer))) = heads.pop() {
        let mut cells = row_at(index)?;
        cells.resize(rows.names.len(), String::new());
        let share = shares[answer].next().map_or(String::new(), f64::to_string);
        write_row(cells, [answers[answer].rank.to_string(), share])?;
        heads.extend(next(answer)?);
    }
    Ok(())
}

/// A cell that no spreadsheet runs as a formula, or splits so that a part is one.
fn field(mut cell: String, delimiter: char) -> String {
    let is_text = !is_number(&cell);
    if is_text
        && (cell.starts_with(['\t', '\r', '\n']) || cell.trim_start().starts_with(FORMULA_STARTS))
    {
        cell.insert(0, '\'');
    }
    if cell.contains([delimiter, '"', '\r', '\n']) || is_text && cell.contains(DELIMITERS) {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
}
