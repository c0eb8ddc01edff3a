//! Tells a file's format from its content, and opens it.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use super::format::Opened;
use super::{csv, foreign, json, wkt};
use crate::columns::Wanted;
use crate::error::Fault;
use crate::source::gzip::{GZIP_MAGIC, Gunzipped};
use crate::source::limit::{Metered, UnpackLimit};
use crate::source::origin::Origin;
use crate::source::text::{self, Bytes, HEAD_BYTES};

/// Enough for the mark of any format, and for the first lines of a raster.
const START_BYTES: usize = 512;

pub(crate) fn open(origin: Origin, wanted: &Wanted, chunk_bytes: usize) -> Result<Opened, Fault> {
    let Origin { name, bytes, .. } = origin;
    let limit = UnpackLimit::default();
    let (mut start, mut bytes) = text::peek(Box::new(Metered::packed(bytes, &limit)), START_BYTES)?;
    let is_packed = start.starts_with(&GZIP_MAGIC);
    if is_packed {
        (start, bytes) = text::peek(Box::new(Gunzipped::new(bytes)), START_BYTES)?;
    }
    // A raster is mostly its value for no data, so its limit is on the points.
    if is_packed && !is_raster(&start) {
        bytes = Box::new(Metered::unpacked(bytes, &limit));
    }
    #[cfg(any(feature = "excel", feature = "parquet"))]
    let whole_file = |bytes| seekable(bytes, origin.path.as_deref().filter(|_| !is_packed), &limit);
    match start[..] {
        #[cfg(feature = "excel")]
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return super::workbook::open(whole_file(bytes)?, &name, wanted, &limit);
        }
        #[cfg(not(feature = "excel"))]
        [b'P', b'K', 3, 4, ..] => return Err(foreign::zip_archive(&start, &name)),
        #[cfg(not(feature = "excel"))]
        [0xd0, 0xcf, 0x11, 0xe0, ..] => return Err(left_out("a workbook", "excel")),
        _ if wanted.sheet.is_some() => {
            return Err("--sheet is for workbooks, and this is none".into());
        }
        #[cfg(feature = "parquet")]
        [b'P', b'A', b'R', b'1', ..] => {
            return super::parquet::open(whole_file(bytes)?, wanted, limit.clone());
        }
        #[cfg(not(feature = "parquet"))]
        [b'P', b'A', b'R', b'1', ..] => return Err(left_out("Parquet", "parquet")),
        _ => foreign::by_start(&start, &name).map_or(Ok(()), Err)?,
    }
    let (head, bytes): (_, Bytes) = text::peek(text::transcoded(bytes)?, HEAD_BYTES)?;
    foreign::by_text(&head, &name).map_or(Ok(()), Err)?;
    if is_raster(&head) {
        #[cfg(feature = "raster")]
        return super::raster::open(bytes, origin.path.as_deref(), wanted, limit);
        #[cfg(not(feature = "raster"))]
        return Err(left_out("a raster", "raster"));
    }
    if json::is_json(&head) {
        let tail = origin
            .path
            .filter(|_| !is_packed)
            .and_then(|path| tail_of(&path).ok());
        json::open([&head, &tail.unwrap_or_default()], bytes, wanted)
    } else if wkt::is_bare_wkt(&head) {
        wkt::open(&head, bytes, wanted)
    } else {
        csv::open(&head, bytes, wanted, csv::Dialect::Text { chunk_bytes })
    }
}

/// The last bytes of a regular file.
fn tail_of(path: &Path) -> io::Result<Vec<u8>> {
    const TAIL_BYTES: u64 = 4096;
    let mut tail = Vec::new();
    if path.is_file() {
        let mut file = File::open(path)?;
        file.seek(SeekFrom::Start(
            file.metadata()?.len().saturating_sub(TAIL_BYTES),
        ))?;
        file.take(TAIL_BYTES).read_to_end(&mut tail)?;
    }
    Ok(tail)
}

/// Whether this is the start of an ESRI ASCII raster.
fn is_raster(start: &[u8]) -> bool {
    let start = start[..start.len().min(START_BYTES)].to_ascii_lowercase();
    let start = String::from_utf8_lossy(&start);
    let mut words = start.trim_start_matches('\u{feff}').split_whitespace();
    let is_size = |words: &mut std::str::SplitWhitespace<'_>| {
        matches!(words.next(), Some("ncols" | "nrows"))
            && words.next().is_some_and(|it| it.parse::<u64>().is_ok())
    };
    is_size(&mut words) && is_size(&mut words)
}

#[cfg(not(all(feature = "excel", feature = "parquet", feature = "raster")))]
fn left_out(format: &str, feature: &str) -> Fault {
    format!("this is {format}, and the program was built without its feature `{feature}`").into()
}

/// The file itself, or else a temporary copy of its bytes.
#[cfg(any(feature = "excel", feature = "parquet"))]
fn seekable(mut bytes: Bytes, path: Option<&Path>, limit: &UnpackLimit) -> Result<File, Fault> {
    if let Some(path) = path.filter(|path| path.is_file()) {
        let file = File::open(path)?;
        limit.add_packed(file.metadata()?.len());
        return Ok(file);
    }
    let mut file = tempfile::tempfile().map_err(Fault::Temporary)?;
    io::copy(&mut bytes, &mut file)?;
    file.rewind().map_err(Fault::Temporary)?;
    Ok(file)
}
