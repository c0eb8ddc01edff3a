//! Reads the files of a run.

use std::io;
use std::path::Path;

use maxrs_io::{Cloud, Columns, Origin, PointTable, Preference, ReadError, RowRules, Wanted};

use crate::args::Common;
use crate::failure::Failure;
use crate::surface::{self, Lengths, Surface};
use crate::watch::Watch;

/// What a subcommand asks of its points.
pub(super) struct Needs<'a> {
    pub(super) lengths: &'a Lengths,
    /// What it makes of a height that nobody asked for, if it can use one.
    pub(super) in_space: Option<&'static str>,
    /// Whether it takes negative weights in the plane.
    pub(super) takes_losses: bool,
    pub(super) memory: Option<usize>,
}

/// The main file.
pub(super) struct Input {
    pub(super) file: String,
    pub(super) columns: Columns,
    pub(super) surface: Surface,
    pub(super) points: Cloud,
}

/// A second file, of places.
pub(super) struct Companion<'a> {
    pub(super) path: &'a Path,
    /// What its rows are, which is also the start of its flags.
    pub(super) what: &'static str,
    pub(super) axes: [Option<String>; 2],
    pub(super) sheet: Option<String>,
}

fn open(path: &Path, wanted: &Wanted, watch: &Watch) -> Result<PointTable, ReadError> {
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

fn rules(common: &Common, surface: &Surface) -> RowRules {
    RowRules {
        marks: common.columns.decimal.clone(),
        skips_invalid: common.skip_invalid,
        is_on_globe: surface.is_on_globe,
        unprojects: surface.unprojects,
        ..RowRules::default()
    }
}

impl Input {
    pub(super) fn read(common: &Common, needs: &Needs<'_>, watch: &Watch) -> Result<Self, Failure> {
        let flags = common.columns.clone();
        let wanted = Wanted {
            axes: [flags.x, flags.y],
            z: flags.z,
            geometry: flags.geometry,
            order: flags.order,
            weights: flags.weight,
            labels: Vec::from_iter(flags.group_by),
            sheet: flags.sheet,
            crs: flags.crs,
            preference: surface::preference(common, needs.lengths),
            like: None,
        };
        let mut table = open(&common.points, &wanted, watch)?;
        let file = table.file.clone();
        let surface = Surface::new(common, &table.columns.crs, needs.lengths)?;
        match (
            table.columns.axes.get(2).filter(|_| wanted.z.is_none()),
            needs.in_space,
        ) {
            (Some(height), Some(result)) if !surface.is_on_globe => watch.note(&format!(
                "{file}: column {:?} gives a height, so {result}; --z none ignores it",
                height.name
            )),
            (Some(_), _) => table.columns.axes.truncate(2),
            (None, _) => {}
        }
        let columns = table.columns.clone();
        if columns.axes.len() > 2 && needs.in_space.is_none() {
            return Err(Failure::Usage(
                "rectangles are flat; leave out --z, or use circle --metric linf for a cube".into(),
            ));
        } else if columns.axes.len() > 2 && needs.memory.is_some() {
            let problem = "--memory takes points in two dimensions, and these have a z";
            return Err(Failure::Advised(
                problem.into(),
                vec![vec![("z", "none".into())]],
            ));
        }
        let rules = RowRules {
            takes_losses: needs.takes_losses && !surface.is_on_globe,
            keeps_rows: common.covered.is_some(),
            memory: needs.memory,
            ..rules(common, &surface)
        };
        let (points, notes) = table.read(&rules)?;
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
        let (surface, note) = self.surface.companion(&table.columns.crs, file.what)?;
        note.into_iter().for_each(|note| watch.note(&note));
        let mut rules = rules(common, &surface);
        rules.marks.retain(|(column, _)| column.is_none());
        let (places, notes) = table.read(&rules)?;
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
