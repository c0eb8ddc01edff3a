//! Splits text into rows and fields.

use crate::input::batch::Remark;
use crate::input::text::decoded;

/// Far more than a spreadsheet has. A row keeps one field beyond it, to show that it has more.
pub(super) const MAX_COLUMNS: usize = 20_000;

#[derive(Clone, Copy)]
pub(super) struct CsvField<'a> {
    /// Without the quotes around it, and with those inside still doubled.
    pub(super) bytes: &'a [u8],
    is_quoted: bool,
}

impl CsvField<'_> {
    pub(super) fn text(&self) -> String {
        let text = decoded(self.bytes);
        if self.is_quoted {
            text.replace("\"\"", "\"")
        } else {
            text.into_owned()
        }
    }

    /// DOS ends a file with 0x1a.
    pub(super) fn is_blank(&self) -> bool {
        self.bytes
            .iter()
            .all(|byte| byte.is_ascii_whitespace() || *byte == 0x1a)
    }
}

pub(super) struct Records<'a> {
    text: &'a [u8],
    /// A space stands for any run of spaces and tabs.
    delimiter: u8,
    /// Where the next row starts, and how many lines end before it.
    pub(super) at: usize,
    pub(super) lines: u64,
    /// Whether the current row starts with `#` and a space. Quotes are then only text.
    pub(super) is_comment: bool,
    /// The current row.
    pub(super) fields: Vec<CsvField<'a>>,
}

impl<'a> Records<'a> {
    pub(super) fn new(text: &'a [u8], delimiter: u8) -> Self {
        Self {
            text,
            delimiter,
            at: 0,
            lines: 0,
            is_comment: false,
            fields: Vec::new(),
        }
    }

    /// Moves to the next row, and returns its first line.
    #[inline]
    pub(super) fn advance(&mut self) -> Option<Result<u64, Remark>> {
        let line = (self.at < self.text.len()).then_some(self.lines + 1)?;
        self.fields.clear();
        self.is_comment = matches!(
            self.text[self.at..],
            [b'#'] | [b'#', b' ' | b'\n' | b'\r', ..]
        );
        loop {
            let Some(field) = self.field() else {
                return Some(Err(Remark {
                    line,
                    text: " opens a quote that is not properly closed".into(),
                }));
            };
            if self.fields.len() <= MAX_COLUMNS {
                self.fields.push(field);
            }
            match self.text.get(self.at) {
                None => return Some(Ok(line)),
                Some(b'\n' | b'\r') => {
                    self.at += 1 + usize::from(self.text[self.at..].starts_with(b"\r\n"));
                    self.lines += 1;
                    return Some(Ok(line));
                }
                Some(_) => self.at += 1,
            }
        }
    }

    /// Reads up to a delimiter or the end of a line.
    #[inline]
    fn field(&mut self) -> Option<CsvField<'a>> {
        let text = self.text;
        let delimiter = self.delimiter;
        let alias = if delimiter == b' ' { b'\t' } else { delimiter };
        let is_padding = |byte: u8| byte == b' ' || byte == b'\t' && delimiter != b'\t';
        let is_end =
            |byte: u8| (byte == delimiter) | (byte == alias) | (byte == b'\n') | (byte == b'\r');
        let find = |from: usize, is_it: &dyn Fn(u8) -> bool| {
            from + text[from..]
                .iter()
                .take_while(|&&byte| !is_it(byte))
                .count()
        };
        let mut start = self.at;
        while text.get(start).is_some_and(|&byte| is_padding(byte)) {
            start += 1;
        }
        let mut from = start;
        if text.get(start) == Some(&b'"') && !self.is_comment {
            let close = self.closing_quote(start + 1)?;
            let bytes = &text[start + 1..close];
            let breaks = bytes
                .iter()
                .enumerate()
                .filter(|&(at, &byte)| {
                    byte == b'\n' || byte == b'\r' && bytes.get(at + 1) != Some(&b'\n')
                })
                .count();
            from = if delimiter == b' ' {
                close + 1
            } else {
                find(close + 1, &|byte| !is_padding(byte))
            };
            self.at = from;
            if text.get(from).is_none_or(|&byte| is_end(byte)) {
                self.lines += breaks as u64;
                return Some(CsvField {
                    bytes,
                    is_quoted: true,
                });
            } else if breaks > 0 {
                // A stray quote must not swallow the rows up to the next one.
                return None;
            }
        }
        self.at = from
            + text[from..]
                .iter()
                .position(|&byte| is_end(byte))
                .unwrap_or(text.len() - from);
        Some(CsvField {
            bytes: &text[start..self.at],
            is_quoted: false,
        })
    }

    fn closing_quote(&mut self, mut from: usize) -> Option<usize> {
        while let Some(found) = memchr::memchr(b'"', &self.text[from..]) {
            if self.text.get(from + found + 1) != Some(&b'"') {
                return Some(from + found);
            }
            from += found + 2;
        }
        self.at = self.text.len();
        None
    }

    /// How many fields the row has, without blank ones at its end.
    pub(super) fn width(&self) -> usize {
        self.fields
            .iter()
            .rposition(|field| !field.is_blank())
            .map_or(0, |last| last + 1)
    }

    /// Whether the row starts with a `#` that is not part of a value such as `#1` or `#N/A`.
    pub(super) fn starts_with_hash(&self) -> bool {
        const ERRORS: [&[u8]; 7] = [
            b"#N/A", b"#DIV/", b"#VALUE", b"#REF!", b"#NAME?", b"#NUM!", b"#NULL!",
        ];
        let is_value = |bytes: &[u8]| {
            bytes.get(1).is_some_and(u8::is_ascii_digit)
                || ERRORS.iter().any(|it| bytes.starts_with(it))
        };
        self.fields.first().is_some_and(|field| {
            !field.is_quoted && field.bytes.starts_with(b"#") && !is_value(field.bytes)
        })
    }
}

/// How many bytes at the start of `text` are whole rows, whatever follows it.
pub(super) fn whole_rows(text: &[u8], delimiter: u8) -> usize {
    if memchr::memchr(b'"', text).is_none() {
        // A carriage return at the very end may be half of a pair.
        return memchr::memrchr2(b'\n', b'\r', text.strip_suffix(b"\r").unwrap_or(text))
            .map_or(0, |end| end + 1);
    }
    let mut records = Records::new(text, delimiter);
    let mut whole = 0;
    while let Some(row) = records.advance().filter(|_| records.at < text.len()) {
        // A broken row is passed on with what shows that it is.
        whole = if row.is_ok() {
            records.at
        } else {
            return text.len();
        };
    }
    whole
}
