//! Coordinate reference systems, as far as lengths depend on them.

mod definition;
mod mercator;
mod registry;
mod system;

pub use mercator::from_web_mercator;
pub use system::{Crs, CrsKind};
