//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! The external-memory model, and the distribution sweep on it.

pub mod disk;
mod spool;
mod sweep;

pub use spool::{Pull, Spool};
pub use sweep::exact_max_rs::best_center;
