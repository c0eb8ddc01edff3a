//! The values of one column, as cells.

use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::column::page::PageReader;
use parquet::column::reader::{ColumnReader, ColumnReaderImpl, get_column_reader};
use parquet::data_type::{ByteArray, DataType};
use parquet::errors::{ParquetError, Result};
use parquet::schema::types::{ColumnDescPtr, ColumnDescriptor};

use crate::cell::number::{MAX_DECIMALS, ParsedNumber};
use crate::cell::value::CellValue;
use crate::source::limit::TOO_LARGE;

const TEXTS_AT_ONCE: usize = 4;
const SECONDS_A_DAY: i64 = 86_400;

/// A value as the file stores it.
pub(super) enum Stored {
    Null,
    Bool(bool),
    Integer(i128),
    Float(f64),
    Bytes(ByteArray),
}

/// What a column's stored values stand for.
#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Plain,
    Unsigned,
    /// An integer, with so many of its digits after the mark.
    Decimal(i32),
    Date,
    /// A float of 16 bits.
    Half,
    /// A count of so many ticks a second.
    Moment(i64),
}

fn meaning(column: &ColumnDescriptor) -> Meaning {
    if let Some(LogicalType::Timestamp(timestamp)) = column.logical_type_ref() {
        return Meaning::Moment(match timestamp.unit {
            TimeUnit::MILLIS => 1_000,
            TimeUnit::MICROS => 1_000_000,
            TimeUnit::NANOS => 1_000_000_000,
        });
    }
    match column.converted_type() {
        ConvertedType::UINT_32 | ConvertedType::UINT_64 => Meaning::Unsigned,
        ConvertedType::DECIMAL => Meaning::Decimal(column.type_scale()),
        ConvertedType::DATE => Meaning::Date,
        _ if column.logical_type_ref() == Some(&LogicalType::Float16) => Meaning::Half,
        _ if column.physical_type() == parquet::basic::Type::INT96 => Meaning::Moment(1_000),
        _ => Meaning::Plain,
    }
}

/// One column of a row group.
pub(super) struct ColumnCursor {
    reader: ColumnReader,
    meaning: Meaning,
    /// The level of definition of a value that is not null.
    defined: i16,
    /// The rows that were read last.
    pub(super) values: Vec<Stored>,
}

impl ColumnCursor {
    pub(super) fn new(column: ColumnDescPtr, pages: Box<dyn PageReader>) -> Self {
        Self {
            meaning: meaning(&column),
            defined: column.max_def_level(),
            reader: get_column_reader(column, pages),
            values: Vec::new(),
        }
    }

    /// Reads the next rows, and takes the lengths of their texts from an allowance. A few bytes of
    /// a page can repeat a long text, so those are read a few at a time.
    pub(super) fn advance(&mut self, rows: usize, allowance: &mut u64) -> Result<()> {
        let is_text = matches!(self.reader, ColumnReader::ByteArrayColumnReader(_));
        let step = if is_text { TEXTS_AT_ONCE } else { rows };
        self.values.clear();
        while self.values.len() < rows {
            for value in self.read(step.min(rows - self.values.len()))? {
                if let Stored::Bytes(bytes) = &value {
                    let left = allowance.checked_sub(bytes.len() as u64);
                    *allowance = left.ok_or_else(|| ParquetError::General(TOO_LARGE.into()))?;
                }
                self.values.push(value);
            }
        }
        Ok(())
    }

    fn read(&mut self, rows: usize) -> Result<Vec<Stored>> {
        let is_unsigned = self.meaning == Meaning::Unsigned;
        let shape = (rows, self.defined);
        match &mut self.reader {
            ColumnReader::BoolColumnReader(it) => read(it, shape, Stored::Bool),
            ColumnReader::Int32ColumnReader(it) => read(it, shape, |it| {
                Stored::Integer(if is_unsigned {
                    (it as u32).into()
                } else {
                    it.into()
                })
            }),
            ColumnReader::Int64ColumnReader(it) => read(it, shape, |it| {
                Stored::Integer(if is_unsigned {
                    (it as u64).into()
                } else {
                    it.into()
                })
            }),
            ColumnReader::Int96ColumnReader(it) => {
                read(it, shape, |it| Stored::Integer(it.to_millis().into()))
            }
            ColumnReader::FloatColumnReader(it) => read(it, shape, |it| Stored::Float(it.into())),
            ColumnReader::DoubleColumnReader(it) => read(it, shape, Stored::Float),
            ColumnReader::ByteArrayColumnReader(it) => read(it, shape, Stored::Bytes),
            ColumnReader::FixedLenByteArrayColumnReader(it) => {
                read(it, shape, |it| Stored::Bytes(it.into()))
            }
        }
    }

