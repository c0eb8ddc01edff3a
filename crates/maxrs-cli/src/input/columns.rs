//! Finds the columns by name.

use super::text::quoted;
use crate::args::ColumnArgs;

const X: [&str; 2] = ["x", "easting"];
const Y: [&str; 2] = ["y", "northing"];
const LONGITUDE: [&str; 4] = ["lon", "lng", "long", "longitude"];
const LATITUDE: [&str; 2] = ["lat", "latitude"];
const GEOMETRY: [&str; 5] = ["wkt", "geometry", "geom", "the_geom", "wkt_geom"];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Column {
    pub(crate) position: usize,
    pub(crate) name: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Columns {
    /// Those of x, y and perhaps z. If they hold WKT, they are all the same one.
    pub(crate) axes: Vec<Column>,
    pub(crate) weight: Option<Column>,
    pub(super) is_wkt: bool,
    /// Whether the file says that the coordinates are longitude and latitude.
    pub(crate) are_geographic: bool,
}

/// What to look for.
#[derive(Clone, Copy)]
pub(crate) enum Wanted<'a> {
    Flags(&'a ColumnArgs),
    /// The same coordinates as another file's, and no weight.
    Like(&'a Columns),
}

pub(super) fn is_same_name(a: &str, b: &str) -> bool {
    a.trim().to_lowercase() == b.trim().to_lowercase()
}

/// Names for a message.
pub(super) fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    format!(
        "[{}]",
        names
            .into_iter()
            .take(40)
            .map(|name| quoted(name))
            .collect::<Vec<_>>()
            .join(", ")
    )
}

fn first_of(names: &[String], spellings: &[&str]) -> Option<Column> {
    let position = spellings
        .iter()
        .find_map(|spelling| names.iter().position(|name| is_same_name(name, spelling)))?;
    Some(Column {
        position,
        name: names[position].clone(),
    })
}

impl Columns {
    /// `geometry` is a column whose values are known to be WKT.
    pub(super) fn find(
        names: &[String],
        wanted: Wanted<'_>,
        geometry: Option<usize>,
    ) -> Result<Self, String> {
        let has = |spellings: &[&str]| first_of(names, spellings).is_some();
        let required = |role: &str, spellings: &[&str]| {
            let advice = match wanted {
                Wanted::Flags(_) => format!("choose one with --{role}"),
                Wanted::Like(_) => "the sites need the clients' coordinates".into(),
            };
            first_of(names, spellings).ok_or_else(|| {
                format!(
                    "no column {} among {}; {advice}",
                    quoted(spellings[0]),
                    listed(names)
                )
            })
        };
        let by_name = match wanted {
            Wanted::Flags(flags) => {
                let is_planar = has(&X) && has(&Y) || !has(&LONGITUDE) && !has(&LATITUDE);
                let usual: [&[&str]; 2] = if is_planar {
                    [&X, &Y]
                } else {
                    [&LONGITUDE, &LATITUDE]
                };
                let axes = [("x", &flags.x), ("y", &flags.y)].into_iter().zip(usual);
                axes.map(|((role, chosen), usual)| {
                    chosen
                        .as_deref()
                        .map_or_else(|| required(role, usual), |name| required(role, &[name]))
                })
                .collect()
            }
            Wanted::Like(other) => {
                let usual: [&[&str]; 3] = if other.are_geographic {
                    [&LONGITUDE, &LATITUDE, &["z"]]
                } else {
                    [&X, &Y, &["z"]]
                };
                // The name of a geometry column, or a column's number, means nothing in another
                // file.
                let is_named = !other.is_wkt && other.axes[0].name.parse::<usize>().is_err();
                let again = |(column, usual): (&Column, &[&str])| {
                    required(
                        "",
                        &[&[column.name.as_str()][..usize::from(is_named)], usual].concat(),
                    )
                };
                other
                    .axes
                    .iter()
                    .zip(usual)
                    .map(again)
                    .collect::<Result<Vec<_>, _>>()
            }
        };
        let is_chosen =
            matches!(wanted, Wanted::Flags(flags) if flags.x.is_some() || flags.y.is_some());
        let geometry = first_of(names, &GEOMETRY).or(geometry.map(|position| Column {
            position,
            name: names[position].clone(),
        }));
        let (mut axes, is_wkt) = match (by_name, geometry.filter(|_| !is_chosen)) {
            (Err(_), Some(column)) => (vec![column; 2], true),
            (axes, _) => (axes?, false),
        };
        let mut weight = None;
        if let Wanted::Flags(flags) = wanted {
            let optional = |role: &str, chosen: &Option<String>| match chosen {
                None => Ok(first_of(names, &[role])),
                Some(name) => required(role, &[name]).map(Some),
            };
            axes.extend(optional("z", &flags.z)?.filter(|_| !is_wkt));
            weight = optional("weight", &flags.weight)?;
        }
        let is_among = |column: &Column, spellings: &[&str]| {
            spellings.iter().any(|it| is_same_name(&column.name, it))
        };
        Ok(Self {
            are_geographic: is_among(&axes[0], &LONGITUDE) && is_among(&axes[1], &LATITUDE),
            axes,
            weight,
            is_wkt,
        })
    }

    /// For a file without a header, whose columns are named by their numbers.
    pub(super) fn numbered(names: &[String], wanted: Wanted<'_>) -> Result<Self, String> {
        let number = |number: usize| Some(number.to_string());
        let flags = match wanted {
            Wanted::Like(other) => ColumnArgs {
                z: number(3).filter(|_| other.axes.len() > 2),
                ..ColumnArgs::default()
            },
            Wanted::Flags(flags) => {
                let is_free = |name: &&String| {
                    ![&flags.x, &flags.y, &flags.z]
                        .iter()
                        .any(|chosen| chosen.as_ref() == Some(name))
                };
                ColumnArgs {
                    weight: flags
                        .weight
                        .clone()
                        .or(names.iter().skip(2).find(is_free).cloned()),
                    ..flags.clone()
                }
            }
        };
        let flags = ColumnArgs {
            x: flags.x.clone().or(number(1)),
            y: flags.y.clone().or(number(2)),
            ..flags
        };
        Self::find(names, Wanted::Flags(&flags), None)
    }

    pub(super) fn used(&self) -> impl Iterator<Item = &Column> {
        self.axes.iter().chain(&self.weight)
    }
}
