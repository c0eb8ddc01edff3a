//! The serialised forms of sizes and boxes. They need no format that describes itself.
//!
//! Each number is read as its nearest `f64`, plus its entry in `residuals`, if it has one.

use serde::de::{Error as _, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::geom::rect::{Rect, Size};
use crate::num::double_double::DoubleDouble;

/// From this magnitude on, text formats write a whole number as an integer.
///
/// Every parser reads an integer's text exactly, but a fast one reads `N.0` as the float nearest to
/// 10 N, divided by 10. That is exact below this limit, since 10 · 2^49 < 2^53.
const INTEGER_TEXT_FROM: f64 = (1_u64 << 49) as f64;

/// A side or a coordinate of a corner, apart from its residual.
#[derive(Clone, Copy)]
struct StoredNumber(DoubleDouble);

impl Serialize for StoredNumber {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(number) = *self;
        let is_fragile =
            serializer.is_human_readable() && number.rounded.abs() >= INTEGER_TEXT_FROM;
        match number.to_integer().filter(|_| is_fragile) {
            Some(whole) if whole < 0 => serializer.serialize_i64(whole as i64),
            Some(whole) => serializer.serialize_u64(whole as u64),
            None => serializer.serialize_f64(number.rounded),
        }
    }
}

impl<'de> Deserialize<'de> for StoredNumber {
    fn deserialize<De: Deserializer<'de>>(deserializer: De) -> Result<Self, De::Error> {
        deserializer.deserialize_f64(NumberVisitor).map(Self)
    }
}

struct NumberVisitor;

impl Visitor<'_> for NumberVisitor {
    type Value = DoubleDouble;

    fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("f64")
    }

    fn visit_f64<E>(self, value: f64) -> Result<DoubleDouble, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<DoubleDouble, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<DoubleDouble, E> {
        Ok(DoubleDouble::of_unsigned(value))
    }
}

/// Writes two fields of numbers, and what integers beyond 2^53 have left over.
///
/// Text has the residuals too, for readers that take every number as a float.
fn write<S: Serializer>(
    serializer: S,
    name: &'static str,
    fields: [(&'static str, impl Serialize); 2],
    exact: &[DoubleDouble],
) -> Result<S::Ok, S::Error> {
    let residuals: Vec<_> = exact.iter().map(|number| number.residual as i16).collect();
    debug_assert!(
        residuals
            .iter()
            .all(|residual| residual.unsigned_abs() <= 1 << 10),
        "floats below 2^64 are at most 2^11 apart"
    );
    let has_residuals = !serializer.is_human_readable() || residuals.iter().any(|&it| it != 0);
    let mut out = serializer.serialize_struct(name, 2 + usize::from(has_residuals))?;
    fields
        .iter()
        .try_for_each(|(name, value)| out.serialize_field(name, value))?;
    if has_residuals {
        out.serialize_field("residuals", &residuals)?;
    }
    out.end()
}

/// The number with its residual, if the two are an integer's nearest `f64` and the rest.
fn with_residual(number: DoubleDouble, residual: i16) -> Option<DoubleDouble> {
    if residual == 0 {
        return Some(number);
    }
    let whole = (number.rounded as i128).checked_add(residual.into())?;
    let exact = match u64::try_from(whole) {
        Ok(unsigned) => DoubleDouble::of_unsigned(unsigned),
        Err(_) => i64::try_from(whole).ok()?.into(),
    };
    (exact.rounded == number.rounded).then_some(exact)
}

fn read<E: serde::de::Error>(
    numbers: &[StoredNumber],
    residuals: &[i16],
) -> Result<Vec<DoubleDouble>, E> {
    let residuals = residuals.iter().copied().chain(std::iter::repeat(0));
    let exact = numbers
        .iter()
        .zip(residuals)
        .map(|(number, rest)| with_residual(number.0, rest));
    exact
        .collect::<Option<_>>()
        .ok_or_else(|| E::custom("a residual does not fit its number"))
}

#[derive(Deserialize)]
#[serde(rename = "Size", expecting = "struct Size")]
struct StoredSize {
    width: StoredNumber,
    height: StoredNumber,
    #[serde(default)]
    residuals: Vec<i16>,
}

impl Serialize for Size {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let [width, height] = self.0.map(StoredNumber);
        write(
            serializer,
            "Size",
            [("width", width), ("height", height)],
            &self.0,
        )
    }
}

impl<'de> Deserialize<'de> for Size {
    fn deserialize<De: Deserializer<'de>>(deserializer: De) -> Result<Self, De::Error> {
        let stored = StoredSize::deserialize(deserializer)?;
        let sides = read(&[stored.width, stored.height], &stored.residuals)?;
        Ok(Self([sides[0], sides[1]]))
    }
}

#[derive(Deserialize)]
#[serde(rename = "Rect", expecting = "struct Rect")]
struct StoredRect {
    min: Vec<StoredNumber>,
    max: Vec<StoredNumber>,
    #[serde(default)]
    residuals: Vec<i16>,
}

impl<const D: usize> Serialize for Rect<D> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let min = self.min.map(StoredNumber);
        let max = self.max.map(StoredNumber);
        let fields = [("min", &min[..]), ("max", &max[..])];
        write(serializer, "Rect", fields, &[self.min, self.max].concat())
    }
}

impl<'de, const D: usize> Deserialize<'de> for Rect<D> {
    fn deserialize<De: Deserializer<'de>>(deserializer: De) -> Result<Self, De::Error> {
        let stored = StoredRect::deserialize(deserializer)?;
        if [stored.min.len(), stored.max.len()] != [D; 2] {
            return Err(De::Error::custom(format_args!(
                "each corner needs {D} coordinates"
            )));
        }
        let ends = read(&[stored.min, stored.max].concat(), &stored.residuals)?;
        Ok(Self {
            min: std::array::from_fn(|axis| ends[axis]),
            max: std::array::from_fn(|axis| ends[D + axis]),
        })
    }
}
