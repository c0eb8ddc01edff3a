//! Parsers for the values of flags.

use std::array::from_fn;
use std::time::Duration;

use maxrs::{Metric, Rect};

use crate::failure::Failure;
use crate::input::Number;

/// A box's lowest corner and then its highest.
#[derive(Clone, Debug)]
pub(crate) struct Corners(Vec<Number>);

impl std::str::FromStr for Corners {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.split(',').map(str::parse).collect::<Result<_, _>>().map(Self)
    }
}

impl Corners {
    pub(crate) fn rect<const D: usize>(&self) -> Result<Rect<D>, Failure> {
        if self.0.len() != 2 * D {
            let form = if D == 2 { "X0,Y0,X1,Y1" } else { "X0,Y0,Z0,X1,Y1,Z1" };
            return Err(Failure::Usage(format!("--within has {} numbers; these points need {form}", self.0.len())));
        }
        Ok(match self.0.iter().map(|end| end.as_i64()).collect::<Option<Vec<_>>>() {
            Some(ends) => Rect::new(from_fn(|axis| ends[axis]), from_fn(|axis| ends[D + axis])),
            None => Rect::new(from_fn(|axis| self.0[axis].as_f64()), from_fn(|axis| self.0[D + axis].as_f64())),
        })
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
