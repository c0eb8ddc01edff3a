//! Internals of `maxrs`: several places that together capture the most.
//!
//! This is the maximal covering problem of Church and ReVelle, without any geometry. A *column* is
//! the set of points that one place captures. The columns are all given, or an [`Oracle`] finds the
//! heaviest under any prices for the points.
//!
//! ```
//! use maxrs_core::Control;
//! use maxrs_cover::{Column, Columns, CoverSearch, GreedyStep};
//!
//! let column = |points: &[u32]| Column { center: [0.0; 3], points: points.into() };
//! let all = vec![column(&[1, 2]), column(&[0, 1]), column(&[2, 3])];
//! let step = |at: usize, bound| GreedyStep { column: all[at].clone(), bound };
//! let greedy = vec![step(0, 6.0), step(1, 2.0)];
//! let control = Control::default();
//! let search = CoverSearch::new(&[2.0, 3.0, 3.0, 2.0], greedy, Columns::Listed(all), &control);
//! let best = search.together(2);
//! assert_eq!((best.upper_bound, best.is_optimal), (10.0, true));
//! ```
//!
//! # The bound
//!
//! Give each point a price from zero to its weight. No `k` places capture more than all that the
//! weights exceed the prices by, plus `k` times the highest price of a column. Any prices will do,
//! so the methods that choose them need not be exact.
//!
//! | Module | Job |
//! |---|---|
//! | `search` | Runs the others in turn, with a growing allowance of work |
//! | `pricing`, `relaxation` | Column generation on the linear relaxation, for the prices |
//! | `anneal` | Better selections among the known columns |
//! | `enumerate`, `branch` | For small instances: all columns that could help, and then branch and bound |
//! | `state`, `pool`, `matrix`, `oracle` | What those share |

mod anneal;
mod branch;
mod enumerate;
mod matrix;
mod oracle;
mod pool;
mod pricing;
mod relaxation;
mod search;
mod state;
#[cfg(test)]
mod tests;

pub use oracle::{Column, Columns, GreedyStep, Oracle, Priced, PricingRequest};
pub use search::{CoverSearch, Selection};
