//! Checks the flags that all subcommands share, and runs one.

use std::path::Path;

use super::reading::Run;
use super::{circle, convex, rect, site};
use crate::args::{Algorithm, Command};
use crate::failure::Failure;
use crate::output::Files;
use crate::search::scoring::Score;
use crate::watch::Watch;

/// For the distribution sweep without `--memory`.
const DEFAULT_MEMORY: usize = 256 << 20;

pub(crate) fn run(command: &Command, watch: &Watch) -> Result<(), Failure> {
    let (common, window, memory, second_file) = match command {
        Command::Rect(args) => (&args.common, Some(&args.window), Some(args.memory), None),
        Command::Circle(args) => (&args.common, Some(&args.window), Some(args.memory), None),
        Command::Ellipse(args) => (&args.common, None, None, None),
        Command::Polygon(args) => (&args.common, None, None, Some(&*args.window)),
        Command::Site(args) => (&args.common, None, None, Some(&*args.sites)),
    };
    let score = match command {
        Command::Rect(args) => Score::new(&args.score),
        Command::Circle(args) => Score::new(&args.score),
        Command::Ellipse(args) => Score::new(&args.score),
        Command::Polygon(args) => Score::new(&args.score),
        Command::Site(_) => None,
    };
    let rotates = match command {
        Command::Rect(args) => args.rotate,
        Command::Ellipse(args) => args.rotate,
        Command::Polygon(args) => args.rotate,
        Command::Circle(_) | Command::Site(_) => false,
    };
    if rotates && score.is_some() && common.at.is_some() {
        let problem =
            "--mean and --distinct take no --rotate at given places; use --within for one place";
        return Err(Failure::Usage(problem.into()));
    }
    let implied =
        matches!(common.algorithm, Algorithm::DistributionSweep).then_some(DEFAULT_MEMORY);
    let memory = memory.and_then(|memory| memory.or(implied));
    let in_memory = [
        ("top", common.top.is_some_and(|top| top != 1)),
        ("at", common.at.is_some()),
        ("mean", matches!(score, Some(Score::Mean(..)))),
        ("distinct", matches!(score, Some(Score::Distinct(_)))),
        ("at-least", common.at_least.is_some()),
        ("together", common.together.is_some()),
        ("fewest", common.fewest.is_some()),
        ("smallest", window.is_some_and(|it| it.smallest.is_some())),
    ];
    if let Some((flag, _)) = in_memory
        .iter()
        .find(|(_, is_given)| *is_given && memory.is_some())
    {
        return Err(Failure::Usage(format!(
            "--{flag} needs the points in memory; leave out --memory"
        )));
    }
    let others = common
        .inside
        .iter()
        .chain(&common.outside)
        .chain(&common.candidates)
        .chain(&common.at)
        .chain(window.and_then(|it| it.existing.as_ref()));
    let inputs: Vec<_> = second_file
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
        score,
        common,
        window,
        memory,
        files,
        watch,
    };
    match command {
        Command::Rect(args) => rect::run(args, &run),
        Command::Circle(args) => circle::run(args, &run),
        Command::Ellipse(args) => convex::run_ellipse(args, &run),
        Command::Polygon(args) => convex::run_polygon(args, &run),
        Command::Site(args) => site::run(args, &run),
    }
}
