//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! Checks a query once, and makes it a [`Problem`] of five independent parts: objects, window,
//! domain, objective and limits. The problem chooses its engine, and can be solved whole, in
//! rounds, on a stream or in pieces. Nothing here is generic over the caller's types.
//!
//! ```
//! use maxrs_core::{Boundary, Metric, Number, Points};
//! use maxrs_solve::{Options, Problem, Request, Subject};
//!
//! let circle = Subject::ball(1.0.into(), Metric::L2);
//! let problem = Problem::new(circle, &Options::new(2, Boundary::Closed), Request::Top(2))?;
//! let places = problem.solve_top(&Points(&[(0, 0, 3), (2, 0, 4), (9, 9, 5)]))?;
//! assert_eq!(places[0].capture.weight, Number::Integer(7));
//! assert_eq!(places[1].capture.covered, [2]);
//!
//! // Parts that do not go together are refused before any point is read.
//! assert!(Problem::new(circle, &Options::new(3, Boundary::Closed), Request::Stream).is_err());
//! # Ok::<(), maxrs_core::Error>(())
//! ```
//!
//! | Where | Content |
//! |---|---|
//! | `problem` | The parts, their checks, the table of what goes together, and the choice of engine |
//! | `entry`, `in_memory`, `aggregate`, `sites`, `index` | The queries |
//! | `upright` | The sweep's window behind the trait of all windows |
//! | `given` | Candidates, and the weight at each of many places |
//! | `together`, `smallest`, `existing` | Several places at once, the smallest window, and windows that already stand |
//! | `prepared` | The search among only those prepared points that may win |
//! | `deepest` | The caller's own boxes and discs |
//! | `approximate` | ApproxMaxCRS, in memory and on disk |
//! | `pieces` | Boxes of centres that are solved apart, their scheduler, and top-k |
//! | `stream` | Pieces on disk |

mod aggregate;
mod answer;
mod approximate;
mod deepest;
mod entry;
mod existing;
mod given;
mod in_memory;
mod index;
mod pieces;
mod prepared;
mod problem;
mod sites;
mod smallest;
#[cfg(feature = "external")]
mod stream;
mod together;
mod upright;

pub use answer::Solution;
pub use deepest::{deepest_in_boxes, deepest_in_discs};
pub use index::LiveIndex;
#[cfg(feature = "external")]
pub use maxrs_external::disk::{Budget, Store};
pub use maxrs_nlc::{Edge, OptimalRegion};
pub use maxrs_place::ScoreBound;
pub use pieces::routing::{Routing, merge_answers};
pub use problem::algorithm::Algorithm;
pub use problem::checked::Problem;
pub use problem::combinations::{Feature, OPTIONS, WINDOWS, check_features};
pub use problem::query::{CenterLimits, Options, Request, Subject};
pub use sites::SiteSolution;
pub use smallest::solve_smallest;
#[cfg(feature = "external")]
pub use stream::search::StreamSolution;
#[cfg(feature = "external")]
pub use stream::storage::open_store;
pub use together::{CoverSolution, Quota};
