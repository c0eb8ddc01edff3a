//! Everything that ends a run with exit status 2.

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    /// The flags do not fit each other or the file.
    #[error("{0}")]
    Usage(String),
    #[error("{file}: {problem}")]
    Input { file: String, problem: String },
    #[error(transparent)]
    SliceQuery(#[from] maxrs::Error),
    #[error("cannot use a temporary file in {}: {}", std::env::temp_dir().display(), .0)]
    Temporary(std::io::Error),
    #[error("cannot write {file}: {cause}")]
    Write { file: String, cause: std::io::Error },
    #[error("cannot write the output: {0}")]
    Output(#[from] std::io::Error),
}
