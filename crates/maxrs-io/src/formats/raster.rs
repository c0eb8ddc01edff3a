//! Reads an ESRI ASCII raster. Each cell with data is a point at the cell's middle.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use super::format::{Opened, RowSource};
use crate::cell::number::{self, Mark, ParsedNumber};
use crate::cell::value::CellValue;
use crate::columns::{self, Column, Columns, Header, Matching, Wanted};
use crate::crs::Crs;
use crate::error::{Fault, Remark};
use crate::rows::batch::{BatchSink, RowBatch};
use crate::rows::parser::{RowParser, TableRow};
use crate::rows::rules::RowRules;
use crate::source::limit::{POINT_BYTES, UnpackLimit};
use crate::source::text::{Bytes, decoded, quoted};

const NAMES: [&str; 3] = ["x", "y", "weight"];
const KEYS: [&str; 11] = [
    "ncols",
    "nrows",
    "xllcorner",
    "yllcorner",
    "xllcenter",
    "yllcenter",
    "cellsize",
    "dx",
    "dy",
    "nodata_value",
    "nodata",
];
/// The value for no data if the header names none, as Esri's manual says.
const USUAL_NO_DATA: f64 = -9999.0;
/// Programs write that value as an `f32` with seven digits in one place, and with all in another.
const NO_DATA_ROUNDING: f64 = 1e-6;
/// A value may be so long, and so may a gap between two.
const MAX_WORD_BYTES: usize = 1 << 16;
/// A `.prj` file is read up to here.
const MAX_PRJ_BYTES: u64 = 1 << 16;

/// The words of a text, one at a time.
struct Words {
    bytes: BufReader<Bytes>,
    word: Vec<u8>,
    line: u64,
}

impl Words {
    /// Moves to the next word, unless the text has ended.
    fn advance(&mut self) -> Result<bool, Fault> {
        self.word.clear();
        let mut passed = 0;
        while let buffer @ [_, ..] = self.bytes.fill_buf()? {
            let is_gap = |byte: &u8| byte.is_ascii_whitespace() || *byte == 0x1a;
            let gap = if self.word.is_empty() {
                buffer.iter().take_while(|it| is_gap(it)).count()
            } else {
                0
            };
            let length = buffer[gap..].iter().take_while(|it| !is_gap(it)).count();
            self.line += buffer[..gap].iter().filter(|&&byte| byte == b'\n').count() as u64;
            self.word.extend(&buffer[gap..gap + length]);
            let has_ended = gap + length < buffer.len();
            self.bytes.consume(gap + length);
            passed += gap + length;
            if passed > MAX_WORD_BYTES {
                return Err(Remark::new(
                    self.line,
                    " has a value or a gap beyond the limit of 64 KiB",
                )
                .into());
            } else if has_ended {
                break;
            }
        }
        Ok(!self.word.is_empty())
    }

    /// A raster has no thousands, so a comma can only be a decimal mark.
    fn number(&self) -> Option<ParsedNumber> {
        let mark = if self.word.contains(&b',') {
            Mark::Comma
        } else {
            Mark::Point
        };
        number::read(&self.word, Some(mark)).map(|(number, _)| number)
    }
}

/// The cells along one axis.
#[derive(Clone, Copy)]
struct RasterAxis {
    count: u64,
    /// The lowest edge or middle, and by how many half cells the first middle lies beyond it.
    start: (ParsedNumber, i64),
    step: ParsedNumber,
}

impl RasterAxis {
    /// It is exact if the header's numbers are short decimals.
    fn middle(self, cell: u64) -> ParsedNumber {
        let start = self.start.0;
        let halves = self.start.1 + 2 * cell as i64;
        let exact = || {
            let decimals = start.decimals().max(self.step.decimals() + 1);
            let half = self
                .step
                .scaled(Some(decimals).filter(|&it| it <= number::MAX_DECIMALS)?)?
                / 2;
            ParsedNumber::decimal(
                start
                    .scaled(decimals)?
                    .checked_add(half.checked_mul(halves)?)?,
                decimals,
            )
        };
        exact().unwrap_or(ParsedNumber::Float(
            start.as_f64() + self.step.as_f64() * halves as f64 / 2.0,
        ))
    }
}

struct RasterRows {
    /// At the first value.
    words: Words,
    axes: [RasterAxis; 2],
    no_data: Option<f64>,
    limit: UnpackLimit,
}

