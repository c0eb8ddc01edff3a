//! The feature `serde`, where a derive is not enough.

pub(crate) mod array;
mod forms;
