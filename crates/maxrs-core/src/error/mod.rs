//! Why a query was refused.

mod constructors;
mod message;
mod variants;

pub use constructors::{
    broken_law, invalid_corner, invalid_option, invalid_site, invalid_weight, renumbered,
    storage_failed, stream_failed, too_few_sites, too_many_points, total_overflow, unknown_id,
    unsupported,
};
pub use variants::{Cause, Error};

pub(crate) const AXIS_NAMES: [char; 3] = ['x', 'y', 'z'];
