//! From a file's bytes to text: gzip, UTF-16 and Windows-1252.
//!
//! Delimiters and digits are the same bytes in UTF-8 and in Windows-1252, so those two are told
//! apart only in the fields that are shown as text.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

pub(super) type Bytes = Box<dyn Read + Send>;

/// The most bytes in a row of CSV, in a GeoJSON feature, and above the first row of data.
pub(super) const MAX_ROW_BYTES: usize = 4 << 20;
/// The layout of a file is worked out from this many bytes.
pub(super) const HEAD_BYTES: usize = 1 << 20;

/// The first `count` bytes, and all of them.
pub(super) fn peek(mut bytes: Bytes, count: usize) -> io::Result<(Vec<u8>, Bytes)> {
    let mut start = Vec::new();
    bytes.by_ref().take(count as u64).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(bytes))))
}

/// The text, unpacked and without a byte-order mark.
pub(super) fn unpacked(bytes: Bytes) -> io::Result<Bytes> {
    let (mut start, mut bytes) = peek(bytes, 4)?;
    if start.starts_with(&[0x1f, 0x8b]) {
        (start, bytes) = peek(Box::new(flate2::read::MultiGzDecoder::new(bytes)), 4)?;
    }
    let refusal = |what: &str| {
        Err(io::Error::other(format!(
            "this is {what}; save it as CSV or GeoJSON in UTF-8"
        )))
    };
    let encoding = match start[..] {
        [b'P', b'K', 3, 4] => return refusal("a zip archive or a spreadsheet"),
        [0xd0, 0xcf, 0x11, 0xe0] | [b'P', b'A', b'R', b'1'] | [0, 0, 0x27, 0x0a] => {
            return refusal("a binary file");
        }
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] | [1..=255, 0, 0, 0] | [0, 0, 0, 1..=255] => {
            return refusal("UTF-32");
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
pub(super) fn decoded(field: &[u8]) -> Cow<'_, str> {
    str::from_utf8(field).map_or_else(
        |_| WINDOWS_1252.decode_without_bom_handling(field).0,
        Cow::Borrowed,
    )
}

/// The start of some text in quotes, with control characters escaped.
pub(super) fn quoted(text: &str) -> String {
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
