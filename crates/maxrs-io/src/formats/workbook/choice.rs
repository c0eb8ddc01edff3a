//! Opens a workbook, and chooses its sheet.

use std::fs::File;
use std::io::{BufReader, Read, Seek};

use calamine::{Reader, SheetType, SheetVisible, Sheets, Xls, Xlsb, Xlsx};

use super::limits::{check_archive, check_old_format};
use super::sheet::{Workbook, damaged, to_csv};
use crate::columns::{Wanted, is_same_name};
use crate::error::Fault;
use crate::formats::csv::{self, Dialect};
use crate::formats::format::Opened;
use crate::formats::guard::guarded;
use crate::source::limit::UnpackLimit;
use crate::source::text::{self, HEAD_BYTES, listed, quoted};

/// No more sheets than these are searched for the columns.
const MAX_TRIED: usize = 8;

/// Opens the sheet that is wanted, or else the first visible one that has the columns.
pub(crate) fn open(
    file: File,
    name: &str,
    wanted: &Wanted,
    limit: &UnpackLimit,
) -> Result<Opened, Fault> {
    let mut workbook = guarded(|| load(file, name, limit))?;
    let tables = workbook
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<_> = tables.clone().map(|sheet| sheet.name.clone()).collect();
    let tried: Vec<_> = match &wanted.sheet {
        Some(wanted) => {
            let by_number = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            let missing = || {
                let advice = names
                    .iter()
                    .take(3)
                    .map(|name| vec![("sheet", name.clone())])
                    .collect();
                Fault::Whole(
                    format!("no sheet {} among {}", quoted(wanted), listed(&names)),
                    advice,
                )
            };
            vec![
                names
                    .iter()
                    .find(|name| is_same_name(name, wanted))
                    .or_else(by_number)
                    .ok_or_else(missing)?
                    .clone(),
            ]
        }
        None => tables
            .filter(|sheet| sheet.visible == SheetVisible::Visible)
            .map(|sheet| sheet.name.clone())
            .collect(),
    };
    let mut faults = Vec::new();
    for sheet in tried.iter().take(MAX_TRIED) {
        let file = guarded(|| to_csv(&mut workbook, sheet, limit))?;
        let (head, bytes) = text::peek(Box::new(file), HEAD_BYTES)?;
        match csv::open(&head, bytes, wanted, Dialect::Sheet) {
            Ok(mut opened) => {
                let note = || {
                    format!(
                        "sheet {} is read; --sheet could name one of {}",
                        quoted(sheet),
                        listed(&names)
                    )
                };
                opened.columns.notes.extend((tried.len() > 1).then(note));
                return Ok(opened);
            }
            Err(Fault::Whole(problem, advice)) => faults.push((sheet, problem, advice)),
            Err(fault) => return Err(fault),
        }
    }
    // A sheet for which there is advice has numbers, and is more likely the one that was meant.
    let likely = faults
        .iter()
        .position(|(.., advice)| !advice.is_empty())
        .unwrap_or(0);
    let (sheet, problem, advice) = faults
        .into_iter()
        .nth(likely)
        .ok_or("the spreadsheet has no visible sheet")?;
    let others = if names.len() > 1 {
        format!(" of {}", listed(&names))
    } else {
        String::new()
    };
    Err(Fault::Whole(
        format!("in sheet {}{others}, {problem}", quoted(sheet)),
        advice,
    ))
}

fn load(mut file: File, name: &str, limit: &UnpackLimit) -> Result<Workbook, Fault> {
    let mut start = [0; 2];
    file.read_exact(&mut start)?;
    let is_binary = match &start {
        b"PK" => Some(check_archive(&file, name, limit)?),
        _ => check_old_format(&file, limit).map(|()| None)?,
    };
    file.rewind()?;
    let bytes = BufReader::new(file);
    match is_binary {
        Some(false) => Xlsx::new(bytes).map(Sheets::Xlsx).map_err(damaged),
        Some(true) => Xlsb::new(bytes).map(Sheets::Xlsb).map_err(damaged),
        None => Xls::new(bytes).map(Sheets::Xls).map_err(damaged),
    }
}
