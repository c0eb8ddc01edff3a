//! Internals of `maxrs`; the `maxrs` crate is the stable API.

mod any_window;
mod balls;
mod bounds;
mod engine;
mod geometry;
mod globe;
mod monotone;
mod nearby;
mod place;
mod regions;
mod rotation;
mod search;
mod window;

pub use any_window::AnyWindow;
pub use balls::list::BallList;
pub use balls::predicates::Predicates;
pub use bounds::units::Units;
pub use engine::{Engine, PLANE, SPACE};
pub use geometry::cell::{Cell, View};
pub use geometry::position::ExactPosition;
pub use geometry::relation::{CellRelation, GROUP};
pub use globe::cap::Caps;
pub use globe::zones::allowed_near;
pub use monotone::search::{MonotoneSearchSpace, ScoreNode, SortedPoints, search_monotone};
pub use regions::next_maximal::FORCED_BITS;
pub use regions::region_set::RegionSet;
pub use regions::weighted::WeightedRegions;
pub use rotation::window::MAX_ASPECT;
pub use search::best_first::Task;
pub use search::incumbent::Incumbent;
pub use search::node::Node;