pub(crate) fn open(
    bytes: Bytes,
    path: Option<&Path>,
    wanted: &Wanted,
    limit: UnpackLimit,
) -> Result<Opened, Fault> {
    let mut words = Words {
        bytes: BufReader::new(bytes),
        word: Vec::new(),
        line: 1,
    };
    let mut values = HashMap::new();
    while words.advance()?
        && let Some(key) = KEYS
            .into_iter()
            .find(|key| words.word.eq_ignore_ascii_case(key.as_bytes()))
    {
        words.advance()?;
        if values.insert(key, words.number()).is_some() {
            return Err(Remark::new(words.line, format!(" gives {key} a second time")).into());
        }
    }
    let get = |keys: &[&str], is_valid: fn(&ParsedNumber) -> bool| {
        let found = keys
            .iter()
            .zip(0..)
            .find_map(|(key, at)| Some((*values.get(key)?, at)));
        let valid = found.and_then(|(number, at)| Some((number.filter(is_valid)?, at)));
        valid.ok_or_else(|| format!("the raster's header has no valid {}", keys.join(" or ")))
    };
    let axis = |[count, middle, corner, step]: [&str; 4]| -> Result<_, String> {
        Ok(RasterAxis {
            count: get(&[count], |it| {
                it.whole()
                    .is_some_and(|it| (1..=i32::MAX.into()).contains(&it))
            })?
            .0
            .as_f64() as u64,
            start: get(&[middle, corner], |_| true)?,
            step: get(&["cellsize", step], |it| it.as_f64() > 0.0)?.0,
        })
    };
    let axes = [
        axis(["ncols", "xllcenter", "xllcorner", "dx"])?,
        axis(["nrows", "yllcenter", "yllcorner", "dy"])?,
    ];
    let no_data = values.get("nodata_value").or(values.get("nodata"));
    let no_data = no_data.map_or(Some(USUAL_NO_DATA), |stated| {
        stated.map(ParsedNumber::as_f64)
    });
    let header = Header {
        names: NAMES.map(String::from).into(),
        ..Header::default()
    };
    let mut columns = columns::find(&header, wanted, Matching::Evident)?;
    columns.crs = wanted
        .crs
        .clone()
        .or_else(|| crs_beside(path?))
        .unwrap_or_default();
    Ok(Opened {
        header,
        columns,
        rows: Box::new(RasterRows {
            words,
            axes,
            no_data,
            limit,
        }),
    })
}

/// What the `.prj` file beside a raster says.
fn crs_beside(path: &Path) -> Option<Crs> {
    let unpacked = if path.extension()? == "gz" {
        path.with_extension("")
    } else {
        path.into()
    };
    let beside = Some(unpacked.with_extension("prj")).filter(|beside| beside.is_file())?;
    let text = io::read_to_string(std::fs::File::open(beside).ok()?.take(MAX_PRJ_BYTES)).ok()?;
    Some(Crs::from_text(&text))
}

impl RowSource for RasterRows {
    fn read(
        self: Box<Self>,
        columns: &Columns,
        rules: &RowRules,
        take: &mut BatchSink<'_>,
    ) -> Result<Vec<String>, Fault> {
        let Self {
            mut words,
            axes: [across, up],
            no_data,
            limit,
        } = *self;
        let mut parser = RowParser::new(columns, rules);
        let mut batch = RowBatch::new(parser.slots, 0);
        let mut points = 0;
        // The rows run from north to south.
        for row in (0..up.count).rev() {
            let y = up.middle(row);
            for column in 0..across.count {
                if words.word.is_empty() {
                    return Err(format!(
                        "the raster ends before its {} × {} values",
                        across.count, up.count
                    )
                    .into());
                }
                let value = words.number();
                let is_nan = || {
                    decoded(&words.word)
                        .trim_start_matches('-')
                        .eq_ignore_ascii_case("nan")
                };
                let is_no_data = |value: f64| {
                    no_data.is_some_and(|no_data| {
                        let is_rounded = no_data.fract() != 0.0 || no_data.abs() > 1e30;
                        no_data == value
                            || is_rounded && (value / no_data - 1.0).abs() < NO_DATA_ROUNDING
                    })
                };
                if !value.map_or_else(is_nan, |value| is_no_data(value.as_f64())) {
                    let value = value
                        .map_or_else(|| CellValue::Text(decoded(&words.word)), CellValue::Number);
                    let cells = [
                        CellValue::Number(across.middle(column)),
                        CellValue::Number(y),
                        value,
                    ];
                    let row = TableRow {
                        line: words.line,
                        cell: &|column: &Column| cells[column.position].clone(),
                    };
                    let mut texts = |_| cells.iter().map(|cell| cell.text().into_owned()).collect();
                    parser
                        .add(&row, &mut batch, &mut texts)
                        .or_else(|fault| batch.skip(fault, rules))?;
                    batch.pass_on_if_full(parser.slots, take)?;
                    points += 1;
                    limit.check(points * POINT_BYTES)?;
                }
                words.advance()?;
            }
        }
        if !words.word.is_empty() {
            let text = format!(
                " has {} after the raster's {} × {} values",
                quoted(&decoded(&words.word)),
                across.count,
                up.count
            );
            return Err(Remark::new(words.line, text).into());
        }
        take(batch).map(|()| NAMES.map(String::from).into())
    }
}
