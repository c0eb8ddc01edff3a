//! Checks the flags that all subcommands share, and runs one.

use std::path::Path;

use super::reading::Run;
use super::{circle, rect, site};
use crate::args::{Algorithm, Command};
use crate::failure::Failure;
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
    let memory = memory.and_then(|memory| memory.or(implied));
    if memory.is_some() && common.top != 1 {
        return Err(Failure::Usage(
            "--top needs the points in memory; leave out --memory".into(),
        ));
    } else if memory.is_some() && common.at.is_some() {
        return Err(Failure::Usage(
            "--at needs the points in memory; leave out --memory".into(),
        ));
    }
    let others = common
        .inside
        .iter()
        .chain(&common.outside)
        .chain(&common.candidates)
        .chain(&common.at);
    let inputs: Vec<_> = sites
        .into_iter()
        .chain(others.chain([&common.points]).map(|path| &**path))
        .collect();
    if inputs
        .iter()
        .filter(|&&path| path == Path::new("-"))
        .count()
        > 1
    {
        return Err(Failure::Usage(
            "two files cannot both come from standard input".into(),
        ));
    }
    let files = Files::new(common.covered.as_deref(), common.plot.as_deref(), &inputs)?;
    if let Some(threads) = common.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.get());
        pool.build_global()
            .map_err(|error| Failure::Usage(format!("cannot start {threads} threads: {error}")))?;
    }
    let run = Run {
        common,
        memory,
        files,
        watch,
    };
    match command {
        Command::Rect(args) => rect::run(args, &run),
        Command::Circle(args) => circle::run(args, &run),
        Command::Site(args) => site::run(args, &run),
    }
}
