//! Makes decimals exact: all coordinates and lengths are multiplied by one power of ten.

use maxrs_io::{Cloud, ParsedNumber, power_of_ten};

#[derive(Clone, Copy, Debug)]
pub(crate) struct DecimalScale {
    pub(crate) decimals: u8,
    /// Whether the scaled coordinates are integers. If not, there are no decimals.
    pub(crate) is_whole: bool,
}

/// A length or an end of a box, scaled.
#[derive(Clone, Copy)]
pub(crate) enum Scaled {
    Whole(i64),
    Float(f64),
}

impl DecimalScale {
    /// `flags` are the lengths and the ends of the box, or `None` if they must stay as they are.
    /// No scaled number may exceed `limit`.
    pub(crate) fn new(clouds: &[&Cloud], flags: Option<&[ParsedNumber]>, limit: u64) -> Self {
        let on_axis = |axis| {
            clouds
                .iter()
                .flat_map(move |cloud| cloud.extreme_coordinates(axis))
        };
        let coordinates = || (0..3).flat_map(on_axis);
        let unscaled = Self {
            decimals: 0,
            is_whole: coordinates().all(|number| number.scaled(0).is_some()),
        };
        let Some(flags) = flags else { return unscaled };
        let numbers = || coordinates().chain(flags.iter().copied());
        let decimals = numbers().map(ParsedNumber::decimals).max().unwrap_or(0);
        let fits = numbers().all(|number| {
            number
                .scaled(decimals)
                .is_some_and(|scaled| scaled.unsigned_abs() <= limit)
        });
        if fits {
            Self {
                decimals,
                is_whole: true,
            }
        } else {
            unscaled
        }
    }

    pub(crate) fn apply(self, number: ParsedNumber) -> Scaled {
        number
            .scaled(self.decimals)
            .map_or(Scaled::Float(number.as_f64()), Scaled::Whole)
    }

    pub(crate) fn factor(self) -> f64 {
        power_of_ten(self.decimals) as f64
    }

    pub(crate) fn undo(self, scaled: f64) -> f64 {
        scaled / self.factor()
    }
}

impl Scaled {
    pub(crate) fn whole(self) -> Option<i64> {
        if let Self::Whole(value) = self {
            Some(value)
        } else {
            None
        }
    }

    pub(crate) fn rounded(self) -> f64 {
        match self {
            Self::Whole(value) => value as f64,
            Self::Float(value) => value,
        }
    }
}
