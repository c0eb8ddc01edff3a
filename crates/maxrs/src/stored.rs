//! The serialised forms of the builders and of regions. Their keys are permanent.

use std::time::Duration;

use maxrs_core::{Boundary, Globe, Metric, Rect, Size, resized_rect};
use maxrs_solve::Algorithm;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::interest::Shares;
use crate::interest::sealed::Rule;
use crate::max_brnn::MaxBrnn;
use crate::max_crs::MaxCrs;
use crate::max_rs::MaxRs;
use crate::region::Region;

/// The number 1. It comes first, so that builders can gain options also in formats without keys.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(into = "u8", try_from = "u8")]
struct Version;

impl From<Version> for u8 {
    fn from(_: Version) -> Self {
        1
    }
}

impl TryFrom<u8> for Version {
    type Error = String;

    fn try_from(number: u8) -> Result<Self, String> {
        if number == 1 {
            Ok(Self)
        } else {
            Err(format!(
                "the query has version {number}, and this maxrs reads version 1"
            ))
        }
    }
}

/// Defines a builder's flat form: its own fields, and then the shared options, which may all be
/// missing.
macro_rules! stored_builder {
    (
        $name:ident { $($(#[$attribute:meta])* $field:ident: $type:ty),* }
        impl[$($generics:tt)*] $builder:ty, $dimensions:tt, |$query:ident| $values:expr, $build:expr
    ) => {
        const _: () = {
            #[derive(Serialize, Deserialize)]
            #[serde(deny_unknown_fields)]
            struct $name<const D: usize> {
                #[serde(default)]
                version: Version,
                $($(#[$attribute])* $field: $type,)*
                boundary: Option<Boundary>,
                within: Option<Rect<D>>,
                #[serde(default)]
                algorithm: Algorithm,
                globe: Option<Globe>,
                time_limit: Option<Duration>,
                #[serde(default)]
                gap: f64,
            }

            impl<$($generics)*> Serialize for $builder {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    let $query = self;
                    let options = &self.options;
                    let ($($field,)*) = $values;
                    let within = options.within.map(resized_rect::<3, $dimensions>);
                    let algorithm = options.algorithm;
                    let globe = options.globe;
                    let boundary = Some(options.boundary);
                    let time_limit = options.limits.time;
                    let gap = options.limits.gap;
                    let version = Version;
                    let stored = $name {
                        version, $($field,)* boundary, within, algorithm, globe, time_limit, gap
                    };
                    stored.serialize(serializer)
                }
            }

            impl<'de, $($generics)*> Deserialize<'de> for $builder {
                fn deserialize<De: Deserializer<'de>>(from: De) -> Result<Self, De::Error> {
                    let $name::<$dimensions> {
                        $($field,)* boundary, within, algorithm, globe, time_limit, gap, ..
                    } = $name::deserialize(from)?;
                    let mut query: Self = $build;
                    let options = &mut query.options;
                    options.within = within.map(resized_rect);
                    options.algorithm = algorithm;
                    options.globe = globe;
                    options.boundary = boundary.unwrap_or(options.boundary);
                    options.limits.time = time_limit;
                    options.limits.gap = gap;
                    Ok(query)
                }
            }
        };
    };
}

stored_builder! {
    RectangleQuery { size: Size, #[serde(default)] rotate: bool, #[serde(default)] minimize: bool }
    impl[] MaxRs, 2, |query| (query.size, query.rotate, query.minimize),
    MaxRs::new(size).rotate(rotate).minimize(minimize)
}

stored_builder! {
    CircleQuery {
        radius: f64, #[serde(default)] metric: Metric, #[serde(default)] approximate: bool
    }
    impl[const D: usize] MaxCrs<D>, D,
    |query| (query.radius.rounded, query.metric, query.approximate),
    MaxCrs::new(radius).metric(metric).approximate(approximate)
}

stored_builder! {
    SiteQuery { #[serde(default)] metric: Metric, nearest: Option<usize> }
    impl[const D: usize] MaxBrnn<D>, D, |query| (query.metric, query.nearest),
    nearest.into_iter().fold(MaxBrnn::new().metric(metric), MaxBrnn::nearest)
}

stored_builder! {
    SharedSiteQuery { #[serde(default)] metric: Metric, nearest: Option<usize>, interest: Vec<f64> }
    impl[const D: usize] MaxBrnn<D, Shares>, D,
    |query| (query.metric, query.nearest, query.interest.shares().unwrap_or_default().to_vec()),
    nearest.into_iter().fold(MaxBrnn::new().metric(metric), MaxBrnn::nearest).interest(interest)
}

/// A region is written as its centre, its bounding clients and in two dimensions a polygon. It
/// cannot be read back.
impl<const D: usize> Serialize for Region<D> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Region<'a> {
            center: &'a [f64],
            bounding_clients: Vec<usize>,
            polygon: Option<Vec<[f64; 2]>>,
        }
        let polygon = (D == 2).then(|| self.optimal_region.polygon(128, self.center[0]));
        Region {
            center: &self.center,
            bounding_clients: self.bounding_clients(),
            polygon,
        }
        .serialize(serializer)
    }
}
