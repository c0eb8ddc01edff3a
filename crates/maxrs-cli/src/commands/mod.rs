//! One module for each subcommand, and what they share.

mod circle;
mod rect;
mod site;

use std::path::Path;

use maxrs::Storage;

use crate::args::{Algorithm, Command, Common};
use crate::failure::Failure;
use crate::input::{Cloud, Number, Rules, Table, Wanted};
use crate::output::{Answer, Files, Report};
use crate::scale::Scale;
use crate::watch::Watch;

/// For the distribution sweep without `--memory`.
const DEFAULT_MEMORY: usize = 256 << 20;

pub(crate) fn run(command: &Command, watch: &Watch) -> Result<(), Failure> {
    let (common, memory, sites) = match command {
        Command::Rect(args) => (&args.common, Some(args.memory), None),
        Command::Circle(args) => (&args.common, Some(args.memory), None),
        Command::Site(args) => (&args.common, None, Some(&*args.sites)),
    };
    let implied =
        matches!(common.algorithm, Algorithm::DistributionSweep).then_some(DEFAULT_MEMORY);
    let storage = memory
        .and_then(|memory| memory.or(implied))
        .map(Storage::new);
    if storage.is_some() && common.top != 1 {
        return Err(Failure::Usage(
            "--top needs the points in memory; leave out --memory".into(),
        ));
    } else if sites == Some(&common.points) && common.points == Path::new("-") {
        return Err(Failure::Usage(
            "the clients and the sites cannot both come from standard input".into(),
        ));
    }
    let inputs: Vec<_> = sites.into_iter().chain([&*common.points]).collect();
    let files = Files::new(common.covered.as_deref(), common.plot.as_deref(), &inputs)?;
    if let Some(threads) = common.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.get());
        pool.build_global()
            .map_err(|error| Failure::Usage(format!("cannot start {threads} threads: {error}")))?;
    }
    let mut table = Table::open(&common.points, Wanted::Flags(&common.columns), watch)?;
    let is_on_globe = common.lonlat || table.columns.are_geographic && !common.planar;
    // A column that happens to be called z is a height that these have no use for.
    if common.columns.z.is_none() && (is_on_globe || matches!(command, Command::Rect(_))) {
        table.columns.axes.truncate(2);
    }
    let setting = Setting {
        common,
        is_on_globe,
        storage,
        watch,
    };
    let mut report = match command {
        Command::Rect(args) => rect::run(args, &setting, table),
        Command::Circle(args) => circle::run(args, &setting, table),
        Command::Site(args) => site::run(args, &setting, table),
    }?;
    files.write(&mut report)?;
    watch.finish();
    Ok(report.write(&mut std::io::stdout().lock(), common.format)?)
}

struct Setting<'a> {
    common: &'a Common,
    is_on_globe: bool,
    /// Where the points go if they are not to stay in memory.
    storage: Option<Storage>,
    watch: &'a Watch,
}

/// A query, and what is asked of it.
struct Asked<Q> {
    query: Q,
    top: usize,
    lists_points: bool,
}

impl Setting<'_> {
    fn rules(&self) -> Rules {
        let Common {
            columns,
            skip_invalid,
            ..
        } = self.common;
        Rules {
            mark: columns.decimal,
            skips_invalid: *skip_invalid,
            is_on_globe: self.is_on_globe,
            ..Rules::default()
        }
    }

    fn read(&self, table: Table, rules: &Rules) -> Result<Cloud, Failure> {
        let (cloud, notes) = table.read(rules)?;
        notes.iter().for_each(|note| self.watch.note(note));
        Ok(cloud)
    }

    /// A report with the points, and no answers yet.
    fn report(
        &self,
        table: Table,
        question: String,
        takes_losses: bool,
    ) -> Result<Report, Failure> {
        let file = table.file.clone();
        let columns = table.columns.clone();
        let rules = Rules {
            takes_losses,
            keeps_rows: self.common.covered.is_some(),
            is_on_disk: self.storage.is_some(),
            ..self.rules()
        };
        Ok(Report {
            file,
            question,
            columns,
            is_on_globe: self.is_on_globe,
            points: self.read(table, &rules)?,
            sites: None,
            answers: Vec::new(),
        })
    }

    /// The scale that makes the points and these lengths integers. Only upright rectangles take
    /// those beyond 2^53.
    fn scale(&self, report: &Report, lengths: &[Number], is_upright: bool) -> Scale {
        let ends = self
            .common
            .within
            .as_ref()
            .map_or(&[][..], |within| &within.0);
        // The library's complaint about a bad flag must show it as it was typed.
        let (low, high) = ends.split_at(ends.len() / 2);
        let are_valid = lengths.iter().all(|length| length.as_f64() > 0.0)
            && low
                .iter()
                .zip(high)
                .all(|(low, high)| low.as_f64() <= high.as_f64());
        let clouds: Vec<_> = report.sites.iter().chain([&report.points]).collect();
        let flags = [lengths, ends].concat();
        Scale::new(
            &clouds,
            (are_valid && !self.is_on_globe).then_some(&flags),
            if is_upright { i64::MAX as u64 } else { 1 << 53 },
        )
    }

    fn ask<Q>(&self, query: Q) -> Asked<Q> {
        Asked {
            query,
            top: self.common.top,
            lists_points: self.common.covered.is_some(),
        }
    }
}

fn answered(report: Report, answers: Vec<Answer>, scale: Scale) -> Report {
    Report {
        answers: answers
            .into_iter()
            .map(|answer| answer.unscaled(scale))
            .collect(),
        ..report
    }
}

/// Applies the common flags to any of the library's builders, which share names but no trait.
macro_rules! configure {
    ($query:expr, $setting:expr, $scale:expr) => {{
        let mut query = $query;
        let common = $setting.common;
        query = query
            .algorithm(common.algorithm.into())
            .gap(common.gap)
            .cancel_flag($setting.watch.searching());
        if let Some(boundary) = common.boundary {
            query = query.boundary(boundary.into());
        }
        if let Some(within) = &common.within {
            query = query.within(within.rect($scale)?);
        }
        if let Some(limit) = common.time_limit {
            query = query.time_limit(limit);
        }
        if let Some(listener) = $setting.watch.listener() {
            query = query.on_progress(listener);
        }
        if $setting.is_on_globe {
            query.globe(maxrs::Globe::EARTH)
        } else {
            query
        }
    }};
}

use configure;

/// Implements both kinds of query for a builder of one shape.
macro_rules! shape_query {
    ([$($generics:tt)*] $builder:ty, $dimensions:tt, $flat:ty) => {
        impl<$($generics)*> $crate::input::Query<$dimensions> for Asked<$builder> {
            fn run<P: maxrs::Point<$dimensions, Weight: Into<Total>>>(
                &self,
                points: &[P],
            ) -> Result<Vec<Answer>, Failure> {
                let placements = self.query.solve_top(points, self.top)?;
                Ok(placements
                    .iter()
                    .map(|best| Answer::new(best, self.lists_points))
                    .collect())
            }
        }

        impl $crate::input::StreamQuery for Asked<$flat> {
            fn run_stream<P: maxrs::Point<Weight: Into<Total>>>(
                &self,
                points: impl Iterator<Item = std::io::Result<P>>,
                storage: &maxrs::Storage,
            ) -> Result<Answer, Failure> {
                let best = self.query.try_solve_stream(points, storage)?;
                Answer::streamed(&best, self.lists_points)
            }
        }
    };
}

use shape_query;
