//! From a file's numbers to the typed points of each search.

pub(crate) mod groups;
pub(crate) mod scale;
pub(crate) mod scoring;
pub(crate) mod typed;
