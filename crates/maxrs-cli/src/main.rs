//! The `maxrs` command: parse, call the library, print.

mod allowed;
mod args;
mod commands;
mod failure;
mod inspect;
mod output;
mod search;
mod surface;
mod watch;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::Parser;

use crate::failure::Failure;

fn main() -> ExitCode {
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !maxrs_io::is_guarded() {
            usual_hook(panic);
        }
    }));
    let command = args::Cli::parse().command;
    let watch = watch::Watch::start();
    let outcome = commands::run(&command, &watch);
    watch.finish();
    match outcome {
        Ok(()) if watch.was_interrupted() => ExitCode::from(watch::INTERRUPTED),
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            // If standard error is closed too, the exit status is all that can be said.
            let _ = writeln!(
                std::io::stderr(),
                "error: {failure}{}",
                failure.suggestions()
            );
            ExitCode::from(2)
        }
    }
}
