//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! The engine for every window that is not an upright box: one best-first branch-and-bound over
//! cells of centres. A cell's bound is the weight of the regions that touch it. The cell with the
//! highest bound is tightened and then split, until none can beat the best position found.
//!
//! [`AnyWindow`] places one window among points, with the grid in front of the search. [`Engine`]
//! searches any given [`RegionSet`], such as these three discs of unequal sizes:
//!
//! ```
//! use maxrs_core::{Boundary, Bounds, Control, Input, Norm, Points};
//! use maxrs_grid::Outside;
//! use maxrs_quadrant::{BallList, PLANE, Task, WeightedRegions};
//!
//! let centers = [[0.0, 0.0], [3.0, 0.0], [9.0, 0.0]];
//! let discs = BallList::with_radii(Norm::L2, &centers, vec![1.0, 2.0, 3.0], Boundary::Closed);
//! let discs = WeightedRegions { regions: PLANE.balls(discs), weights: vec![2, 3, 4] };
//!
//! let (points, control) = (Points(&centers), Control::default());
//! let cell = Bounds { min: [-5.0; 2], max: [15.0; 2] }.into();
//! let task = Task { cell, base: 0, outside: Outside::NOTHING };
//! let best = PLANE.deepest(&Input::new(&points, &control)?, &discs, &[], task);
//!
//! // The first two discs share one point, and the exact step finds it.
//! assert_eq!((best.total, best.position.rounded()), (5, [1.0, 0.0]));
//! # Ok::<(), maxrs_core::Error>(())
//! ```
//!
//! | Folder | Content |
//! |---|---|
//! | `geometry` | Cells, exact positions, and the slack of certified searches |
//! | `search` | The branch-and-bound, over any search space |
//! | `bounds` | Sharper bounds for a cell |
//! | `regions` | The search space of windows that only move |
//! | `balls`, `convex`, `globe`, `rotation` | The windows |
//! | `general` | Circles and rectangles with rings, footprints, losses, areas or the ellipsoid |
//! | `scores` | The search for scores that are not sums |
//!
//! The files beside them lead from a window to the search. `place` asks `positioner` for the best
//! position, which `periodic` spares the repeats of a lattice, and counts the points `nearby`.

mod any_window;
mod balls;
mod bounds;
mod convex;
mod engine;
mod general;
mod geometry;
mod globe;
mod nearby;
mod periodic;
mod place;
mod positioner;
mod regions;
mod rotation;
mod scores;
mod search;
mod window;

pub use any_window::AnyWindow;
pub use balls::list::BallList;
pub use balls::predicates::Predicates;
pub use bounds::quadric::Quadrics;
pub use bounds::units::Units;
pub use engine::{CERTIFIED_PLANE, Engine, PLANE, SPACE};
pub use general::window::{Figure, GeneralWindow};
pub use geometry::cell::{Cell, View};
pub use geometry::certified::OUTER_SIZE;
pub use geometry::position::ExactPosition;
pub use geometry::relation::{CellRelation, EdgePair, GROUP, GroupRelation};
pub use globe::caps::Caps;
pub use globe::zones::allowed_near;
pub use regions::next_maximal::FORCED_BITS;
pub use regions::region_set::RegionSet;
pub use regions::weighted::WeightedRegions;
pub use rotation::window::MAX_ASPECT;
pub use scores::search::{Scoring, search_scores};
pub use scores::space::{Finds, ScoreNode, ScoreSpace, SortedPoints};
pub use search::best_first::Task;
pub use search::incumbent::Incumbent;
pub use search::node::Node;
