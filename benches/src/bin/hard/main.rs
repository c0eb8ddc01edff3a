//! Runs every query on every hard input, each in a process of its own under a cap on time and
//! memory.
//!
//! ```text
//! cargo run --release -p maxrs-benches --bin hard -- [WORD...] [--points=N] [--seconds=N]
//! ```
//!
//! A pair runs if its query's and its input's names together contain every word. A word may list
//! choices, as `ring|line`.
#![allow(
    clippy::print_stdout,
    clippy::print_stderr,
    reason = "printing is this program's job"
)]

mod inputs;
mod queries;

use std::process::{Command, ExitCode};
use std::time::{Duration, Instant};

use inputs::INPUTS;
use maxrs_benches::peak_resident_mib;
use queries::{Family, QUERIES};

const MAX_MIB: f64 = 2048.0;

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let number = |flag: &str| {
        arguments
            .iter()
            .find_map(|word| word.strip_prefix(flag))
            .map(str::parse)
            .transpose()
    };
    let count = number("--points=")?.unwrap_or(1_000_000);
    let seconds = number("--seconds=")?.unwrap_or(60);
    if let Some(pair) = number("--pair=")? {
        run_alone(pair, count, Duration::from_secs(seconds as u64));
        return Ok(ExitCode::SUCCESS);
    }
    let mut status = ExitCode::SUCCESS;
    let names = INPUTS.map(|(name, _)| name);
    println!(
        "| Query | {} |\n|---|{}",
        names.join(" | "),
        "---|".repeat(names.len())
    );
    for (row, (query, ..)) in QUERIES.iter().enumerate() {
        let mut cells = vec![String::new(); names.len()];
        for (column, input) in names.iter().enumerate() {
            let name = format!("{query}, {input}");
            let is_named = |word: &String| word.split('|').any(|choice| name.contains(choice));
            if arguments
                .iter()
                .all(|word| word.starts_with("--") || is_named(word))
            {
                let pair = format!("--pair={}", row * names.len() + column);
                let output = Command::new(std::env::current_exe()?)
                    .args(&arguments)
                    .arg(pair)
                    .output()?;
                eprintln!("{name}: {}", String::from_utf8_lossy(&output.stderr).trim());
                cells[column] = String::from_utf8_lossy(&output.stdout).trim().into();
                if !output.status.success() {
                    (cells[column], status) =
                        (format!("**failed** {}", cells[column]), ExitCode::FAILURE);
                }
            }
        }
        if cells.iter().any(|cell| !cell.is_empty()) {
            println!("| {query} | {} |", cells.join(" | "));
        }
    }
    Ok(status)
}

/// Prints the seconds, and in brackets those of a refusal. The details go to standard error.
fn run_alone(pair: usize, count: usize, cap: Duration) {
    let (_, family, query) = QUERIES[pair / INPUTS.len()];
    let input = INPUTS[pair % INPUTS.len()].1(count);
    let start = Instant::now();
    let peak = || peak_resident_mib().unwrap_or(0.0);
    std::thread::spawn(move || {
        while start.elapsed() < cap && peak() < MAX_MIB {
            std::thread::sleep(Duration::from_millis(20));
        }
        println!(
            "{}",
            if start.elapsed() < cap {
                "on memory"
            } else {
                "on time"
            }
        );
        std::process::exit(1);
    });
    let outcome = query(&input);
    let time = start.elapsed().as_secs_f64();
    eprintln!(
        "{time:.1} s, {:.0} MiB, {:?}",
        peak(),
        outcome.as_ref().map_err(ToString::to_string)
    );
    match outcome {
        Ok(weight) => {
            let optimum = (input.optimum)(family, count as u64);
            if let Some(optimum) = optimum.filter(|_| family != Family::SelfChecked) {
                assert_eq!(weight, optimum);
            }
            println!("{time:.1}");
        }
        Err(_) => println!("({time:.1})"),
    }
}
