//! The serialised forms of sizes and boxes. They need no format that describes itself.

use serde::de::Error as _;
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{DoubleDouble, Rect, Size};

/// Writes two fields of rounded numbers, and what integers beyond 2^53 have left over.
fn write<S: Serializer>(
    serializer: S,
    name: &'static str,
    fields: [(&'static str, impl Serialize); 2],
    exact: &[DoubleDouble],
) -> Result<S::Ok, S::Error> {
    let has_residuals = !serializer.is_human_readable() || exact.iter().any(|number| number.residual != 0.0);
    let mut out = serializer.serialize_struct(name, 2 + usize::from(has_residuals))?;
    fields.iter().try_for_each(|(name, value)| out.serialize_field(name, value))?;
    if has_residuals {
        out.serialize_field("residuals", &exact.iter().map(|number| number.residual as i16).collect::<Vec<_>>())?;
    }
    out.end()
}

fn read<E: serde::de::Error>(rounded: &[f64], residuals: &[i16]) -> Result<Vec<DoubleDouble>, E> {
    let exact = |(at, &rounded): (usize, &f64)| match residuals.get(at).copied().unwrap_or(0) {
        0 => Some(rounded.into()),
        residual => {
            let whole = i64::try_from((rounded as i128).checked_add(residual.into())?).ok()?;
            Some(DoubleDouble::from(whole)).filter(|exact| exact.rounded == rounded)
        }
    };
    rounded
        .iter()
        .enumerate()
        .map(exact)
        .collect::<Option<_>>()
        .ok_or_else(|| E::custom("a residual does not fit its number"))
}

impl Serialize for Size {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write(serializer, "Size", [("width", self.width()), ("height", self.height())], &self.0)
    }
}

impl<'de> Deserialize<'de> for Size {
    fn deserialize<De: Deserializer<'de>>(deserializer: De) -> Result<Self, De::Error> {
        #[derive(Deserialize)]
        struct Size {
            width: f64,
            height: f64,
            #[serde(default)]
            residuals: Vec<i16>,
        }
        let Size { width, height, residuals } = Size::deserialize(deserializer)?;
        read(&[width, height], &residuals).map(|sides| Self([sides[0], sides[1]]))
    }
}

impl<const D: usize> Serialize for Rect<D> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write(serializer, "Rect", [("min", &self.min()[..]), ("max", &self.max()[..])], &[self.min, self.max].concat())
    }
}

impl<'de, const D: usize> Deserialize<'de> for Rect<D> {
    fn deserialize<De: Deserializer<'de>>(deserializer: De) -> Result<Self, De::Error> {
        #[derive(Deserialize)]
        struct Rect {
            min: Vec<f64>,
            max: Vec<f64>,
            #[serde(default)]
            residuals: Vec<i16>,
        }
        let Rect { min, max, residuals } = Rect::deserialize(deserializer)?;
        if [min.len(), max.len()] != [D; 2] {
            return Err(De::Error::custom(format_args!("each corner needs {D} coordinates")));
        }
        let ends = read(&[min, max].concat(), &residuals)?;
        Ok(Self { min: std::array::from_fn(|axis| ends[axis]), max: std::array::from_fn(|axis| ends[D + axis]) })
    }
}
