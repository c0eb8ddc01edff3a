//! The serialised forms of the builders and of regions. Their keys are permanent.

use std::sync::Arc;
use std::time::Duration;

use maxrs_core::{Area, Boundary, DoubleDouble, Globe, Metric, NearDisc, Rect, Size, resized_rect};
use maxrs_solve::{Algorithm, CenterLimits, Options};
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::queries::interest::Shares;
use crate::queries::max_brnn::MaxBrnn;
use crate::queries::max_crs::MaxCrs;
use crate::queries::max_rs::MaxRs;
use crate::results::region::Region;

/// It comes first, so that builders can gain options also in formats without keys. A query is
/// written in version 1 unless it has an option of version 2.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(into = "u8", try_from = "u8")]
enum Version {
    #[default]
    First = 1,
    Second = 2,
}

impl From<Version> for u8 {
    fn from(version: Version) -> Self {
        version as Self
    }
}

impl TryFrom<u8> for Version {
    type Error = String;

    fn try_from(number: u8) -> Result<Self, String> {
        let known = [Self::First, Self::Second]
            .into_iter()
            .find(|&it| u8::from(it) == number);
        known.ok_or_else(|| {
            format!("the query has version {number}, and this maxrs reads versions 1 and 2")
        })
    }
}

/// What version 2 adds, as the last field.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Additions {
    inside: Vec<Area>,
    outside: Vec<Area>,
    near: Vec<NearDisc>,
    /// On three axes, each coordinate rounded and then what that left over.
    candidates: StoredPlaces,
    /// For a circle. A rectangle has a field of its own.
    minimize: bool,
    existing: StoredPlaces,
    apart: bool,
}

type StoredPlaces = Option<Vec<[[f64; 3]; 2]>>;
type Centers = Option<Arc<[[DoubleDouble; 3]]>>;

fn stored(places: &Centers) -> StoredPlaces {
    let parts =
        |place: &[DoubleDouble; 3]| [place.map(|at| at.rounded), place.map(|at| at.residual)];
    places.as_ref().map(|all| all.iter().map(parts).collect())
}

fn restored(places: StoredPlaces) -> Centers {
    let place = |[rounded, rest]: [[f64; 3]; 2]| {
        [0, 1, 2].map(|axis| DoubleDouble::from(rounded[axis]).plus(rest[axis]))
    };
    places.map(|all| all.into_iter().map(place).collect())
}

impl Additions {
    fn of(options: &Options, minimize: bool) -> Self {
        let CenterLimits {
            inside,
            outside,
            near,
            candidates,
        } = options.centers.clone();
        Self {
            inside,
            outside,
            near,
            candidates: stored(&candidates),
            minimize,
            existing: stored(&options.existing),
            apart: options.apart,
        }
    }

    fn are_empty(&self) -> bool {
        self.inside.is_empty()
            && self.outside.is_empty()
            && self.near.is_empty()
            && self.candidates.is_none()
            && !self.minimize
            && self.existing.is_none()
            && !self.apart
    }

    fn version(&self) -> Version {
        if self.are_empty() {
            Version::First
        } else {
            Version::Second
        }
    }

    fn apply(self, options: &mut Options) {
        let Self {
            inside,
            outside,
            near,
            candidates,
            existing,
            apart,
            ..
        } = self;
        options.centers = CenterLimits {
            inside,
            outside,
            near,
            candidates: restored(candidates),
        };
        (options.existing, options.apart) = (restored(existing), apart);
    }
}

