//! Reads the files of a run.

use std::io;
use std::path::Path;

use maxrs_io::{Cloud, Column, Columns, Origin, PointTable, ReadError, RowRules, Wanted};

use crate::args::length::Length;
use crate::args::values::ParsedTarget;
use crate::args::{Common, Rule, WindowArgs};
use crate::failure::Failure;
use crate::output::Files;
use crate::search::scoring::Score;
use crate::surface::{self, Surface};
use crate::watch::Watch;

/// A run before its files are read.
pub(super) struct Run<'a> {
    pub(super) common: &'a Common,
    pub(super) window: Option<&'a WindowArgs>,
    /// What is maximised, if not the sum of the weights.
    pub(super) score: Option<Score<'a>>,
    /// The budget, if the points are not to stay in memory.
    pub(super) memory: Option<usize>,
    pub(super) files: Files,
    pub(super) watch: &'a Watch,
}

impl Run<'_> {
    pub(super) fn smallest(&self) -> Option<&ParsedTarget> {
        self.window?.smallest.as_ref()
    }

    /// Whether several places are chosen at once.
    pub(super) fn is_joint(&self) -> bool {
        self.common.together.is_some() || self.common.fewest.is_some()
    }
}

/// What a subcommand asks of its points.
#[derive(Default)]
pub(super) struct Needs {
    pub(super) lengths: Vec<(&'static str, Length)>,
    /// What it makes of a height that nobody asked for, if it can use one.
    pub(super) in_space: Option<&'static str>,
    /// The flag, if any, for which the points must be flat all the same.
    pub(super) flat_flag: Option<&'static str>,
    /// Whether it takes negative weights in the plane, and on the globe.
    pub(super) takes_losses: [bool; 2],
    /// Whether it takes lines and polygons as they are.
    pub(super) takes_shapes: bool,
    pub(super) reach: Option<String>,
}

/// The main file.
pub(super) struct Input {
    pub(super) file: String,
    pub(super) columns: Columns,
    pub(super) surface: Surface,
    pub(super) points: Cloud,
    /// When an object counts, if some are lines or polygons.
    pub(super) footprints: Option<Rule>,
}

pub(super) fn open(path: &Path, wanted: &Wanted, watch: &Watch) -> Result<PointTable, ReadError> {
    if path == Path::new("-") {
        return PointTable::open(
            Origin::stream("standard input", watch.reading(io::stdin(), None)),
            wanted,
        );
    }
    let name = path.display().to_string();
    let file = std::fs::File::open(path).map_err(|error| ReadError::Input {
        file: name.clone(),
        problem: error.to_string(),
        advice: Vec::new(),
    })?;
    let length = file.metadata().ok().map(|metadata| metadata.len());
    let bytes = Box::new(watch.reading(file, length));
    PointTable::open(
        Origin {
            name,
            bytes,
            path: Some(path.into()),
        },
        wanted,
    )
}

pub(super) fn rules(common: &Common, surface: &Surface) -> RowRules {
    RowRules {
        marks: common.columns.decimal.clone(),
        skips_invalid: common.skip_invalid,
        is_on_globe: surface.is_on_globe,
        unprojects: surface.unprojects,
        ..RowRules::default()
    }
}

impl Input {
    /// What the objects are called.
    pub(super) fn noun(&self) -> &'static str {
        if self.footprints.is_some() {
            "footprints"
        } else {
            "points"
        }
    }

