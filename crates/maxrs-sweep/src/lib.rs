//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! The engine for boxes. A window covers a point exactly when its centre lies in the box of the
//! window's size around that point, so the best centre is the deepest position among weighted
//! boxes. Finding it takes three steps, and O(n log n):
//!
//! 1. Sort the edges along each axis with exact predicates, and replace them by their ranks.
//! 2. Sweep the rows from the lowest up. An aSB-tree holds the depth of every column.
//! 3. Grow the deepest cell into a rectangle of equally good positions, and take its middle.
//!
//! ```
//! use maxrs_sweep::{RankedBox, deepest};
//!
//! let boxes = [
//!     RankedBox { columns: 0..3, rows: 0..2, weight: 4_i64 },
//!     RankedBox { columns: 1..4, rows: 1..3, weight: 3 },
//!     RankedBox { columns: 1..2, rows: 0..3, weight: -2 },
//! ];
//! let best = deepest(&boxes, [4, 3], |_| true);
//! assert_eq!((best.total, best.position), (7, [2, 1]));
//! ```
//!
//! | Files | What they hold |
//! |---|---|
//! | `window`, `max_rs` | MaxRS: equal boxes, behind the grid filter |
//! | `boxes`, `exact_box` | the caller's own boxes, of unequal sizes |
//! | `cut`, `ranks`, `slots` | step 1: exact positions, and the ranks of edges |
//! | `sweep`, `tree` | step 2: the sweep in rank space, and the aSB-tree |
//! | `cover`, `optimal_rectangle` | step 3 for a window |
//! | `every_window` | a visit to every distinct window |
//! | `checked_tree`, `bit_span` | the public aSB-tree, and fixed-point scales that lose nothing |

mod bit_span;
mod boxes;
mod checked_tree;
mod cover;
mod cut;
mod every_window;
mod exact_box;
mod max_rs;
mod optimal_rectangle;
mod ranks;
mod slots;
mod sweep;
mod tree;
mod window;

pub use bit_span::{BitSpan, LOWEST_FLOAT_BIT, total_of, weight_of};
pub use boxes::{DeepestPoint, deepest_point};
pub use checked_tree::CheckedAsbTree;
pub use cut::{Cut, Interval, Side};
pub use exact_box::ExactBox;
pub use optimal_rectangle::OptimalRectangle;
pub use slots::{EdgeRanks, Slots};
pub use sweep::{RankedBox, deepest, sweep_rows};
pub use tree::RawAsbTree;
pub use window::UprightWindow;
