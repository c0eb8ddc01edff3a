//! One module for each subcommand.

mod rect;

use crate::args::Command;
use crate::failure::Failure;
use crate::{input, report};

pub(crate) fn run(command: &Command) -> Result<(), Failure> {
    let Command::Rect(args) = command;
    let common = &args.common;
    if let Some(threads) = common.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.get());
        pool.build_global()
            .map_err(|error| Failure::Usage(format!("cannot start {threads} threads: {error}")))?;
    }
    let table = input::read(&common.points, &common.columns)?;
    if table.columns.are_geographic() && !common.planar {
        return Err(Failure::Usage(
            "the columns are longitude and latitude; pass --planar to treat them as plain numbers"
                .into(),
        ));
    }
    let answer = table.points.run(args)?;
    Ok(report::write(&mut std::io::stdout().lock(), common.format, &table, &[answer])?)
}