    pub(super) fn read(run: &Run<'_>, needs: &Needs) -> Result<Self, Failure> {
        let Run {
            common,
            watch,
            memory,
            ..
        } = *run;
        let lengths = Vec::from_iter(
            needs
                .lengths
                .iter()
                .copied()
                .chain(common.near.iter().map(|disc| ("near", disc.radius))),
        );
        let flags = common.columns.clone();
        let wanted = Wanted {
            axes: [flags.x, flags.y],
            z: flags.z,
            geometry: flags.geometry,
            order: flags.order,
            weights: flags.weight,
            reach: needs.reach.clone(),
            group_by: flags.group_by,
            mean: if let Some(Score::Mean(column, _)) = run.score {
                Some(column.into())
            } else {
                None
            },
            distinct: if let Some(Score::Distinct(column)) = run.score {
                Some(column.into())
            } else {
                None
            },
            sheet: flags.sheet,
            crs: flags.crs,
            preference: surface::preference(common, &lengths),
            like: None,
        };
        let mut table = open(&common.points, &wanted, watch)?;
        let file = table.file.clone();
        let surface = Surface::new(common, &table.columns.crs, &lengths)?;
        let limits = [
            ("inside", common.inside.len()),
            ("outside", common.outside.len()),
            ("near", common.near.len()),
        ];
        let flat_flag = needs.flat_flag.or(limits
            .into_iter()
            .find(|&(_, count)| count > 0)
            .map(|(flag, _)| flag));
        let mut height = take_height(
            &mut table,
            &wanted,
            needs.in_space.filter(|_| !surface.is_on_globe),
            flat_flag,
        )?;
        let mut columns = table.columns.clone();
        if columns.axes.len() > 2 && needs.in_space.is_none() {
            return Err(Failure::Usage(
                "rectangles are flat; leave out --z, or use circle --metric linf for a cube".into(),
            ));
        } else if columns.axes.len() > 2 && memory.is_some() {
            let problem = "--memory takes points in two dimensions, and these have a z";
            return Err(Failure::Advised(
                problem.into(),
                vec![vec![("z", "none".into())]],
            ));
        }
        let rules = RowRules {
            takes_losses: run.score.is_some()
                || needs.takes_losses[usize::from(surface.is_on_globe)]
                    && columns.axes.len() == 2
                    && !run.is_joint()
                    && run.smallest().is_none(),
            takes_shapes: memory.is_none() && (needs.takes_shapes || common.footprints.is_some()),
            keeps_rows: common.covered.is_some(),
            memory,
            ..rules(common, &surface)
        };
        let (points, mut notes) = table.read(&rules)?;
        let footprints =
            (points.shapes.count() > 0).then(|| common.footprints.unwrap_or(Rule::Partly));
        if footprints.is_some()
            && (needs.reach.is_some() || wanted.z.is_some() && columns.axes.len() > 2)
        {
            return Err(Failure::Usage(format!(
                "{file} has lines or polygons, which take neither --reach nor --z"
            )));
        } else if footprints.is_some() {
            columns.axes.truncate(2);
            height = None;
        }
        let is_foreign = |(_, length): &(_, Length)| {
            length.unit.is_some() && surface.measure(*length).as_f64() != length.number.as_f64()
        };
        if needs.reach.is_some() && needs.lengths.iter().any(is_foreign) {
            let unit = if surface.is_on_globe {
                "metres"
            } else {
                "the unit of the coordinates"
            };
            notes.push(format!("{file}: the reach is taken in {unit}"));
        }
        height
            .iter()
            .for_each(|note| watch.note(&format!("{file}: {note}")));
        notes.iter().for_each(|note| watch.note(note));
        surface
            .note(&points)?
            .into_iter()
            .for_each(|note| watch.note(&format!("{file}: {note}")));
        Ok(Self {
            file,
            columns,
            surface,
            points,
            footprints,
        })
    }
}

/// Drops a height that nobody asked for and that is of no use, and returns what to say about one.
fn take_height(
    table: &mut PointTable,
    wanted: &Wanted,
    in_space: Option<&str>,
    flat_flag: Option<&str>,
) -> Result<Option<String>, Failure> {
    let axes = &mut table.columns.axes;
    let Some(Column { name, .. }) = axes.get(2).cloned() else {
        return Ok(None);
    };
    if let Some(flag) = flat_flag.filter(|_| wanted.z.is_some()) {
        return Err(Failure::Usage(format!(
            "--{flag} is for two dimensions; leave out --z"
        )));
    } else if wanted.z.is_some() {
        return Ok(None);
    }
    axes.truncate(if in_space.is_some() && flat_flag.is_none() {
        3
    } else {
        2
    });
    Ok(in_space.map(|result| match flat_flag {
        Some(flag) => {
            format!("the height in column {name:?} is ignored, as --{flag} is for two dimensions")
        }
        None => format!("column {name:?} gives a height, so {result}; --z none ignores it"),
    }))
}
