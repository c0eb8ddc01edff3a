//! Parses chunks of whole rows on all threads.

use std::io::{self, Read};

use rayon::prelude::*;

use super::layout::CsvLayout;
use super::plain_row::PlainRows;
use super::records::{Records, whole_rows};
use super::wkt;
use crate::input::batch::{Remark, RowBatch, RowRules, Values, unreadable};
use crate::input::fault::Fault;
use crate::input::number::{self, Clue, Mark, ParsedNumber};
use crate::input::rows;
use crate::input::text::{Bytes, MAX_ROW_BYTES};

pub(in crate::input) const CHUNK_BYTES: usize = 128 << 10;

/// Gives `take` the batches in order.
pub(in crate::input) fn read(
    mut bytes: Bytes,
    layout: &CsvLayout,
    rules: &RowRules,
    chunk_bytes: usize,
    mut take: impl FnMut(RowBatch) -> Result<(), Fault>,
) -> Result<(), Fault> {
    io::copy(
        &mut bytes.by_ref().take(layout.start.0 as u64),
        &mut io::sink(),
    )?;
    let mut chunks = Chunks {
        bytes,
        rest: Vec::new(),
        delimiter: layout.delimiter,
        chunk_bytes,
        is_done: false,
    };
    let at_once = if rules.is_on_disk {
        2
    } else {
        8 * rayon::current_num_threads()
    };
    let mut group = Vec::from_iter(chunks.by_ref().take(at_once));
    let mut lines = layout.start.1;
    while !group.is_empty() {
        let parse_all = || {
            group
                .into_par_iter()
                .map(|chunk| Ok(parse(&chunk?, layout, rules)?))
                .collect::<Vec<Result<_, Fault>>>()
        };
        let batches;
        (group, batches) = rayon::join(|| chunks.by_ref().take(at_once).collect(), parse_all);
        for outcome in batches {
            let (mut batch, own_lines) = outcome.map_err(|fault| fault.shifted(lines))?;
            batch.shift(lines);
            lines += own_lines;
            take(batch)?;
        }
    }
    Ok(())
}

struct Chunks {
    bytes: Bytes,
    /// What was read beyond the last whole row.
    rest: Vec<u8>,
    delimiter: u8,
    chunk_bytes: usize,
    is_done: bool,
}

impl Iterator for Chunks {
    type Item = Result<Vec<u8>, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        (!std::mem::replace(&mut self.is_done, true)).then_some(())?;
        let mut chunk = std::mem::take(&mut self.rest);
        while chunk.len() <= MAX_ROW_BYTES {
            let wanted = self.chunk_bytes.max(chunk.len() / 2);
            chunk.reserve_exact(wanted);
            match self
                .bytes
                .by_ref()
                .take(wanted as u64)
                .read_to_end(&mut chunk)
            {
                Err(error) => return Some(Err(error.into())),
                Ok(count) if count < wanted => return Some(Ok(chunk)),
                Ok(_) => {}
            }
            if let whole @ 1.. = whole_rows(&chunk, self.delimiter) {
                (self.rest, self.is_done) = (chunk.split_off(whole), false);
                return Some(Ok(chunk));
            }
        }
        Some(Err(Remark {
            line: 1,
            text: " is longer than the limit of 4 MiB, or opens a quote that is not closed".into(),
        }
        .into()))
    }
}

