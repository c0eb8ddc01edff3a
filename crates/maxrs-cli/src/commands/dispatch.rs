//! Checks the flags that all subcommands share, and runs one.

use std::path::Path;

use super::reading::Run;
use super::{circle, convex, rect, site};
use crate::args::{Algorithm, Command, Common, WindowArgs};
use crate::failure::Failure;
use crate::output::Files;
use crate::search::scoring::Score;
use crate::watch::Watch;

/// For the distribution sweep without `--memory`.
const DEFAULT_MEMORY: usize = 256 << 20;

/// What the checks need of the flags that only some subcommands have.
#[derive(Default)]
struct OwnFlags<'a> {
    score: Option<Score<'a>>,
    rotates: bool,
    /// Only the subcommands that have these can keep to a budget of memory.
    window: Option<&'a WindowArgs>,
    memory: Option<usize>,
    second_file: Option<&'a Path>,
}

pub(crate) fn run(command: &Command, watch: &Watch) -> Result<(), Failure> {
    match command {
        Command::Rect(args) => {
            let own = OwnFlags {
                score: Score::new(&args.score),
                rotates: args.rotate,
                window: Some(&args.window),
                memory: args.memory,
                ..OwnFlags::default()
            };
            rect::run(args, &prepare(&args.common, own, watch)?)
        }
        Command::Circle(args) => {
            let own = OwnFlags {
                score: Score::new(&args.score),
                window: Some(&args.window),
                memory: args.memory,
                ..OwnFlags::default()
            };
            circle::run(args, &prepare(&args.common, own, watch)?)
        }
        Command::Ellipse(args) => {
            let own = OwnFlags {
                score: Score::new(&args.score),
                rotates: args.rotate,
                ..OwnFlags::default()
            };
            convex::run_ellipse(args, &prepare(&args.common, own, watch)?)
        }
        Command::Polygon(args) => {
            let own = OwnFlags {
                score: Score::new(&args.score),
                rotates: args.rotate,
                second_file: Some(&args.window),
                ..OwnFlags::default()
            };
            convex::run_polygon(args, &prepare(&args.common, own, watch)?)
        }
        Command::Site(args) => {
            let own = OwnFlags {
                second_file: Some(&args.sites),
                ..OwnFlags::default()
            };
            site::run(args, &prepare(&args.common, own, watch)?)
        }
    }
}

/// Refuses the flags that do not go together, and starts the threads.
fn prepare<'a>(
    common: &'a Common,
    own: OwnFlags<'a>,
    watch: &'a Watch,
) -> Result<Run<'a>, Failure> {
    let OwnFlags {
        score,
        rotates,
        window,
        memory,
        second_file,
    } = own;
    if rotates && score.is_some() && common.at.is_some() {
        let problem =
            "--mean and --distinct take no --rotate at given places; use --within for one place";
        return Err(Failure::Usage(problem.into()));
    }
    let implied =
        matches!(common.algorithm, Algorithm::DistributionSweep).then_some(DEFAULT_MEMORY);
    let memory = window.and(memory.or(implied));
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
    Ok(Run {
        common,
        window,
        score,
        memory,
        files,
        watch,
    })
}
