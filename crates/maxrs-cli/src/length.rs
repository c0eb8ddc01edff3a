//! Lengths, which have a unit on the globe and none in the plane.

use crate::failure::Failure;
use crate::input::ParsedNumber;

/// Each unit and its metres. No name ends with one that comes before it.
const UNITS: [(&str, f64); 5] = [
    ("km", 1000.0),
    ("nmi", 1852.0),
    ("mi", 1609.344),
    ("ft", 0.3048),
    ("m", 1.0),
];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Length {
    number: ParsedNumber,
    unit: Option<(&'static str, f64)>,
}

impl std::str::FromStr for Length {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let unit = UNITS.into_iter().find(|(name, _)| text.ends_with(name));
        let number = text[..text.len() - unit.map_or(0, |(name, _)| name.len())].parse();
        Ok(Self {
            number: number
                .map_err(|_| "expected a number, on the globe with a unit: m, km, mi, nmi or ft")?,
            unit,
        })
    }
}

impl Length {
    /// The length in metres on the globe, or as typed in the plane.
    pub(crate) fn resolve(self, flag: &str, is_on_globe: bool) -> Result<ParsedNumber, Failure> {
        let number = self.number;
        match (self.unit, is_on_globe) {
            (None, false) => Ok(number),
            (Some((_, metres)), true) => Ok(ParsedNumber::Float(number.as_f64() * metres)),
            (None, true) => Err(Failure::Usage(format!(
                "on the globe --{flag} needs a unit, as in {number}m or {number}km; \
                 pass --planar to treat longitude and latitude as plain numbers"
            ))),
            (Some((unit, _)), false) => Err(Failure::Usage(format!(
                "--{flag} {number}{unit} has a unit, but the coordinates are plain numbers; \
                 leave it out, or pass --lonlat if they are degrees"
            ))),
        }
    }
}

impl std::fmt::Display for Length {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}", self.number)?;
        self.unit
            .map_or(Ok(()), |(unit, _)| write!(formatter, " {unit}"))
    }
}
