//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! Queries on more points than fit in memory. The stream goes to disk once, as a [`Spool`]. A
//! [`Job`] then cuts the centres into pieces that the in-memory engines can take, and gives
//! what cannot be cut to the distribution sweep.

mod result;
pub mod disk;
mod job;
mod pieces;
mod spool;
mod sweep;

pub use result::StreamResult;
pub use job::{Job, Query};
pub use spool::Spool;
