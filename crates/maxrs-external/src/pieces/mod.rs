//! The three steps of [`maxrs_core::pieces`], with the pieces on disk.

mod distribute;
mod search;

pub(crate) use search::search;
