//! Cuts JSON into its features or records without holding more than one, and keeps to the limits.

use std::io::{BufRead, BufReader, Read};

use serde_json::Value;

use crate::error::{Fault, Remark};
use crate::source::text::decoded;

const MAX_DEPTH: usize = 100;

/// Some JSON that is being collected.
#[derive(Default)]
struct JsonPiece {
    bytes: Vec<u8>,
    line: u64,
}

impl JsonPiece {
    fn finish(&mut self) -> Result<(Value, u64), Remark> {
        let value = serde_json::from_str(&decoded(&self.bytes));
        let text = |error: &serde_json::Error| {
            format!(
                " is not valid JSON: {}",
                error
                    .to_string()
                    .split(" at line")
                    .next()
                    .unwrap_or_default()
            )
        };
        self.bytes.clear();
        value
            .map(|value| (value, self.line))
            .map_err(|error| Remark {
                line: self.line + error.line().max(1) as u64 - 1,
                text: text(&error),
            })
    }
}

/// Gives `take` each member of the array called `list` or of an array at the top, and each value at
/// the top without those members, with its first line. It stops when `take` returns `false`.
pub(crate) fn split(
    bytes: impl Read,
    list: &str,
    row_limit: usize,
    mut take: impl FnMut(Value, u64) -> Result<bool, Fault>,
) -> Result<(), Fault> {
    let mut reader = BufReader::new(bytes);
    let mut outer = JsonPiece::default();
    let mut feature = JsonPiece::default();
    let mut line = 1;
    let mut depth = 0_usize;
    let mut list_depth = None;
    let mut in_string = false;
    let mut is_escaped = false;
    let mut previous = 0;
    let fault = |line: u64, text: &str| {
        Err(Remark {
            line,
            text: text.into(),
        }
        .into())
    };
    while let buffer @ [_, ..] = reader.fill_buf()? {
        for &byte in buffer {
            line += u64::from(byte == b'\r' || byte == b'\n' && previous != b'\r');
            previous = byte;
            let is_between = !in_string && (depth == 0 || list_depth == Some(depth));
            // 0x1e starts each text of a sequence (RFC 8142).
            if is_between
                && (byte.is_ascii_whitespace() || byte == if depth == 0 { 0x1e } else { b',' })
            {
                continue;
            } else if is_between && !matches!((byte, depth), (b'{', _) | (b'[', 0) | (b']', 1..)) {
                return fault(
                    line,
                    " has something that is not a GeoJSON object or a record",
                );
            }
            list_depth = list_depth.filter(|_| !(is_between && byte == b']'));
            let piece = if list_depth.is_some() {
                &mut feature
            } else {
                &mut outer
            };
            if piece.bytes.is_empty() {
                piece.line = line;
            } else if piece.bytes.len() >= row_limit {
                return fault(
                    piece.line,
                    &format!(
                        " starts a feature that is longer than the limit of {} MiB",
                        row_limit >> 20
                    ),
                );
            }
            piece.bytes.push(byte);
            match byte {
                _ if is_escaped => is_escaped = false,
                b'\\' if in_string => is_escaped = true,
                b'"' => in_string = !in_string,
                _ if in_string => {}
                b'{' | b'[' if depth == MAX_DEPTH => {
                    return fault(line, " is nested deeper than the limit of 100 levels");
                }
                b'{' | b'[' => {
                    depth += 1;
                    if byte == b'['
                        && list_depth.is_none()
                        && (depth == 1 || depth == 2 && opens_list(&outer.bytes, list))
                    {
                        list_depth = Some(depth);
                    }
                }
                b'}' | b']' => {
                    depth -= 1;
                    if depth == list_depth.unwrap_or(0) {
                        let (value, line) = piece.finish()?;
                        if !take(value, line)? {
                            return Ok(());
                        }
                    }
                }
                _ => {}
            }
        }
        let count = buffer.len();
        reader.consume(count);
    }
    if depth > 0 {
        fault(line, " ends the file in the middle of the JSON")
    } else {
        Ok(())
    }
}

fn opens_list(text: &[u8], list: &str) -> bool {
    let key = text[..text.len() - 1]
        .trim_ascii_end()
        .strip_suffix(b":")
        .map(<[u8]>::trim_ascii_end);
    key.is_some_and(|key| key.ends_with(format!("\"{list}\"").as_bytes()))
}
