//! A cell of any format.

use std::borrow::Cow;

use serde_json::Value;

use super::number::{self, Mark, ParsedNumber};

#[derive(Clone)]
pub(crate) enum CellValue<'a> {
    /// Anything that a person may have typed. A missing value is empty.
    Text(Cow<'a, str>),
    /// A number that the format stores as one, so that it has no decimal mark.
    Number(ParsedNumber),
    #[cfg_attr(
        not(feature = "parquet"),
        expect(dead_code, reason = "only Parquet has bytes")
    )]
    Binary(&'a [u8]),
    /// An array or an object.
    Json(&'a Value),
}

impl<'a> CellValue<'a> {
    pub(crate) const MISSING: Self = Self::Text(Cow::Borrowed(""));

    pub(crate) fn of_json(value: &'a Value) -> Self {
        match value {
            Value::Null => Self::MISSING,
            Value::String(text) => Self::Text(text.into()),
            Value::Number(digits) => number::read(digits.as_str().as_bytes(), Some(Mark::Point))
                .map_or(Self::Text(digits.as_str().into()), |(number, _)| {
                    Self::Number(number)
                }),
            Value::Bool(_) | Value::Array(_) | Value::Object(_) => Self::Json(value),
        }
    }

    #[cfg(feature = "parquet")]
    pub(crate) fn of_float(value: f64) -> Self {
        ParsedNumber::from_f64(value)
            .map_or_else(|| Self::Text(value.to_string().into()), Self::Number)
    }

    /// As it would stand in a CSV file.
    pub(crate) fn text(&self) -> Cow<'a, str> {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(number) => match number.whole() {
                Some(whole) => whole.to_string().into(),
                None => number.to_string().into(),
            },
            Self::Binary(bytes) => bytes.iter().map(|byte| format!("{byte:02X}")).collect(),
            Self::Json(value) => value.to_string().into(),
        }
    }
}
