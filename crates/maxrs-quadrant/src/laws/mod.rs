//! Checks of the bounds, for the tests of each kind of region.

mod regions;
mod tightening;

pub use regions::check_first_region;
pub use tightening::{check_rims, for_each_seed};
