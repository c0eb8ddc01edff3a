//! The grid filter: bound, discard, and hand what is left to an exact engine.
//!
//! This crate is an internal of `maxrs`, which is the stable API.
//!
//! The window is the same at every centre, so one histogram of the points bounds all the centres
//! in a cell at once: add up the columns that the window can touch from there. [`search`] solves
//! the most promising cells, drops the cells that cannot beat them, groups the rest into parts, and
//! repeats on each part with a finer grid. Parts are small enough for the cache, and run on all
//! threads.
//!
//! A *cell* is a box of centres, and a *column* is a bin of points, on either axis.
//!
//! | File | Holds |
//! |---|---|
//! | `extent`, `catchment` | what a window tells the grid; the centres that can capture a point |
//! | `histogram/` | the layout of the columns, their summed-area tables and the index of points |
//! | `staircase`, `cell_bounds` | the columns that one cell reaches; the bound of every cell |
//! | `cluster`, `part` | the cells that may still win, as boxes; such a box with its points |
//! | `refinement`, `search` | whether a part gets a grid, and how fine; the recursion |
//! | `survey` | one grid and its live tiles, for scores that are no sums |
//! | `candidates` | the same bounds from the table of prepared points |
//! | `places`, `doubtful` | the walk over given centres, in place of a grid; the points that it carries |
//! | `outside`, `locator` | what an engine is told; the top grid's index, kept for the result |
//!
//! # Example
//!
//! A window describes itself through [`Extent`]. That is enough to tell which centres can capture a
//! point.
//!
//! ```
//! use maxrs_core::Bounds;
//! use maxrs_grid::{Catchments, Extent};
//!
//! struct Square(f64);
//!
//! impl Extent for Square {
//!     fn is_box(&self) -> bool {
//!         true
//!     }
//!
//!     fn reach(&self, _centers: &Bounds) -> [f64; 2] {
//!         [self.0 / 2.0; 2]
//!     }
//! }
//!
//! let centers = Catchments::new(&Square(2.0)).of([10.0, 20.0]);
//! assert!(centers.contains([11.0, 19.0]));
//! assert!(!centers.contains([11.5, 20.0]));
//! ```

mod candidates;
mod catchment;
mod cell_bounds;
mod cluster;
mod doubtful;
mod extent;
mod histogram;
mod locator;
mod outside;
mod part;
mod places;
mod refinement;
mod search;
mod staircase;
mod survey;

pub use candidates::BlockBounds;
pub use catchment::{Catchments, LATITUDE_ROUNDING, LONGITUDE_ROUNDING};
pub use doubtful::{Doubtful, for_each_bit};
pub use extent::{BLOCKS_PER_POINT, Extent, Interior, Profile, ball_profile};
pub use histogram::table::accumulate;
pub use locator::Locator;
pub use outside::Outside;
pub use part::Part;
pub use places::{Chain, PlaceTest, visit_places};
pub use refinement::GridTuning;
pub use search::{LeafSolver, search};
pub use survey::{Survey, SurveyTile};
