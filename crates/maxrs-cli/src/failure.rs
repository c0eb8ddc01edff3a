//! Everything that ends a run with exit status 2.

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    /// The flags do not fit each other or the file.
    #[error("{0}")]
    Usage(String),
    #[error("{file}: {problem}")]
    Input { file: String, problem: String },
    #[error(transparent)]
    Query(#[from] maxrs::Error),
    #[error("cannot write the output: {0}")]
    Output(#[from] std::io::Error),
}
