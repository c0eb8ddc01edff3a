//! From a file's bytes to text: UTF-8, UTF-16 and Windows-1252.
//!
//! Delimiters and digits are the same bytes in UTF-8 and in Windows-1252, so those two are told
//! apart only in the fields that are shown as text.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

pub(crate) type Bytes = Box<dyn Read + Send>;

/// The most bytes in a row of CSV or in a GeoJSON feature, unless lines and polygons are taken.
pub(crate) const MAX_ROW_BYTES: usize = 4 << 20;
/// The layout of a file is worked out from this many bytes.
pub(crate) const HEAD_BYTES: usize = 1 << 20;

/// The first `count` bytes, and all of them.
pub(crate) fn peek(mut bytes: Bytes, count: usize) -> io::Result<(Vec<u8>, Bytes)> {
    let mut start = Vec::new();
    bytes.by_ref().take(count as u64).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(bytes))))
}

/// The text without a byte-order mark, and UTF-16 as UTF-8.
pub(crate) fn transcoded(bytes: Bytes) -> io::Result<Bytes> {
    let (start, mut bytes) = peek(bytes, 4)?;
    let encoding = match start[..] {
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] | [1..=255, 0, 0, 0] | [0, 0, 0, 1..=255] => {
            return Err(io::Error::other("this is UTF-32; save it in UTF-8"));
        }
        [0xef, 0xbb, 0xbf, ..] => return bytes.read_exact(&mut [0; 3]).map(|()| bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => UTF_16BE,
        _ => return Ok(bytes),
    };
    Ok(Box::new(
        encoding_rs_io::DecodeReaderBytesBuilder::new()
            .encoding(Some(encoding))
            .strip_bom(true)
            .build(bytes),
    ))
}

/// A field as UTF-8 if it is valid, and otherwise as Windows-1252.
pub(crate) fn decoded(field: &[u8]) -> Cow<'_, str> {
    str::from_utf8(field).map_or_else(
        |_| WINDOWS_1252.decode_without_bom_handling(field).0,
        Cow::Borrowed,
    )
}

/// The start of some text in quotes, with control characters escaped.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 60;
    format!(
        "{:?}{}",
        text.chars().take(SHOWN).collect::<String>(),
        if text.chars().nth(SHOWN).is_some() {
            "…"
        } else {
            ""
        }
    )
}

/// Names for a message.
pub(crate) fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    const SHOWN: usize = 300;
    let mut names = names.into_iter();
    let mut shown: Vec<_> = names
        .by_ref()
        .take(SHOWN)
        .map(|name| quoted(name))
        .collect();
    shown.extend(names.next().map(|_| "…".into()));
    format!("[{}]", shown.join(", "))
}

/// Some text as one word of a POSIX shell. Control characters become question marks.
pub fn shell_word(text: &str) -> String {
    let is_plain = |it: char| it.is_alphanumeric() || "-_./:,=+%@".contains(it);
    if !text.is_empty() && text.chars().all(is_plain) {
        return text.into();
    }
    format!(
        "'{}'",
        text.replace(char::is_control, "?").replace('\'', "'\\''")
    )
}
