//! Parsers for the values of flags.

use std::array::from_fn;
use std::time::Duration;

use maxrs::{Metric, Rect};

use crate::failure::Failure;
use crate::input::ParsedNumber;
use crate::scale::DecimalScale;

/// A box's lowest corner and then its highest.
#[derive(Clone, Debug)]
pub(crate) struct ParsedBox(pub(crate) Vec<ParsedNumber>);

impl std::str::FromStr for ParsedBox {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.split(',')
            .map(str::parse)
            .collect::<Result<_, _>>()
            .map(Self)
    }
}

impl ParsedBox {
    pub(crate) fn rect<const D: usize>(&self, scale: DecimalScale) -> Result<Rect<D>, Failure> {
        if self.0.len() != 2 * D {
            let form = if D == 2 {
                "X0,Y0,X1,Y1"
            } else {
                "X0,Y0,Z0,X1,Y1,Z1"
            };
            return Err(Failure::Usage(format!(
                "--within has {} numbers; these points need {form}",
                self.0.len()
            )));
        }
        let scaled: Vec<_> = self.0.iter().map(|&end| scale.apply(end)).collect();
        Ok(
            match scaled
                .iter()
                .map(|end| end.whole())
                .collect::<Option<Vec<_>>>()
            {
                Some(ends) => Rect::new(from_fn(|axis| ends[axis]), from_fn(|axis| ends[D + axis])),
                None => Rect::new(
                    from_fn(|axis| scaled[axis].rounded()),
                    from_fn(|axis| scaled[D + axis].rounded()),
                ),
            },
        )
    }
}

pub(crate) fn metric(text: &str) -> Result<Metric, &'static str> {
    let text = text.to_ascii_lowercase();
    text.strip_prefix('l')
        .unwrap_or(&text)
        .parse()
        .map(Metric::Lp)
        .map_err(|_| "expected l1, l2, linf or an order such as 1.5")
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds that is not negative")
}

pub(crate) fn bytes(text: &str) -> Result<usize, &'static str> {
    const FORM: &str = "expected a size with a unit, such as 64KiB, 500MB or 2GiB";
    let text = text.trim().to_ascii_lowercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let scaled = |(prefix, power): (char, i32)| match unit.strip_prefix(prefix)? {
        "" | "ib" => Some(1024_f64.powi(power)),
        "b" => Some(1000_f64.powi(power)),
        _ => None,
    };
    let unit = if matches!(unit, "" | "b") {
        Some(1.0)
    } else {
        "kmgt".chars().zip(1..).find_map(scaled)
    };
    let bytes = number.trim().parse::<f64>().map_err(|_| FORM)? * unit.ok_or(FORM)?;
    if bytes >= 65_536.0 {
        Ok(bytes as usize)
    } else {
        Err("the least budget is 64KiB")
    }
}
