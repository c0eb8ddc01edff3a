//! Several places at once: the search for one place as the oracle of `maxrs-cover`.

mod oracle;
mod solve;

pub use solve::{CoverSolution, Quota};
