//! From the caller's points to checked input that the engines read without knowing its types.

pub(crate) mod batch;
pub(crate) mod block;
pub(crate) mod checked;
pub(crate) mod columns;
pub(crate) mod fold;
pub(crate) mod footprint;
#[cfg(any(feature = "geo-types", feature = "mint"))]
mod interop;
pub(crate) mod objects;
pub(crate) mod packed;
pub(crate) mod point;
pub(crate) mod precision;
pub(crate) mod prepared;
pub(crate) mod preparing;
pub(crate) mod require;
pub(crate) mod source;
pub(crate) mod spread;
pub(crate) mod statistics;
pub(crate) mod views;
mod work;