/// Defines a builder's flat form: its own fields, and then the shared options, which may all be
/// missing.
macro_rules! stored_builder {
    (
        $name:ident { $($(#[$attribute:meta])* $field:ident: $type:ty),* }
        impl[$($generics:tt)*] $builder:ty, $dimensions:tt, |$query:ident, $minimize:ident|
        $values:expr, $minimizes:expr, $build:expr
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
                #[serde(default, skip_serializing_if = "Additions::are_empty")]
                additions: Additions,
            }

            const FIELDS: &[&str] = &[
                "version", $(stringify!($field),)* "boundary", "within", "algorithm", "globe",
                "time_limit", "gap", "additions",
            ];

            /// Without keys, only the version tells whether the last field follows.
            struct Fields<const D: usize>;

            impl<'de, const D: usize> Visitor<'de> for Fields<D> {
                type Value = $name<D>;

                fn expecting(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                    out.write_str("a query")
                }

                fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<$name<D>, A::Error> {
                    $name::deserialize(de::value::MapAccessDeserializer::new(map))
                }

                fn visit_seq<A: SeqAccess<'de>>(self, mut all: A) -> Result<$name<D>, A::Error> {
                    let version = next(&mut all)?;
                    Ok($name {
                        version,
                        $($field: next(&mut all)?,)*
                        boundary: next(&mut all)?,
                        within: next(&mut all)?,
                        algorithm: next(&mut all)?,
                        globe: next(&mut all)?,
                        time_limit: next(&mut all)?,
                        gap: all.next_element()?.unwrap_or_default(),
                        additions: match version {
                            Version::First => Additions::default(),
                            Version::Second => next(&mut all)?,
                        },
                    })
                }
            }

            impl<$($generics)*> Serialize for $builder {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    let $query = self;
                    let options = &self.options;
                    let ($($field,)*) = $values;
                    let additions = Additions::of(options, $minimizes);
                    let stored = $name {
                        version: additions.version(),
                        $($field,)*
                        boundary: Some(options.boundary),
                        within: options.within.map(resized_rect::<3, $dimensions>),
                        algorithm: options.algorithm,
                        globe: options.globe,
                        time_limit: options.limits.time,
                        gap: options.limits.gap,
                        additions,
                    };
                    stored.serialize(serializer)
                }
            }

            impl<'de, $($generics)*> Deserialize<'de> for $builder {
                fn deserialize<De: Deserializer<'de>>(from: De) -> Result<Self, De::Error> {
                    let fields = Fields::<$dimensions>;
                    let $name {
                        $($field,)* boundary, within, algorithm, globe, time_limit, gap,
                        additions, ..
                    } = from.deserialize_struct(stringify!($name), FIELDS, fields)?;
                    let $minimize = additions.minimize;
                    let mut query: Self = $build;
                    let options = &mut query.options;
                    options.within = within.map(resized_rect);
                    additions.apply(options);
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

fn next<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(fields: &mut A) -> Result<T, A::Error> {
    fields
        .next_element()?
        .ok_or_else(|| de::Error::custom("the query lacks a field"))
}

stored_builder! {
    RectangleQuery { size: Size, #[serde(default)] rotate: bool, #[serde(default)] minimize: bool }
    impl[] MaxRs, 2, |query, _unused| (query.size, query.rotate, query.minimize), false,
    MaxRs::new(size).rotate(rotate).minimize(minimize)
}

stored_builder! {
    CircleQuery {
        radius: f64, #[serde(default)] metric: Metric, #[serde(default)] approximate: bool
    }
    impl[const D: usize] MaxCrs<D>, D,
    |query, minimize| (query.radius.rounded, query.metric, query.approximate), query.minimize,
    MaxCrs::new(radius).metric(metric).approximate(approximate).minimize(minimize)
}

stored_builder! {
    RingsQuery {
        rings: Vec<(f64, f64)>,
        #[serde(default)] metric: Metric, #[serde(default)] approximate: bool
    }
    impl[const D: usize] MaxCrs<D, Shares>, D,
    |query, minimize| {
        let rings = query.rings.iter().copied().zip(query.shares.0.iter().copied());
        (rings.collect(), query.metric, query.approximate)
    },
    query.minimize,
    MaxCrs::with_rings(rings).metric(metric).approximate(approximate).minimize(minimize)
}

stored_builder! {
    SiteQuery { #[serde(default)] metric: Metric, nearest: Option<usize> }
    impl[const D: usize] MaxBrnn<D>, D, |query, _unused| (query.metric, query.nearest), false,
    nearest.into_iter().fold(MaxBrnn::new().metric(metric), MaxBrnn::nearest)
}

stored_builder! {
    SharedSiteQuery { #[serde(default)] metric: Metric, nearest: Option<usize>, interest: Vec<f64> }
    impl[const D: usize] MaxBrnn<D, Shares>, D,
    |query, _unused| (query.metric, query.nearest, query.interest.0.clone()), false,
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
