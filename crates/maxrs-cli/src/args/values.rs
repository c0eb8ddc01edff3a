//! Parsers for the values of flags.

use std::array::from_fn;
use std::time::Duration;

use maxrs::{Globe, Rect, Target};
use maxrs_io::{Crs, CrsKind, Mark, PairOrder, ParsedNumber, from_web_mercator};

use super::length::Length;
use crate::failure::Failure;
use crate::search::scale::DecimalScale;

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
    /// The box in degrees, if it is in Web Mercator. If its western end lies east of the other, it
    /// crosses the antimeridian.
    pub(crate) fn on_globe(&self, may_be_mercator: bool) -> Self {
        let Ok(ends) = <[_; 4]>::try_from(&self.0[..]) else {
            return self.clone();
        };
        let [mut west, mut south, mut east, mut north] = ends.map(ParsedNumber::as_f64);
        if may_be_mercator
            && [[west, south], [east, north]]
                .into_iter()
                .any(is_beyond_degrees)
        {
            [[west, south], [east, north]] = [[west, south], [east, north]].map(from_web_mercator);
        }
        if west > east && east > 0.0 {
            west -= 360.0;
        } else if west > east {
            east += 360.0;
        }
        Self([west, south, east, north].map(ParsedNumber::Float).into())
    }

    /// Whether a position lies in the box, on the globe in any turn.
    pub(crate) fn contains(&self, position: &[f64], is_on_globe: bool) -> bool {
        let (low, high) = self.0.split_at(self.0.len() / 2);
        position
            .iter()
            .zip(low.iter().zip(high))
            .enumerate()
            .all(|(axis, (at, (low, high)))| {
                turns(is_on_globe && axis == 0)
                    .iter()
                    .any(|turn| (low.as_f64()..=high.as_f64()).contains(&(at + turn)))
            })
    }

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

/// What may be added to a coordinate without moving it.
pub(crate) fn turns(is_longitude: bool) -> &'static [f64] {
    if is_longitude {
        &[0.0, -360.0, 360.0]
    } else {
        &[0.0]
    }
}

pub(crate) fn is_beyond_degrees([x, y]: [f64; 2]) -> bool {
    x.abs() > 360.0 || y.abs() > 90.0
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ParsedDisc {
    pub(crate) center: [f64; 2],
    pub(crate) radius: Length,
}

impl std::str::FromStr for ParsedDisc {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let [x, y, radius] = Vec::from_iter(text.split(',').map(str::trim))[..] else {
            return Err("expected a centre and a radius, such as 6.57,53.22,5km".into());
        };
        let center = [x.parse()?, y.parse()?].map(ParsedNumber::as_f64);
        Ok(Self {
            center,
            radius: radius.parse()?,
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ParsedRing {
    pub(crate) radius: Length,
    pub(crate) share: f64,
}

impl std::str::FromStr for ParsedRing {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const FORM: &str =
            "expected a radius and a share from 0 to 1 for each ring, such as 50m:1,200m:0.4";
        let (radius, share) = text.split_once(':').ok_or(FORM)?;
        Ok(Self {
            radius: radius.trim().parse()?,
            share: share.trim().parse().map_err(|_| FORM)?,
        })
    }
}

/// A weight or a share in percent, and its text.
#[derive(Clone, Debug)]
pub(crate) struct ParsedTarget(pub(crate) Target, pub(crate) String);

impl std::str::FromStr for ParsedTarget {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text
            .trim_end_matches('%')
            .trim()
            .parse::<ParsedNumber>()
            .ok();
        let limit = if text.ends_with('%') { 100.0 } else { f64::MAX };
        let number = number.filter(|it| it.as_f64() > 0.0 && it.as_f64() <= limit);
        let number = number.ok_or("expected a positive weight, or a share of up to 100%")?;
        let target = match number.whole() {
            _ if text.ends_with('%') => Target::share(number.as_f64() / 100.0),
            Some(whole) => Target::weight(whole),
            None => Target::weight(number.as_f64()),
        };
        Ok(Self(target, text.into()))
    }
}

pub(crate) fn earth(text: &str) -> Result<Globe, &'static str> {
    match &*text.to_ascii_lowercase().replace([' ', '-'], "") {
        "sphere" => Ok(Globe::EARTH),
        "wgs84" => Ok(Globe::WGS84),
        _ => text
            .parse()
            .map(|radius: Length| Globe::with_radius(radius.in_metres()))
            .map_err(|_| "expected sphere, wgs84 or a radius, such as 1737km"),
    }
}

/// The order of a metric.
pub(crate) fn metric(text: &str) -> Result<f64, &'static str> {
    let text = text.to_ascii_lowercase();
    text.strip_prefix('l')
        .unwrap_or(&text)
        .parse()
        .map_err(|_| "expected l1, l2, linf or an order such as 1.5")
}

pub(crate) fn order(text: &str) -> Result<PairOrder, &'static str> {
    match &*text.to_ascii_lowercase().replace([',', '-', ' '], "") {
        "lonlat" | "xy" => Ok(PairOrder::LongitudeFirst),
        "latlon" | "yx" => Ok(PairOrder::LatitudeFirst),
        _ => Err("expected lat,lon or lon,lat"),
    }
}

pub(crate) fn crs(text: &str) -> Result<Crs, &'static str> {
    Some(Crs::from_text(text))
        .filter(|crs| crs.kind != CrsKind::Unknown)
        .ok_or("expected a code of EPSG or of Esri, such as EPSG:3035")
}

/// A decimal mark, and its column if it is for only one.
pub(crate) fn mark(text: &str) -> Result<(Option<String>, Mark), &'static str> {
    let (column, mark) = text
        .rsplit_once('=')
        .map_or((None, text), |(column, mark)| (Some(column.into()), mark));
    match mark {
        "point" => Ok((column, Mark::Point)),
        "comma" => Ok((column, Mark::Comma)),
        _ => Err("expected point or comma, or COLUMN=point or COLUMN=comma"),
    }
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
