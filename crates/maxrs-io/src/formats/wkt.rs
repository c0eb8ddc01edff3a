//! Reads a file that is nothing but geometries in WKT, each on one line or several.

use std::io::{BufReader, Read};

use super::format::{Opened, RowSource};
use crate::cell::value::CellValue;
use crate::columns::{self, Column, Columns, Header, Matching, Wanted};
use crate::crs::Crs;
use crate::error::{Fault, Remark};
use crate::geometry::is_geometry;
use crate::rows::batch::{BatchSink, RowBatch};
use crate::rows::parser::{RowParser, TableRow};
use crate::rows::rules::RowRules;
use crate::source::text::{Bytes, decoded};

const NAME: &str = "geometry";

struct WktRows(Bytes);

/// Whether a text starts with a geometry, and has commas only inside brackets. Without any commas
/// it is also a table of one column.
pub(crate) fn is_bare_wkt(head: &[u8]) -> bool {
    let mut depth = 0;
    let is_bare = |&byte: &u8| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth > 0 || !b",\t\"|".contains(&byte)
    };
    let tag = head.split(|&byte| byte == b'(').next().unwrap_or_default();
    is_geometry(&(decoded(tag).into_owned() + "()"))
        && head.contains(&b',')
        && head.iter().all(is_bare)
}

pub(crate) fn open(head: &[u8], bytes: Bytes, wanted: &Wanted) -> Result<Opened, Fault> {
    let start = decoded(head).trim_start().to_ascii_uppercase();
    let code = start
        .strip_prefix("SRID=")
        .and_then(|rest| rest.split(';').next()?.trim().parse().ok());
    let crs = code
        .filter(|&code| code > 0)
        .map_or_else(Crs::default, Crs::from_code);
    let header = Header {
        names: vec![NAME.into()],
        sample: Vec::new(),
        geometry: Some((0, crs)),
    };
    let columns = columns::find(&header, wanted, Matching::Evident)?;
    Ok(Opened {
        header,
        columns,
        rows: Box::new(WktRows(bytes)),
    })
}

impl RowSource for WktRows {
    fn read(
        self: Box<Self>,
        columns: &Columns,
        rules: &RowRules,
        take: &mut BatchSink<'_>,
    ) -> Result<Vec<String>, Fault> {
        let mut parser = RowParser::new(columns, rules);
        let mut batch = RowBatch::new(parser.slots, 0);
        let mut add = |text: &[u8], line: u64| {
            let text = decoded(text);
            let cell = |_: &Column| CellValue::Text(text.as_ref().into());
            if let Err(fault) = parser.add(&TableRow { line, cell: &cell }, &mut batch, &mut |_| {
                vec![text.to_string()]
            }) {
                batch.skip(fault, rules)?;
            }
            batch.pass_on_if_full(parser.slots, take)
        };
        let mut text = Vec::new();
        let [mut line, mut first_line] = [1; 2];
        let mut depth = 0;
        for byte in BufReader::new(self.0).bytes() {
            let byte = byte?;
            line += u64::from(byte == b'\n');
            depth += i64::from(byte == b'(') - i64::from(byte == b')');
            if text.is_empty() && (byte.is_ascii_whitespace() || byte == b';') {
                continue;
            } else if text.is_empty() {
                first_line = line;
            } else if text.len() >= rules.row_limit() {
                let problem = format!(
                    " starts a geometry that is longer than the limit of {} MiB",
                    rules.row_limit() >> 20
                );
                return Err(Remark::new(first_line, problem).into());
            }
            text.push(byte);
            let is_empty = text
                .rchunks(5)
                .next()
                .is_some_and(|end| end.eq_ignore_ascii_case(b"EMPTY"));
            if depth <= 0 && (byte == b')' || is_empty) {
                add(&std::mem::take(&mut text), first_line)?;
                depth = 0;
            }
        }
        if !text.is_empty() {
            add(&text, first_line)?;
        }
        take(batch)?;
        Ok(vec![NAME.into()])
    }
}
