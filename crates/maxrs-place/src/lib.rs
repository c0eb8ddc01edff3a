//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! Leads from a window among points to the quadrant search, and from the position that it finds to
//! the result. A kind of window implements [`Window`], and [`Searched`] makes that a [`Placer`],
//! which is all that the crates above see.
//!
//! | File | Content |
//! |---|---|
//! | `window`, `any_window` | What a window gives, and what can be asked of it |
//! | `positioner` | The best position under a sum: what goes to the grid, and what to the search |
//! | `zones`, `polar`, `periodic` | The seam and the poles of the globe; the repeats of a lattice |
//! | `scores/` | The best position under an aggregate |
//! | `nearby`, `twins` | The objects that matter for some centres, and the identical ones |
//! | `centering` | A centre well inside the optimal region, and what it captures |

mod any_window;
mod centering;
mod nearby;
mod periodic;
mod polar;
mod positioner;
mod scores;
mod twins;
mod window;
mod zones;

pub use any_window::{AnyWindow, Placer, Scored, Searched, moving, moving_in_space};
pub use scores::roots::best_scored;
pub use scores::scoring::{ScoreBound, Scoring};
pub use window::{Tie, Weighed, Window, drops};
pub use zones::allowed_near;
