//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! The engine for everything but boxes: one best-first branch-and-bound (`search.rs`) over any
//! [`SearchSpace`], which says how a shape meets a cell. A [`Window`] gives every point the same shape,
//! and [`place`] runs the grid in front of the search for it.

mod approximate;
pub mod balls;
mod cell;
mod certified;
mod region_set;
mod globe;
mod monotone;
mod node;
mod next_maximal;
mod pairing;
mod place;
mod raster;
mod recenter;
mod rotation;
mod search;
mod search_space;
mod position;
mod open_list;

pub use approximate::best_near_square;
pub use cell::{Cell, View};
pub use region_set::{RegionSet, Select, WeightedRegions};
pub use globe::{Cap, Caps, GlobeRectangle, allowed_near};
pub use monotone::{Quadrant, MonotoneSearchSpace, place_monotone, search_monotone};
pub use node::Node;
pub use next_maximal::{FORCED_BITS, next_maximal_region};
pub use place::{Window, capture_at, place};
pub use raster::Units;
pub use rotation::TurningRectangle;
use search::search;
pub use search::{Incumbent, Task};
pub use search_space::{CellRelation, SearchSpace};
pub use position::ExactPosition;
