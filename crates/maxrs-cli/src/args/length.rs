//! Lengths, with or without a unit.

use maxrs_io::ParsedNumber;

/// Each unit and its metres. No name ends with one that comes before it.
const UNITS: [(&str, f64); 9] = [
    ("km", 1000.0),
    ("nmi", 1852.0),
    ("mi", 1609.344),
    ("ft", 0.3048),
    ("cm", 0.01),
    ("mm", 1e-3),
    ("µm", 1e-6),
    ("um", 1e-6),
    ("m", 1.0),
];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Length {
    pub(crate) number: ParsedNumber,
    pub(crate) unit: Option<(&'static str, f64)>,
}

impl std::str::FromStr for Length {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let unit = UNITS.into_iter().find(|(name, _)| text.ends_with(name));
        let number = text[..text.len() - unit.map_or(0, |(name, _)| name.len())].parse();
        let form = "expected a number, perhaps with a unit: m, km, mi, nmi, ft, cm, mm or µm";
        Ok(Self {
            number: number.map_err(|_| form)?,
            unit,
        })
    }
}

impl Length {
    /// A length without a unit is in metres already.
    pub(crate) fn in_metres(self) -> f64 {
        self.number.as_f64() * self.unit.map_or(1.0, |(_, metres)| metres)
    }

    /// The length in a unit of so many metres, or as typed if it has none.
    pub(crate) fn measured_in(self, metres: f64) -> ParsedNumber {
        let Some((_, own)) = self.unit.filter(|&(_, own)| own != metres) else {
            return self.number;
        };
        // Fifteen digits drop the rounding of the product, so that 0.07km is a tie at 70.
        let value = self.number.as_f64() * own / metres;
        format!("{value:.14e}")
            .parse()
            .unwrap_or(ParsedNumber::Float(value))
    }
}

impl std::fmt::Display for Length {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}", self.number)?;
        self.unit
            .map_or(Ok(()), |(unit, _)| write!(formatter, " {unit}"))
    }
}
