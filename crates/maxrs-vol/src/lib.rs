//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! Optimal-location queries (Du, Zhang and Xia, 2005) on data that changes. Each client is a
//! square: its L∞ buffer, its L1 buffer turned by 45°, or a MaxRS window. A [`SquareIndex`] finds
//! the deepest position among them inside a box.
//!
//! Coordinates and weights become integers without loss: of 128 bits while those suffice, and
//! otherwise wide enough for any float. The OL-tree and the VOL-tree partition the plane and keep
//! bounds on the depth in each cell. A query is a best-first branch-and-bound that sweeps the few
//! leaves which the bounds leave open. The R*-tree method sweeps all the squares that meet the box.
//!
//! ```
//! use maxrs_core::{Boundary, Number, Points};
//! use maxrs_vol::{IndexAxes, IndexMethod, IndexRules, SquareIndex, PartitionTuning};
//!
//! let rules = IndexRules {
//!     axes: IndexAxes::Turned,
//!     boundary: Boundary::Open,
//!     window: None,
//!     within: None,
//!     method: IndexMethod::VolTree,
//!     tuning: PartitionTuning::default(),
//! };
//! let clients = [(-1, 0, 10), (8, 0, 20), (9, 1, 25)];
//! let mut index = SquareIndex::new(rules, &Points(&clients), &Points(&[[0, 0]]))?;
//! assert_eq!(*index.best_in(None)?.covered, [1, 2]);
//! index.remove_client("client", 2)?;
//! assert_eq!(index.best_in(None)?.weight, Number::Integer(20));
//! # Ok::<(), maxrs_core::Error>(())
//! ```
//!
//! | Files | What they hold |
//! |---|---|
//! | `rules`, `square_index` | the options; ids, refusals, and the choice of integer width |
//! | `lattice_index` | an index in one width, and how updates change the buffers |
//! | `answer`, `optimal_polygon` | from the deepest cell to the clients, region and centre |
//! | `partition`, `r_tree` | the OL-tree and the VOL-tree; the R*-tree method |
//! | `scan` | the plane sweep in one cell |
//! | `squares`, `kd_tree` | clients and sites, by id and by place |
//! | `geometry` | the lattice, its integers and boxes, and query boxes |
//!
//! Departures from the paper, beside those in `partition`:
//!
//! - The turn is `x + y` and `y - x`, without the factor √2, and all arithmetic is in integers.
//! - Sites can come and go. Each client whose buffer changes is one removal and one insertion.

// Most of this crate is compiled twice, once for each width, and every program that uses `maxrs`
// builds it. So it prefers plain loops to iterator chains and `array::map`, each use of which is
// hundreds of lines for LLVM.

mod answer;
mod geometry;
mod kd_tree;
mod lattice_index;
mod optimal_polygon;
mod partition;
mod r_tree;
mod rules;
mod scan;
mod square_index;
mod squares;

pub use answer::IndexAnswer;
pub use rules::{IndexAxes, IndexMethod, IndexRules, PartitionTuning};
pub use square_index::SquareIndex;
