//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! The engine for everything but boxes: one best-first branch-and-bound (`search.rs`) over any
//! [`Space`], which says how a shape meets a cell. A [`Stencil`] gives every point the same shape,
//! and [`place`] runs the grid in front of the search for it.

mod approximate;
pub mod balls;
mod cell;
mod certified;
mod field;
mod globe;
mod monotone;
mod node;
mod others;
mod pairing;
mod place;
mod raster;
mod recenter;
mod rotation;
mod search;
mod space;
mod spot;
mod waiting;

pub use approximate::best_near_square;
pub use cell::{Cell, View};
pub use field::{Field, Select, Shapes};
pub use globe::{Cap, Caps, GlobeRectangle, allowed_near};
pub use monotone::{Quadrant, Terrain, place_monotone, search_monotone};
pub use node::Node;
pub use others::{FORCED_BITS, search_others};
pub use place::{Stencil, capture_at, place};
pub use raster::Units;
pub use rotation::TurningRectangle;
use search::search;
pub use search::{Incumbent, Task};
pub use space::{Meeting, Space};
pub use spot::Spot;
