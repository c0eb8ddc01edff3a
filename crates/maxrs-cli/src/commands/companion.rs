//! Reads the files that go with the points: sites, areas and places.

use std::path::Path;

use maxrs_io::{Cloud, Preference, ReadError, RowRules, Wanted, from_web_mercator};

use super::reading::{Input, Run, open, rules};
use crate::allowed::{Allowed, PlaceList, Zone};
use crate::args::Common;
use crate::args::values::{ParsedDisc, is_beyond_degrees};
use crate::failure::Failure;
use crate::watch::Watch;

/// A second file, of places.
pub(super) struct Companion<'a> {
    pub(super) path: &'a Path,
    /// What its rows are, which is also the start of its flags.
    pub(super) what: &'static str,
    pub(super) axes: [Option<String>; 2],
    pub(super) sheet: Option<String>,
    /// Whether its rows are polygons, and whether their text is needed.
    pub(super) is_area: bool,
    pub(super) keeps_rows: bool,
}

impl<'a> Companion<'a> {
    pub(super) fn new(path: &'a Path, what: &'static str) -> Self {
        Self {
            path,
            what,
            axes: [None, None],
            sheet: None,
            is_area: false,
            keeps_rows: false,
        }
    }
}

impl Input {
    /// Reads the limits on the centre.
    pub(super) fn read_allowed(&self, run: &Run<'_>) -> Result<Allowed, Failure> {
        let Run { common, watch, .. } = *run;
        let surface = &self.surface;
        let zones = |paths: &[std::path::PathBuf]| -> Result<Vec<_>, Failure> {
            let file = |path| Companion {
                is_area: true,
                ..Companion::new(path, "polygons")
            };
            paths
                .iter()
                .map(|path| Zone::new(self.read_companion(file(path), common, watch)?))
                .collect()
        };
        let disc = |&ParsedDisc { center, radius }: &ParsedDisc| {
            let is_mercator = surface.unprojects && is_beyond_degrees(center);
            (
                if is_mercator {
                    from_web_mercator(center)
                } else {
                    center
                },
                surface.measure(radius).as_f64(),
            )
        };
        let places = |path: &Path| {
            let file = Companion {
                keeps_rows: true,
                ..Companion::new(path, "places")
            };
            let points = self.read_companion(file, common, watch)?;
            Ok::<_, Failure>(PlaceList {
                file: path.display().to_string(),
                points,
                are_scored: common.at.is_some(),
            })
        };
        let within = common.within.as_ref();
        let existing = run.window.and_then(|it| it.existing.as_deref());
        let existing = existing.map(|path| {
            self.read_companion(Companion::new(path, "existing centres"), common, watch)
        });
        Ok(Allowed {
            existing: existing.transpose()?,
            are_apart: run.window.is_some_and(|it| it.apart),
            within: within.map(|it| {
                if surface.is_on_globe {
                    it.on_globe(surface.unprojects)
                } else {
                    it.clone()
                }
            }),
            inside: zones(&common.inside)?,
            outside: zones(&common.outside)?,
            near: common.near.iter().map(disc).collect(),
            places: common
                .candidates
                .as_deref()
                .or(common.at.as_deref())
                .map(places)
                .transpose()?,
        })
    }

    /// Reads places in the same coordinates.
    pub(super) fn read_companion(
        &self,
        file: Companion<'_>,
        common: &Common,
        watch: &Watch,
    ) -> Result<Cloud, Failure> {
        let is_in_degrees = self.surface.is_on_globe && !self.surface.unprojects;
        let wanted = Wanted {
            axes: file.axes,
            order: common.columns.order,
            sheet: file.sheet,
            preference: if is_in_degrees {
                Preference::ForcedDegrees
            } else {
                Preference::Plain
            },
            like: Some(Box::new(self.columns.clone())),
            ..Wanted::default()
        };
        let table =
            open(file.path, &wanted, watch).map_err(|error| with_own_flags(error, file.what))?;
        // GeoJSON that names no system is often in the points' plain numbers all the same.
        let crs = &table.columns.crs;
        let is_doubtful =
            file.is_area && !self.surface.is_on_globe && crs.is_in_degrees() && crs.name.is_empty();
        let fit = self.surface.companion(crs, file.what);
        let ((surface, note), misfit) = match fit {
            Err(misfit) if is_doubtful => (
                (
                    self.surface.clone(),
                    Some(format!(
                        "the {} are taken in the points' coordinates",
                        file.what
                    )),
                ),
                Some(misfit),
            ),
            fit => (fit?, None),
        };
        let mut rules = RowRules {
            takes_shapes: file.is_area,
            keeps_rows: file.keeps_rows,
            ..rules(common, &surface)
        };
        rules.marks.retain(|(column, _)| column.is_none());
        let (places, notes) = table.read(&rules)?;
        let extremes = |cloud: &Cloud| {
            [0, 1].map(|axis| {
                cloud
                    .extreme_coordinates(axis)
                    .map(|it| it.as_f64())
                    .fold(0.0, f64::max)
            })
        };
        // Points that are ten turns of the globe away have nothing to do with an area in degrees.
        let are_far = is_beyond_degrees(extremes(&self.points).map(|at| at / 10.0));
        if let Some(misfit) = misfit.filter(|_| are_far && !is_beyond_degrees(extremes(&places))) {
            return Err(misfit);
        } else if file.is_area && places.shapes.count() == 0 {
            let path = file.path.display();
            return Err(Failure::Usage(format!(
                "{path} has no polygon; for a list of points use --candidates"
            )));
        }
        note.into_iter().for_each(|note| watch.note(&note));
        let flags = if file.what == "sites" {
            "--sites-x and --sites-y"
        } else {
            "other names"
        };
        notes
            .iter()
            .for_each(|note| watch.note(&note.replace("--x and --y", flags)));
        Ok(places)
    }
}

/// Turns advice on the main file's flags into advice on those of the sites. Other files have none.
fn with_own_flags(mut error: ReadError, what: &str) -> ReadError {
    const OWN: [(&str, &str); 3] = [("x", "sites-x"), ("y", "sites-y"), ("sheet", "sites-sheet")];
    if let ReadError::Input {
        problem, advice, ..
    } = &mut error
    {
        let own = |(flag, value): &(&str, String)| {
            let (_, own) = OWN
                .into_iter()
                .find(|(usual, own)| usual == flag && own.starts_with(what))?;
            Some((own, value.clone()))
        };
        *advice = advice
            .iter()
            .filter_map(|flags| flags.iter().map(own).collect())
            .collect();
        for (usual, own) in OWN {
            *problem = problem.replace(&format!("with --{usual}"), &format!("with --{own}"));
        }
    }
    error
}
