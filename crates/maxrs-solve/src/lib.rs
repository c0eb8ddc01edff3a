//! Internals of `maxrs`; the `maxrs` crate is the stable API.

mod aggregate;
mod answer;
mod approximate;
mod in_memory;
mod index;
mod pieces;
mod problem;
mod sites;
#[cfg(feature = "external")]
mod stream;
mod upright_space;

pub use answer::Solution;
pub use index::LiveIndex;
#[cfg(feature = "external")]
pub use maxrs_external::disk::{Budget, Store};
pub use maxrs_nlc::{Edge, OptimalRegion};
pub use pieces::routing::{Routing, merge_answers};
pub use problem::algorithm::Algorithm;
pub use problem::checked::Problem;
pub use problem::query::{Options, Request, Subject};
pub use sites::SiteSolution;
#[cfg(feature = "external")]
pub use stream::search::StreamSolution;
#[cfg(feature = "external")]
pub use stream::storage::open_store;
