//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! The engine for all but the sum in an upright box: one best-first branch-and-bound over cells of
//! centres. A cell's bound is the gain of the regions that touch it. The cell with the highest
//! bound is tightened and then split, until none can beat the best position found.
//!
//! It knows no window. A window gives it a [`RegionSet`], or for more freedom a [`SearchSpace`] of
//! its own, and a [`Scorer`] says what to maximise. [`search`] takes the simplest score, a sum;
//! `maxrs-balls` has an example.
//!
//! | Folder | Content |
//! |---|---|
//! | `geometry` | Cells, exact positions, and the slack of certified searches |
//! | `search` | The branch-and-bound, over any search space and score |
//! | `bounds` | Sharper bounds for a cell |
//! | `regions` | The search space of windows that only move |
//! | `laws` | Checks of the bounds, for the tests of the windows |

mod bounds;
mod geometry;
#[cfg(feature = "laws")]
pub mod laws;
mod regions;
mod search;

pub use bounds::live_steps::{NONE_LIVE, dead_ends, mark_live};
pub use bounds::pairing::{FEW, discount_any, discount_opposed};
pub use bounds::quadric::{BATCH, Quadrics};
pub use bounds::raster::{MIN_HINTED, MIN_REGIONS};
pub use bounds::units::{RasterGains, Units};
pub use geometry::cell::{Cell, View};
pub use geometry::certified::{COINCIDENT, INNER_SIZE, OUTER_SIZE, Slack, TOLERANCE};
pub use geometry::position::{ExactPosition, Rational, exact_corners, turn_back};
pub use geometry::relation::{CellRelation, CellTest, EdgePair, GROUP, GroupRelation, LANES};
pub use geometry::rounding::{SHORTENING, UNDERFLOW};
pub use regions::next_maximal::{FORCED_BITS, next_maximal_region};
pub use regions::pencils::{Arm, Pencils, Sector};
pub use regions::region_set::{
    RegionGeometry, RegionSet, Tangent, convex_edge_pair, flat_quadrics,
};
pub use regions::weighted::WeightedRegions;
pub use search::best_first::best_first;
pub use search::border::confine;
pub use search::incumbent::{Incumbent, NOWHERE};
pub use search::node::Node;
pub use search::score::{CellOf, Memo, Open, OpenOf, PartTally, Scorer};
pub use search::search_space::SearchSpace;
pub use search::sum::{Task, search, search_from};
pub use search::tie_cost::{NODE_STEPS, is_crowded};
pub use search::window_space::WindowSpace;
