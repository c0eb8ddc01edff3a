//! From a query to the one checked value that everything below takes.

pub(crate) mod algorithm;
pub(crate) mod checked;
pub(crate) mod combinations;
mod engine;
mod inset;
pub(crate) mod objective;
pub(crate) mod query;
pub(crate) mod separation;
pub(crate) mod window;
