//! One module for each subcommand, and what they share.

mod circle;
mod rect;
mod site;

use crate::args::{Command, Common};
use crate::failure::Failure;
use crate::input::Table;
use crate::report::{Answer, Report};

pub(crate) fn run(command: &Command) -> Result<(), Failure> {
    let common = match command {
        Command::Rect(args) => &args.common,
        Command::Circle(args) => &args.common,
        Command::Site(args) => &args.common,
    };
    if let Some(threads) = common.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.get());
        pool.build_global().map_err(|error| Failure::Usage(format!("cannot start {threads} threads: {error}")))?;
    }
    let mut table = Table::open(&common.points, &common.columns)?;
    let is_on_globe = common.lonlat || table.columns.are_geographic() && !common.planar;
    // A column that happens to be called z is a height that these have no use for.
    if common.columns.z.is_none() && (is_on_globe || matches!(command, Command::Rect(_))) {
        table.columns.axes.truncate(2);
    }
    let setting = Setting { common, is_on_globe };
    let (points, answers) = match command {
        Command::Rect(args) => rect::run(args, setting, &mut table)?,
        Command::Circle(args) => circle::run(args, setting, &mut table)?,
        Command::Site(args) => site::run(args, setting, &mut table)?,
    };
    let report = Report { columns: &table.columns, is_on_globe, points, answers };
    Ok(report.write(&mut std::io::stdout().lock(), common.format)?)
}

/// How many points there were, and the answers.
type Outcome = Result<(usize, Vec<Answer>), Failure>;

#[derive(Clone, Copy)]
struct Setting<'a> {
    common: &'a Common,
    is_on_globe: bool,
}

/// Applies the common flags to any of the library's builders, which share names but no trait.
macro_rules! configure {
    ($query:expr, $setting:expr) => {{
        let (mut query, common) = ($query, $setting.common);
        query = query.algorithm(common.algorithm.into()).gap(common.gap);
        if let Some(boundary) = common.boundary {
            query = query.boundary(boundary.into());
        }
        if let Some(within) = &common.within {
            query = query.within(within.rect()?);
        }
        if let Some(limit) = common.time_limit {
            query = query.time_limit(limit);
        }
        if $setting.is_on_globe { query.globe(maxrs::Globe::EARTH) } else { query }
    }};
}

use configure;