/// The rows of a chunk, and how many lines end in it.
fn parse(chunk: &[u8], layout: &CsvLayout, rules: &RowRules) -> Result<(RowBatch, u64), Remark> {
    let mut records = Records::new(chunk, layout.delimiter);
    let mut batch = RowBatch {
        values: Values::for_text(chunk.len()),
        ..RowBatch::default()
    };
    let plain = PlainRows::new(layout, rules.mark).filter(|_| !rules.keeps_rows);
    let mut row = [(ParsedNumber::Decimal(0, 0), Clue::None); 4];
    let axes = layout.columns.axes.len();
    let count = layout.columns.used().count();
    loop {
        // The general way takes over for a row that is not plain, or that has anything to be said
        // about it.
        while let Some(length) = plain
            .as_ref()
            .and_then(|plain| plain.read(&chunk[records.at..], &mut row))
            && batch.push_quietly(&row[..count], axes, rules)
        {
            (records.at, records.lines) = (records.at + length, records.lines + 1);
        }
        let Some(line) = records.advance().transpose()? else {
            break;
        };
        match parse_row(&records, line, layout, rules, &mut batch) {
            Ok(()) if rules.keeps_rows => rows::encode(
                &mut batch.rows,
                records
                    .fields
                    .iter()
                    .take(layout.names.len())
                    .map(|field| field.text()),
            ),
            Ok(()) => {}
            Err(_) if records.width() == 0 => {}
            Err(_) if records.is_comment && records.width() != layout.names.len() => {
                batch.comments += 1
            }
            Err(fault) => batch.skip(fault, rules)?,
        }
    }
    batch.totals = totals_row(chunk, layout.delimiter, records.lines);
    Ok((batch, records.lines))
}

/// A remark on a chunk's last row, if it looks like the sums under a table.
fn totals_row(chunk: &[u8], delimiter: u8, lines: u64) -> Option<Remark> {
    let rows = chunk.trim_ascii_end();
    let last = &rows[memchr::memrchr2(b'\n', b'\r', rows).map_or(0, |end| end + 1)..];
    let mut after = Records::new(&chunk[rows.len() - last.len()..], delimiter);
    after.advance()?.ok()?;
    let mut labels = after
        .fields
        .iter()
        .map(|field| field.text().trim().trim_end_matches(':').to_lowercase());
    let label = labels.find(|label| {
        ["total", "totals", "grand total", "sum", "summe", "gesamt"].contains(&&**label)
    })?;
    while after.advance().is_some() {}
    Some(Remark {
        line: lines + 1 - after.lines.min(lines),
        text: format!(" says {label:?}; if it holds sums, it must not be read as a point"),
    })
}

#[inline]
fn parse_row(
    records: &Records<'_>,
    line: u64,
    layout: &CsvLayout,
    rules: &RowRules,
    batch: &mut RowBatch,
) -> Result<(), Remark> {
    let fields = &records.fields;
    let columns = &layout.columns;
    let expected = layout.names.len();
    // A stray or a lost delimiter shifts the values into other columns.
    let is_padded = || {
        fields.len() > expected
            && records.width() <= expected
            && (fields.len() == layout.usual_fields || layout.delimiter == b' ')
    };
    if fields.len() != expected && !is_padded() {
        let missing = columns
            .used()
            .find(|column| column.position >= fields.len());
        let missing = missing.map_or(String::new(), |column| {
            format!(", so column {:?} is missing", column.name)
        });
        return Err(Remark {
            line,
            text: format!(" has {} fields and not {expected}{missing}", fields.len()),
        });
    }
    let remark = |at: usize, problem: &str| {
        let column = columns.used().nth(at).unwrap_or(&columns.axes[0]);
        Remark::on(line, &column.name, &fields[column.position].text(), problem)
    };
    let mut row = [(ParsedNumber::Decimal(0, 0), Clue::None); 4];
    let axes = columns.axes.len();
    let mut count = 0;
    if columns.is_wkt {
        let coordinates = wkt::coordinates(&fields[columns.axes[0].position].text())
            .map_err(|problem| remark(0, problem))?;
        while count < axes {
            let number = coordinates.get(count).and_then(|text| text.parse().ok());
            row[count].0 = number.ok_or_else(|| {
                remark(
                    0,
                    " lacks a coordinate, or has one that is not a finite number",
                )
            })?;
            count += 1;
        }
    }
    for column in columns.axes[count..].iter().chain(&columns.weight) {
        let field = &fields[column.position];
        row[count] = number::read(field.bytes, rules.mark)
            .ok_or_else(|| remark(count, problem(&field.text(), rules.mark)))?;
        count += 1;
    }
    batch.push(&row[..count], axes, rules, remark)
}

fn problem(text: &str, mark: Option<Mark>) -> &'static str {
    if mark.is_some() && number::is_number(text) {
        " does not have the mark that --decimal names"
    } else {
        unreadable(text)
    }
}
