//! MaxBRNN: where a new site wins the most clients from the existing sites.
//!
//! This crate is an internal of `maxrs`, which is the stable API.
//!
//! A new site wins a client if it lies in the client's nearest-location circle, the ball around the
//! client that reaches its nearest existing site. The best place is the deepest position among
//! those balls. [`MaxBrnnProblem::solve`] builds them, discards those that lie only where too few
//! others do, and searches the rest exactly.
//!
//! | File | Holds |
//! |---|---|
//! | `problem`, `solve` | the query; the entry points and the choice of method |
//! | `circles/` | each client's nearest sites, its circles and their weights |
//! | `filter/` | the grid that discards circles |
//! | `sequence`, `search` | one region after another; the search for one |
//! | `max_first`, `box_sweep` | the quadrant search; the sweep for L1 and L∞ |
//! | `given` | what a site wins at given places, and the best candidate |
//! | `max_overlap`, `rim` | the search by vantage points; the angular sweep around one circle |
//! | `region/` | an optimal region as results offer it, and its boundary |
//!
//! # Example
//!
//! Two clients lie west of the only site and one east of it. A new site can win the two.
//!
//! ```
//! use maxrs_core::{Boundary, Control, Domain, Geometry, Input, Norm, Points};
//! use maxrs_nlc::{MaxBrnnProblem, NearestLocation, RegionCount, SiteMethod};
//!
//! let points = Points(&[[-3.0, 0.0, 0.0], [-2.0, 0.0, 0.0], [4.0, 0.0, 0.0]]);
//! let control = Control::default();
//! let clients = Input::new(&points, &control)?;
//! let problem = MaxBrnnProblem {
//!     clients: &clients,
//!     sites: &Points(&[[0.0, 0.0, 0.0]]),
//!     rules: &NearestLocation {
//!         norm: Norm::L2,
//!         rank: 1,
//!         shares: None,
//!         boundary: Boundary::Open,
//!     },
//!     domain: &Domain::new(Geometry::Space, None)?,
//! };
//! let extent = clients.require_floats()?;
//! let regions = problem.solve(&extent, &SiteMethod::Auto, RegionCount::Maximal(1))?;
//! let (capture, region) = &regions[0];
//! assert_eq!(capture.covered, [0, 1]);
//! assert!(region.contains([-2.5, 1.0, 0.0].map(Into::into)));
//! # Ok::<(), maxrs_core::Error>(())
//! ```

mod box_sweep;
mod circles;
mod filter;
mod given;
mod max_first;
mod max_overlap;
mod problem;
mod region;
mod rim;
mod scaling;
mod search;
mod sequence;
mod solve;

pub use problem::{MaxBrnnProblem, NearestLocation, RegionCount, SiteMethod};
pub use region::boundary::{Edge, line};
pub use region::optimal_region::OptimalRegion;
pub use sequence::Won;
pub use solve::deepest_among_discs;
