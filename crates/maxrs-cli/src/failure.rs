//! Everything that ends a run with exit status 2.

use maxrs_io::{Flags, ReadError, shell_word};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    /// The flags do not fit each other or the file.
    #[error("{0}")]
    Usage(String),
    /// The same, with sets of flags that would.
    #[error("{0}")]
    Advised(String, Vec<Flags>),
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Query(#[from] maxrs::Error),
    /// The search of the group with this value failed.
    #[error("in group {0:?}: {1}")]
    InGroup(String, Box<Failure>),
    #[error("cannot write {file}: {cause}")]
    Write { file: String, cause: std::io::Error },
    #[error("cannot write the output: {0}")]
    Output(#[from] std::io::Error),
}

impl Failure {
    pub(crate) fn temporary(cause: std::io::Error) -> Self {
        ReadError::Temporary(cause).into()
    }

    /// Lines with whole commands to try.
    pub(crate) fn suggestions(&self) -> String {
        let (Self::Advised(_, advice) | Self::Read(ReadError::Input { advice, .. })) = self else {
            return String::new();
        };
        advice
            .iter()
            .map(|flags| format!("\ntry: {}", command_with(flags)))
            .collect()
    }
}

/// This run's command, with these flags in place of those of the same names.
fn command_with(flags: &Flags) -> String {
    let mut given = std::env::args_os()
        .skip(1)
        .map(|word| word.to_string_lossy().into_owned());
    let mut words = vec!["maxrs".to_owned()];
    while let Some(word) = given.next() {
        let name = word
            .strip_prefix("--")
            .and_then(|rest| rest.split('=').next());
        match flags.iter().find(|(flag, _)| name == Some(flag)) {
            Some((_, value)) if !value.is_empty() && !word.contains('=') => drop(given.next()),
            Some(_) => {}
            None => words.push(word),
        }
    }
    for (flag, value) in flags {
        words.push(format!("--{flag}"));
        words.extend(Some(value.clone()).filter(|value| !value.is_empty()));
    }
    Vec::from_iter(words.iter().map(|word| shell_word(word))).join(" ")
}
