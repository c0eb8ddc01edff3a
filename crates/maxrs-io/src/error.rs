//! Why a file cannot be read.

use std::io;

use crate::source::text::quoted;

/// Flags of the command, each without its dashes and with its value, which may be empty.
pub type Flags = Vec<(&'static str, String)>;

/// Why a file cannot be read.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    /// The fault is in the file.
    #[error("{file}: {problem}")]
    Input {
        /// The file's name.
        file: String,
        /// What is wrong with it.
        problem: String,
        /// Sets of flags, each of which may let it be read.
        advice: Vec<Flags>,
    },
    /// A temporary file failed.
    #[error("cannot use a temporary file in {}: {}", std::env::temp_dir().display(), .0)]
    Temporary(io::Error),
}

/// Something to say about a line, or in a file without lines about a row.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Remark {
    pub(crate) line: u64,
    /// What follows "line N".
    pub(crate) text: String,
}

impl Remark {
    pub(crate) fn new(line: u64, text: impl Into<String>) -> Self {
        Self {
            line,
            text: text.into(),
        }
    }

    pub(crate) fn on(line: u64, column: &str, value: &str, problem: &str) -> Self {
        Self::new(
            line,
            format!(", column {}: {}{problem}", quoted(column), quoted(value)),
        )
    }

    /// The whole sentence. `noun` is "line" or "row".
    pub(crate) fn told(&self, noun: &str) -> String {
        format!("{noun} {}{}", self.line, self.text)
    }
}

/// Why reading stopped, before the file's name is known.
#[derive(Debug)]
pub(crate) enum Fault {
    Line(Remark),
    Whole(String, Vec<Flags>),
    Temporary(io::Error),
}

impl From<Remark> for Fault {
    fn from(remark: Remark) -> Self {
        Self::Line(remark)
    }
}

impl From<String> for Fault {
    fn from(problem: String) -> Self {
        Self::Whole(problem, Vec::new())
    }
}

impl From<&str> for Fault {
    fn from(problem: &str) -> Self {
        problem.to_owned().into()
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        error.to_string().into()
    }
}

impl Fault {
    pub(crate) fn shifted(mut self, lines: u64) -> Self {
        if let Self::Line(remark) = &mut self {
            remark.line += lines;
        }
        self
    }

    pub(crate) fn in_file(self, file: &str, noun: &str) -> ReadError {
        let (problem, advice) = match self {
            Self::Line(remark) => (remark.told(noun), Vec::new()),
            Self::Whole(problem, advice) => (problem, advice),
            Self::Temporary(error) => return ReadError::Temporary(error),
        };
        ReadError::Input {
            file: file.into(),
            problem,
            advice,
        }
    }
}
