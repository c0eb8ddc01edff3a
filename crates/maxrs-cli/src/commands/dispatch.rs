//! Checks the flags that all subcommands share, runs one, and writes its report.

use std::path::Path;

use maxrs::Storage;

use super::setting::Setting;
use super::{circle, rect, site};
use crate::args::{Algorithm, Command};
use crate::failure::Failure;
use crate::input::{PointTable, Wanted};
use crate::output::Files;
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
    let mut table = PointTable::open(&common.points, Wanted::Flags(&common.columns), watch)?;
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
