//! Splits text into rows and fields.

use std::borrow::Cow;

use crate::error::Remark;
use crate::source::text::decoded;

/// Far more than a spreadsheet has. A row keeps one field beyond it, to show that it has more.
pub(crate) const MAX_COLUMNS: usize = 20_000;

#[derive(Clone, Copy)]
pub(crate) struct CsvField<'a> {
    /// Without the quotes around it, and with those inside still doubled.
    pub(crate) bytes: &'a [u8],
    is_quoted: bool,
}

impl<'a> CsvField<'a> {
    pub(crate) fn text(&self) -> Cow<'a, str> {
        let text = decoded(self.bytes);
        if self.is_quoted && self.bytes.contains(&b'"') {
            text.replace("\"\"", "\"").into()
        } else {
            text
        }
    }

    /// DOS ends a file with 0x1a.
    pub(crate) fn is_blank(&self) -> bool {
        self.bytes
            .iter()
            .all(|byte| byte.is_ascii_whitespace() || *byte == 0x1a)
    }
}

pub(crate) struct Records<'a> {
    text: &'a [u8],
    /// A space stands for any run of spaces and tabs.
    delimiter: u8,
    /// Where the next row starts, and how many lines end before it.
    pub(crate) at: usize,
    pub(crate) lines: u64,
    /// Whether the current row starts with `#` and a space. Quotes are then only text.
    pub(crate) is_comment: bool,
    /// Whether a quote in it was taken as text, because it would have swallowed other fields.
    pub(crate) has_stray_quote: bool,
    /// Whether more text could change how it was split.
    is_open_ended: bool,
    /// Whether quotes are only text in it.
    is_literal: bool,
    start: usize,
    /// The current row.
    pub(crate) fields: Vec<CsvField<'a>>,
}

impl<'a> Records<'a> {
    pub(crate) fn new(text: &'a [u8], delimiter: u8) -> Self {
        Self {
            text,
            delimiter,
            at: 0,
            lines: 0,
            is_comment: false,
            has_stray_quote: false,
            is_open_ended: false,
            is_literal: false,
            start: 0,
            fields: Vec::new(),
        }
    }

    /// Moves to the next row, and returns its first line.
    #[inline]
    pub(crate) fn advance(&mut self) -> Option<Result<u64, Remark>> {
        (self.at < self.text.len()).then_some(())?;
        self.is_comment = matches!(
            self.text[self.at..],
            [b'#'] | [b'#', b' ' | b'\n' | b'\r', ..]
        );
        (self.start, self.is_literal) = (self.at, self.is_comment);
        (self.has_stray_quote, self.is_open_ended) = (false, false);
        self.split()
    }

    /// The current row's text.
    pub(crate) fn raw(&self) -> &'a [u8] {
        self.text[self.start..self.at].trim_ascii_end()
    }

    /// Splits a tab-separated line again without regard to quotes, if only that gives it so many
    /// fields. Many programs write such files and never quote.
    pub(crate) fn retry_without_quotes(&mut self, fields: usize) {
        let line = &self.text[self.start..self.at];
        if self.delimiter == b'\t'
            && count_tabs(line) + 1 == fields
            && line_length(line) >= self.raw().len()
        {
            self.lines -= u64::from(line_length(line) < line.len());
            (self.at, self.is_literal, self.has_stray_quote) = (self.start, true, true);
            self.split();
        }
    }

    #[inline]
    fn split(&mut self) -> Option<Result<u64, Remark>> {
        let line = self.lines + 1;
        self.fields.clear();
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
        if text.get(start) == Some(&b'"') && !self.is_literal && !self.is_stray(start + 1) {
            let Some(close) = closing_quote(text, start + 1) else {
                self.at = text.len();
                return None;
            };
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

    /// Whether the quote before this place is text in a tab-separated file. It is if the field
    /// would go on over a line's worth of tabs, or would run over lines and not end properly.
    fn is_stray(&mut self, from: usize) -> bool {
        if self.delimiter != b'\t' {
            return false;
        }
        let text = self.text;
        let close = closing_quote(text, from);
        let inside = &text[from..close.unwrap_or(text.len())];
        let own_line = line_length(inside);
        if close.is_some() && own_line == inside.len() {
            return false;
        }
        let tabs = count_tabs(&text[self.start..from + own_line]).max(1);
        let holds_a_row =
            own_line < inside.len() && memchr::memchr_iter(b'\t', inside).nth(tabs - 1).is_some();
        let after = close.and_then(|close| text[close + 1..].iter().find(|&&byte| byte != b' '));
        self.is_open_ended |= !holds_a_row && after.is_none();
        let is_stray =
            holds_a_row || close.is_none() || after.is_some_and(|byte| !b"\t\r\n".contains(byte));
        self.has_stray_quote |= is_stray;
        is_stray
    }

    /// How many fields the row has, without blank ones at its end.
    pub(crate) fn width(&self) -> usize {
        self.fields
            .iter()
            .rposition(|field| !field.is_blank())
            .map_or(0, |last| last + 1)
    }

    /// Whether the row starts with a `#` that is not part of a value such as `#1` or `#N/A`.
    pub(crate) fn starts_with_hash(&self) -> bool {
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

fn closing_quote(text: &[u8], mut from: usize) -> Option<usize> {
    while let Some(found) = memchr::memchr(b'"', &text[from..]) {
        if text.get(from + found + 1) != Some(&b'"') {
            return Some(from + found);
        }
        from += found + 2;
    }
    None
}

fn line_length(text: &[u8]) -> usize {
    memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())
}

fn count_tabs(text: &[u8]) -> usize {
    memchr::memchr_iter(b'\t', text).count()
}

/// How many bytes at the start of `text` are whole rows, whatever follows it.
pub(crate) fn whole_rows(text: &[u8], delimiter: u8) -> usize {
    if memchr::memchr(b'"', text).is_none() {
        // A carriage return at the very end may be half of a pair.
        return memchr::memrchr2(b'\n', b'\r', text.strip_suffix(b"\r").unwrap_or(text))
            .map_or(0, |end| end + 1);
    }
    let mut records = Records::new(text, delimiter);
    let mut whole = 0;
    while let Some(row) = records
        .advance()
        .filter(|_| records.at < text.len() && !records.is_open_ended)
    {
        // A broken row is passed on with what shows that it is.
        whole = if row.is_ok() {
            records.at
        } else {
            return text.len();
        };
    }
    whole
}
