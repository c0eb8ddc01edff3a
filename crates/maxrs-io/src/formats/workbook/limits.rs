//! Checks what a workbook unpacks to, before the library that reads it sets memory aside.

use std::fs::File;
use std::io::{self, BufReader, Read};

use crate::error::Fault;
use crate::formats::foreign;
use crate::source::limit::UnpackLimit;

/// The bytes that the library takes for each place in the box around a sheet's cells.
const CELL_BYTES: u64 = 32;

/// The records of the old format that start a sheet, and that give a row and a column.
const START_OF_SHEET: u16 = 0x0809;
const CELL_RECORDS: [u16; 8] = [
    0x0006, 0x00bd, 0x00d6, 0x00fd, 0x0203, 0x0204, 0x0205, 0x027e,
];
/// The one of them with a run of cells, of six bytes each.
const RUN_OF_CELLS: u16 = 0x00bd;

/// Whether a zip archive is a workbook in the binary format. Its entries are unpacked and counted,
/// since the sizes that it states may be false.
pub(super) fn check_archive(file: &File, name: &str, limit: &UnpackLimit) -> Result<bool, Fault> {
    let damaged = |error: zip::result::ZipError| {
        format!("this zip archive or spreadsheet is damaged: {error}")
    };
    let mut archive = zip::ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
    let mut names = String::new();
    for at in 0..archive.len() {
        let entry = archive.by_index_raw(at).map_err(damaged)?;
        names += &String::from_utf8_lossy(entry.name_raw()).to_lowercase();
        names.push('\n');
    }
    if !names.contains("workbook.") {
        let is_open_document = names.lines().any(|entry| entry == "content.xml");
        let names = if is_open_document {
            "opendocument.spreadsheet"
        } else {
            &names
        };
        return Err(foreign::zip_archive(names.as_bytes(), name));
    }
    let mut unpacked = 0;
    for at in 0..archive.len() {
        let entry = archive.by_index(at).map_err(damaged)?;
        unpacked += io::copy(
            &mut entry.take(limit.allowed() - unpacked + 1),
            &mut io::sink(),
        )?;
        limit.check(unpacked)?;
    }
    Ok(names.contains("workbook.bin"))
}

/// The library keeps every sheet of the old format as a full box of cells.
pub(super) fn check_old_format(file: &File, limit: &UnpackLimit) -> Result<(), Fault> {
    let mut container = cfb::CompoundFile::open(BufReader::new(file))?;
    let name = ["Workbook", "Book"]
        .into_iter()
        .find(|name| container.is_stream(name));
    let name = name.ok_or("this Office file is no spreadsheet, or it has a password")?;
    let mut bytes = Vec::new();
    container
        .open_stream(name)?
        .take(limit.allowed())
        .read_to_end(&mut bytes)?;
    let mut rest = &bytes[..];
    let mut finished = 0;
    let mut size = [0_u64; 2];
    let word = |bytes: &[u8], at: usize| {
        bytes
            .get(at..at + 2)
            .map(|it| u16::from_le_bytes([it[0], it[1]]))
    };
    while let Some((kind, length)) = word(rest, 0).zip(word(rest, 2)) {
        if kind == START_OF_SHEET {
            finished += std::mem::take(&mut size).iter().product::<u64>();
        } else if CELL_RECORDS.contains(&kind)
            && let Some((row, column)) = word(rest, 4).zip(word(rest, 6))
        {
            let run = if kind == RUN_OF_CELLS { length / 6 } else { 1 };
            size = [
                size[0].max(u64::from(row) + 1),
                size[1].max(u64::from(column) + u64::from(run)),
            ];
        }
        limit.check((finished + size[0] * size[1]) * CELL_BYTES)?;
        rest = rest.get(4 + usize::from(length)..).unwrap_or_default();
    }
    Ok(())
}