    /// One of those rows.
    pub(super) fn cell(&self, row: usize) -> CellValue<'_> {
        match (&self.values[row], self.meaning) {
            (Stored::Null, _) => CellValue::MISSING,
            (Stored::Bool(value), _) => CellValue::Text(value.to_string().into()),
            (&Stored::Float(value), _) => CellValue::of_float(value),
            (&Stored::Integer(digits), Meaning::Decimal(decimals)) => decimal(digits, decimals),
            (&Stored::Integer(days), Meaning::Date) => CellValue::Text(date(days as i64).into()),
            (&Stored::Integer(ticks), Meaning::Moment(per_second)) => {
                let seconds = (ticks as i64).div_euclid(per_second);
                let time = seconds.rem_euclid(SECONDS_A_DAY);
                let fraction = (ticks as i64).rem_euclid(per_second) as f64 / per_second as f64;
                let day = date(seconds.div_euclid(SECONDS_A_DAY));
                let hour = time / 3600;
                let minute = time / 60 % 60;
                let second = time % 60;
                CellValue::Text(
                    format!(
                        "{day} {hour:02}:{minute:02}:{second:02}{}",
                        &fraction.to_string()[1..]
                    )
                    .into(),
                )
            }
            (&Stored::Integer(value), _) => decimal(value, 0),
            // The digits of a decimal are in two's complement, with the highest byte first.
            (Stored::Bytes(bytes), Meaning::Decimal(decimals)) if is_short(bytes.data()) => {
                let sign = i128::from(bytes.data()[0] as i8 >> 7);
                decimal(
                    bytes
                        .data()
                        .iter()
                        .fold(sign, |digits, &byte| digits << 8 | i128::from(byte)),
                    decimals,
                )
            }
            (Stored::Bytes(bytes), Meaning::Half) if bytes.len() == 2 => {
                CellValue::of_float(half(u16::from_le_bytes([bytes.data()[0], bytes.data()[1]])))
            }
            (Stored::Bytes(bytes), Meaning::Decimal(_)) => CellValue::Binary(bytes.data()),
            // WKB starts with a byte that no text does.
            (Stored::Bytes(bytes), _) => match str::from_utf8(bytes.data()) {
                Ok(text) if !text.starts_with(['\0', '\x01']) => CellValue::Text(text.into()),
                _ => CellValue::Binary(bytes.data()),
            },
        }
    }
}

fn read<T: DataType>(
    reader: &mut ColumnReaderImpl<T>,
    (rows, defined): (usize, i16),
    convert: impl Fn(T::T) -> Stored,
) -> Result<Vec<Stored>> {
    let mut levels = Vec::new();
    let mut values = Vec::new();
    if reader
        .read_records(rows, Some(&mut levels), None, &mut values)?
        .0
        != rows
    {
        return Err(ParquetError::EOF("a column has too few rows".into()));
    }
    let mut values = values.into_iter().map(convert);
    let is_defined = |row: usize| levels.get(row).is_none_or(|&level| level == defined);
    Ok((0..rows)
        .map(|row| {
            is_defined(row)
                .then(|| values.next())
                .flatten()
                .unwrap_or(Stored::Null)
        })
        .collect())
}

/// Whether an integer with its highest byte first fits 128 bits.
fn is_short(bytes: &[u8]) -> bool {
    let (extra, own) = bytes.split_at(bytes.len().saturating_sub(16));
    own.first()
        .is_some_and(|&first| extra.iter().all(|&byte| byte == (first as i8 >> 7) as u8))
}

/// A sign, five bits of exponent and ten of fraction.
fn half(bits: u16) -> f64 {
    let fraction = f64::from(bits & 0x3ff) / 1024.0;
    let magnitude = match i32::from(bits >> 10 & 0x1f) {
        0 => fraction * 2_f64.powi(-14),
        31 => f64::NAN,
        exponent => (1.0 + fraction) * 2_f64.powi(exponent - 15),
    };
    if bits >> 15 == 1 {
        -magnitude
    } else {
        magnitude
    }
}

fn decimal(digits: i128, decimals: i32) -> CellValue<'static> {
    let short = || {
        let decimals = u8::try_from(decimals)
            .ok()
            .filter(|&it| it <= MAX_DECIMALS)?;
        ParsedNumber::decimal(digits.try_into().ok()?, decimals)
    };
    let long = || {
        if decimals == 0 {
            Some(ParsedNumber::Wide(digits))
        } else {
            format!("{digits}e-{decimals}").parse().ok()
        }
    };
    short()
        .or_else(long)
        .map_or(CellValue::MISSING, CellValue::Number)
}

/// The day so many after 1970-01-01. The calendar repeats every 400 years, which have 146,097 days.
fn date(days: i64) -> String {
    let mut year = 1970 + 400 * days.div_euclid(146_097);
    let mut rest = days.rem_euclid(146_097);
    let leap_days = |year: i64| i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
    while rest >= 365 + leap_days(year) {
        rest -= 365 + leap_days(year);
        year += 1;
    }
    let mut month = 1;
    for length in [31, 28 + leap_days(year), 31, 30, 31, 30, 31, 31, 30, 31, 30] {
        if rest < length {
            break;
        }
        (rest, month) = (rest - length, month + 1);
    }
    format!("{year}-{month:02}-{:02}", rest + 1)
}
