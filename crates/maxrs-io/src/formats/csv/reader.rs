//! Parses chunks of whole rows on all threads.

use std::io::{self, Read};

use rayon::prelude::*;

use super::layout::{self, CsvLayout, DELIMITERS};
use super::plain_row::PlainRows;
use super::records::{Records, whole_rows};
use crate::cell::value::CellValue;
use crate::columns::{Column, Columns, Wanted};
use crate::error::{Fault, Remark};
use crate::formats::format::{Opened, RowSource};
use crate::rows::batch::{BatchSink, RowBatch};
use crate::rows::findings::Incident;
use crate::rows::parser::{RowParser, TableRow};
use crate::rows::rules::RowRules;
use crate::source::text::Bytes;

pub(crate) const CHUNK_BYTES: usize = 128 << 10;

/// Where the text comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// A file, which is parsed in chunks of this size.
    Text { chunk_bytes: usize },
    /// A workbook's sheet, written with commas. Each row ends at its last value.
    Sheet,
}

struct CsvRows {
    bytes: Bytes,
    layout: CsvLayout,
    dialect: Dialect,
}

pub(crate) fn open(
    head: &[u8],
    bytes: Bytes,
    wanted: &Wanted,
    dialect: Dialect,
) -> Result<Opened, Fault> {
    let delimiters = if dialect == Dialect::Sheet {
        &b","[..]
    } else {
        &DELIMITERS
    };
    let (layout, header, columns) = layout::find(head, delimiters, wanted)?;
    Ok(Opened {
        header,
        columns,
        rows: Box::new(CsvRows {
            bytes,
            layout,
            dialect,
        }),
    })
}

impl RowSource for CsvRows {
    fn read(
        self: Box<Self>,
        columns: &Columns,
        rules: &RowRules,
        take: &mut BatchSink<'_>,
    ) -> Result<Vec<String>, Fault> {
        let Self {
            mut bytes,
            layout,
            dialect,
        } = *self;
        io::copy(
            &mut bytes.by_ref().take(layout.start.0 as u64),
            &mut io::sink(),
        )?;
        let mut chunks = Chunks {
            bytes,
            rest: Vec::new(),
            delimiter: layout.delimiter,
            chunk_bytes: if let Dialect::Text { chunk_bytes } = dialect {
                chunk_bytes
            } else {
                CHUNK_BYTES
            },
            row_limit: rules.row_limit(),
            is_done: false,
        };
        let file = CsvFile {
            layout: &layout,
            columns,
            rules,
            is_ragged: dialect == Dialect::Sheet,
        };
        let at_once = if rules.memory.is_some() {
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
                    .map(|chunk| Ok(file.parse(&chunk?)?))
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
        Ok(layout.names)
    }

    fn delimiter(&self) -> u8 {
        self.layout.delimiter
    }

    fn noun(&self) -> &'static str {
        if self.dialect == Dialect::Sheet {
            "row"
        } else {
            "line"
        }
    }
}

struct Chunks {
    bytes: Bytes,
    /// What was read beyond the last whole row.
    rest: Vec<u8>,
    delimiter: u8,
    chunk_bytes: usize,
    row_limit: usize,
    is_done: bool,
}

impl Iterator for Chunks {
    type Item = Result<Vec<u8>, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        (!std::mem::replace(&mut self.is_done, true)).then_some(())?;
        let mut chunk = std::mem::take(&mut self.rest);
        while chunk.len() <= self.row_limit {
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
            text: format!(
                " is longer than the limit of {} MiB, or opens a quote that is not closed",
                self.row_limit >> 20
            ),
        }
        .into()))
    }
}

/// All that parsing a chunk needs to know.
struct CsvFile<'a> {
    layout: &'a CsvLayout,
    columns: &'a Columns,
    rules: &'a RowRules,
    /// Whether rows may have any number of fields.
    is_ragged: bool,
}

impl CsvFile<'_> {
    /// The rows of a chunk, and how many lines end in it.
    fn parse(&self, chunk: &[u8]) -> Result<(RowBatch, u64), Remark> {
        let Self { layout, rules, .. } = *self;
        let expected = layout.names.len();
        let mut records = Records::new(chunk, layout.delimiter);
        let mut parser = RowParser::new(self.columns, rules);
        let mut batch = RowBatch::new(parser.slots, chunk.len());
        let plain = PlainRows::new(layout, &parser).filter(|_| !rules.keeps_rows);
        loop {
            // The general way takes over for a row that is not plain, or that has anything to be
            // said about it.
            while let Some(length) = plain
                .as_ref()
                .and_then(|plain| plain.read(&chunk[records.at..], &mut parser.point))
                && parser.add_quietly(&mut batch)
            {
                (records.at, records.lines) = (records.at + length, records.lines + 1);
            }
            let Some(line) = records.advance().transpose()? else {
                break;
            };
            if records.fields.len() < expected {
                records.retry_without_quotes(expected);
            }
            if records.has_stray_quote {
                batch
                    .findings
                    .count(Incident::StrayQuote, || Remark::new(line, ""));
            } else if self.quotes_rows(&records) {
                batch
                    .findings
                    .count(Incident::RowsInQuotes, || Remark::new(line, ""));
            }
            let cell = |column: &Column| {
                records
                    .fields
                    .get(column.position)
                    .map_or(CellValue::MISSING, |it| CellValue::Text(it.text()))
            };
            let mut texts = |_| {
                records
                    .fields
                    .iter()
                    .take(expected)
                    .map(|it| it.text().into_owned())
                    .collect()
            };
            let row = TableRow { line, cell: &cell };
            match self
                .check_width(&records, line)
                .and_then(|()| parser.add(&row, &mut batch, &mut texts))
            {
                Ok(()) => {}
                Err(_) if records.width() == 0 => {}
                Err(fault) if records.is_comment && records.width() != expected => {
                    batch.findings.count(Incident::Comment, || fault);
                }
                Err(fault) => batch.skip(fault, rules)?,
            }
        }
        batch.findings.totals = totals_row(chunk, layout.delimiter, records.lines);
        Ok((batch, records.lines))
    }

    /// Whether a row has several lines, each with as many fields as a row.
    fn quotes_rows(&self, records: &Records<'_>) -> bool {
        let CsvLayout {
            delimiter, names, ..
        } = self.layout;
        let raw = records.raw();
        let is_like_row =
            |line: &[u8]| memchr::memchr_iter(*delimiter, line).count() + 1 == names.len();
        raw.contains(&b'\n') && raw.split(|&byte| byte == b'\n').all(is_like_row)
    }

    /// A stray or a lost delimiter shifts the values into other columns.
    fn check_width(&self, records: &Records<'_>, line: u64) -> Result<(), Remark> {
        let layout = self.layout;
        let found = records.fields.len();
        let expected = layout.names.len();
        let is_padded = || {
            found > expected
                && records.width() <= expected
                && (found == layout.usual_fields || layout.delimiter == b' ')
        };
        if found == expected || self.is_ragged || is_padded() {
            return Ok(());
        }
        let missing = self.columns.used().find(|column| column.position >= found);
        let missing = missing.map_or(String::new(), |column| {
            format!(", so column {:?} is missing", column.name)
        });
        Err(Remark::new(
            line,
            format!(" has {found} fields and not {expected}{missing}"),
        ))
    }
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
