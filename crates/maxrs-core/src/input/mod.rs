//! From the caller's points to checked input that the engines read without knowing its types.

pub(crate) mod batch;
pub(crate) mod block;
pub(crate) mod checked;
pub(crate) mod fold;
pub(crate) mod footprint;
#[cfg(any(feature = "geo-types", feature = "mint"))]
mod interop;
pub(crate) mod objects;
pub(crate) mod point;
pub(crate) mod precision;
pub(crate) mod require;
pub(crate) mod source;
pub(crate) mod sources;
pub(crate) mod statistics;
mod work;
