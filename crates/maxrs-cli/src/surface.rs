//! Decides what the coordinates are, from the file, the flags and the units of the lengths.

use maxrs_io::{Cloud, Crs, CrsKind, ParsedNumber, Preference};

use crate::args::Common;
use crate::args::length::Length;
use crate::failure::Failure;

/// So many points show whether the coordinates could be degrees.
const SAMPLE: usize = 256;

/// A query's lengths, each with its flag.
pub(crate) type Lengths = [(&'static str, Length)];

#[derive(Clone)]
pub(crate) struct Surface {
    pub(crate) is_on_globe: bool,
    /// Whether the file is in Web Mercator, and goes to the globe.
    pub(crate) unprojects: bool,
    pub(crate) crs: Crs,
    has_unit: bool,
    is_planar_by_flag: bool,
}

fn has_unit(lengths: &Lengths) -> bool {
    lengths.iter().any(|(_, length)| length.unit.is_some())
}

/// Which coordinates to take from a file that has two kinds.
pub(crate) fn preference(common: &Common, lengths: &Lengths) -> Preference {
    match lengths {
        _ if common
            .columns
            .crs
            .as_ref()
            .is_some_and(|crs| !crs.is_in_degrees()) =>
        {
            Preference::ForcedPlain
        }
        _ if common.lonlat || common.columns.crs.is_some() => Preference::ForcedDegrees,
        _ if common.planar && has_unit(lengths) => Preference::ForcedPlain,
        _ if common.planar => Preference::Plain,
        _ if common.earth.is_some() => Preference::Degrees,
        [] => Preference::Either,
        _ if has_unit(lengths) => Preference::Degrees,
        _ => Preference::Plain,
    }
}

fn flag(name: &'static str) -> Vec<(&'static str, String)> {
    vec![(name, String::new())]
}

impl Surface {
    pub(crate) fn new(common: &Common, crs: &Crs, lengths: &Lengths) -> Result<Self, Failure> {
        let has_unit = has_unit(lengths);
        let is_mercator = crs.kind == CrsKind::WebMercator;
        let is_on_globe = common.lonlat
            || !common.planar
                && (crs.is_in_degrees() || is_mercator && (has_unit || common.earth.is_some()));
        let is_angle = matches!(crs.kind, CrsKind::Degrees | CrsKind::OtherAngles);
        if crs.kind == CrsKind::OtherAngles && !common.planar && !common.lonlat {
            return Err(Failure::Usage(format!(
                "the angles of {} are not degrees; convert them with `ogr2ogr -t_srs \
                 EPSG:4326`, or pass --planar",
                crs.name
            )));
        }
        if common.earth.is_some() && !is_on_globe {
            let problem = "--earth is for longitude and latitude, and these are plain numbers";
            return Err(Failure::Advised(problem.into(), vec![flag("lonlat")]));
        }
        for &(name, length) in lengths {
            let number = length.number;
            if is_on_globe && length.unit.is_none() {
                let with_unit = lengths.iter().filter(|(_, it)| it.unit.is_none());
                let with_unit = with_unit
                    .map(|&(name, it)| (name, format!("{}m", it.number)))
                    .collect();
                let problem = format!(
                    "on the globe --{name} needs a unit, as in {number}m or {number}km; \
                     pass --planar to treat longitude and latitude as plain numbers"
                );
                // The other flags have more than a length.
                let is_whole_flag = |(name, _): &(&str, _)| !matches!(*name, "near" | "rings");
                let advice =
                    Some(with_unit).filter(|flags: &Vec<_>| flags.iter().all(is_whole_flag));
                return Err(Failure::Advised(problem, Vec::from_iter(advice)));
            } else if !is_on_globe && crs.kind == CrsKind::Pixels && length.unit.is_some() {
                return Err(Failure::Usage(format!(
                    "the coordinates are pixels, so --{name} takes no unit"
                )));
            } else if !is_on_globe && is_angle && length.unit.is_some() {
                return Err(Failure::Usage(format!(
                    "--{name} has a unit, but --planar treats longitude and latitude as \
                     plain numbers"
                )));
            }
        }
        Ok(Self {
            is_on_globe,
            unprojects: is_on_globe && is_mercator,
            crs: crs.clone(),
            has_unit,
            is_planar_by_flag: common.planar,
        })
    }

    /// A length in metres on the globe, and in the plane in the unit of the coordinates.
    pub(crate) fn measure(&self, length: Length) -> ParsedNumber {
        match self.crs.kind {
            _ if self.is_on_globe => ParsedNumber::Float(length.in_metres()),
            CrsKind::Projected { metres, .. } => length.measured_in(metres),
            _ => length.measured_in(1.0),
        }
    }

    /// What the user should know about the coordinates, unless a guess would be too bold.
    pub(crate) fn note(&self, points: &Cloud) -> Result<Option<String>, Failure> {
        let extremes = |axis| points.extreme_coordinates(axis);
        let [x, y] =
            [0, 1].map(|axis| extremes(axis).map(ParsedNumber::as_f64).fold(0.0, f64::max));
        // A few rows may hold a code for a missing value.
        let sample = points.select(
            (0..points.count)
                .step_by(points.count.div_ceil(SAMPLE))
                .map(Ok),
        );
        let sizes = sample.map(|point| point.map(|(at, _)| at.map(|at| at.as_f64().abs())));
        let sizes: Vec<[f64; 2]> = sizes
            .collect::<Result<_, _>>()
            .map_err(Failure::temporary)?;
        let fit = |limits: [f64; 2]| {
            4 * sizes
                .iter()
                .filter(|it| it[0] <= limits[0] && it[1] <= limits[1])
                .count()
                >= 3 * sizes.len()
        };
        let may_be_degrees = fit([360.0, 90.0]) || fit([90.0, 180.0]);
        // Made-up data is mostly whole, or lies around the unit circle.
        let is_precise = extremes(0)
            .chain(extremes(1))
            .any(|it| it.whole().is_none() && it.decimals() != 1)
            && x.max(y) > 2.0;
        let name = &self.crs.name;
        Ok(Some(match self.crs.kind {
            _ if self.unprojects => {
                "Web Mercator is turned into longitude and latitude, and results are in degrees"
                    .into()
            }
            _ if self.is_on_globe => return Ok(None),
            CrsKind::WebMercator => format!(
                "{name} is Web Mercator, whose lengths are too long by up to several times; \
                 a length with a unit, or --lonlat, measures on the ground"
            ),
            CrsKind::Projected {
                is_world_map: true, ..
            } => {
                format!("{name} is a map of the world, so its lengths are not those on the ground")
            }
            CrsKind::Unknown if self.has_unit && may_be_degrees && !self.is_planar_by_flag => {
                let problem = "a length has a unit, and the file does not say what its \
                               coordinates are; pass --lonlat if they are degrees, or --planar \
                               if they are metres";
                return Err(Failure::Advised(
                    problem.into(),
                    vec![flag("lonlat"), flag("planar")],
                ));
            }
            CrsKind::Unknown if self.has_unit => format!(
                "{}the coordinates are taken as metres; if they are feet or Web Mercator, \
                 name their system, as in --crs EPSG:3857",
                if name.is_empty() {
                    String::new()
                } else {
                    format!("{name} is not known, so ")
                }
            ),
            CrsKind::Unknown if may_be_degrees && is_precise && !self.is_planar_by_flag => {
                "the coordinates could be degrees, and are taken as plain numbers; \
                 pass --lonlat if they are degrees, or --planar if not"
                    .into()
            }
            _ => return Ok(None),
        }))
    }

    /// The surface of a second file, which must fit this one, and what there is to say about that.
    pub(crate) fn companion(
        &self,
        crs: &Crs,
        what: &str,
    ) -> Result<(Self, Option<String>), Failure> {
        let own = &self.crs;
        let unprojects = self.is_on_globe
            && (crs.kind == CrsKind::WebMercator
                || crs.kind == CrsKind::Unknown && self.unprojects);
        if let [
            CrsKind::Projected { metres: own, .. },
            CrsKind::Projected { metres, .. },
        ] = [own.kind, crs.kind]
            && own != metres
        {
            return Err(Failure::Usage(format!(
                "the {what} are in units of {metres} m, and the points in units of {own} \
                 m; convert one"
            )));
        }
        let are_named = !own.name.is_empty() && !crs.name.is_empty();
        let systems = || {
            format!(
                "the {what} are in {}, and the points in {}",
                crs.name,
                if own.name.is_empty() {
                    "degrees"
                } else {
                    &own.name
                }
            )
        };
        let surface = Self {
            unprojects,
            ..self.clone()
        };
        if self.is_planar_by_flag || crs.kind == CrsKind::Unknown || unprojects {
            return Ok((surface, None));
        } else if !self.is_on_globe && crs.is_in_degrees() && !own.name.is_empty() {
            let name = &own.name;
            return Err(Failure::Usage(format!(
                "the {what} are longitudes and latitudes, and the points in {name}; \
                 convert one with `ogr2ogr -t_srs`"
            )));
        } else if !self.is_on_globe && crs.is_in_degrees() {
            let problem = format!(
                "the {what} are longitudes and latitudes, and the points plain numbers; \
                 pass --lonlat or --planar"
            );
            return Err(Failure::Advised(problem, vec![flag("lonlat")]));
        } else if self.is_on_globe && !crs.is_in_degrees() && !crs.name.is_empty()
            || !self.is_on_globe && are_named && crs.kind != own.kind
        {
            return Err(Failure::Usage(
                systems() + "; convert one with `ogr2ogr -t_srs`",
            ));
        }
        let may_differ = !self.is_on_globe
            && are_named
            && crs.code != own.code
            && crs.kind != CrsKind::WebMercator;
        Ok((
            surface,
            may_differ.then(|| systems() + "; they are taken to be the same"),
        ))
    }
}
