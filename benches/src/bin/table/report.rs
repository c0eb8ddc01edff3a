//! Which rows to run, and how they are printed.

use std::cell::Cell;
use std::path::PathBuf;

pub(crate) struct Options {
    words: Vec<String>,
    pub(crate) seed: u64,
    pub(crate) baselines: bool,
    /// A folder of real point sets, beside those in the examples.
    pub(crate) data: Option<PathBuf>,
    /// Where to draw the landscape.
    pub(crate) plot: Option<PathBuf>,
}

impl Options {
    pub(crate) fn parse(
        arguments: impl Iterator<Item = String>,
    ) -> Result<Self, Box<dyn std::error::Error>> {
        let mut options = Self {
            words: Vec::new(),
            seed: 1,
            baselines: true,
            data: None,
            plot: None,
        };
        for argument in arguments {
            match argument.split_once('=') {
                Some(("--seed", seed)) => options.seed = seed.parse()?,
                Some(("--data", folder)) => options.data = Some(folder.into()),
                Some(("--plot", file)) => options.plot = Some(file.into()),
                _ if argument == "--no-baselines" => options.baselines = false,
                _ if argument.starts_with("--") => {
                    return Err(format!("unknown option {argument}").into());
                }
                _ => options.words.push(argument),
            }
        }
        Ok(options)
    }

    pub(crate) fn table(&self, name: &'static str, columns: &'static str) -> Table<'_> {
        Table {
            words: &self.words,
            name,
            columns,
            started: Cell::new(false),
        }
    }
}

pub(crate) struct Table<'a> {
    words: &'a [String],
    name: &'static str,
    /// The headings, between `|`s.
    columns: &'static str,
    started: Cell<bool>,
}

impl Table<'_> {
    /// Measures and prints a row, if it was asked for.
    pub(crate) fn row(&self, labels: &str, figures: impl FnOnce() -> String) {
        let searched = format!("{} | {labels} |", self.name);
        if !self
            .words
            .iter()
            .all(|word| word.split('|').any(|choice| searched.contains(choice)))
        {
            return;
        }
        if !self.started.replace(true) {
            println!(
                "\n### {}\n\n| {} |\n|{}",
                self.name,
                self.columns,
                "---|".repeat(self.columns.split('|').count())
            );
        }
        println!("| {labels} | {} |", figures());
    }
}

/// A count as a short label, such as `1.5M`.
pub(crate) fn short(count: usize) -> String {
    match count {
        1_000_000.. => format!("{}M", count as f64 / 1e6),
        1000.. => format!("{}k", count as f64 / 1e3),
        _ => count.to_string(),
    }
}

/// A bar, marked if one of the figures misses it.
pub(crate) fn verdict(figures: &[f64], bar: f64) -> String {
    format!(
        "{bar}{}",
        if figures.iter().all(|&figure| figure <= bar) {
            ""
        } else {
            " **missed**"
        }
    )
}
