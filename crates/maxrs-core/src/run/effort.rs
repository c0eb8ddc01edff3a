//! Refusing a search that would all but hang.
//!
//! The best circle is 3SUM-hard, and every query on the quadrant search has inputs of quadratic
//! cost. Work is counted and not timed, so an input is refused on every machine or on none. A time
//! limit takes the place of these rules.

use std::sync::OnceLock;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::error::Error;

/// What a query has spent on ties, in all its pieces and rounds, and why it was refused.
#[derive(Debug, Default)]
pub struct Effort {
    /// The most points that the query has had at once, on which its budget depends.
    pub(crate) points: AtomicU64,
    pub(crate) spent: AtomicU64,
    pub(crate) refusal: OnceLock<&'static str>,
}

impl Effort {
    /// The steps that were spent on ties, of about 10 ns each, up to `usize::MAX`.
    pub fn spent(&self) -> usize {
        usize::try_from(self.spent.load(Relaxed)).unwrap_or(usize::MAX)
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        self.refusal
            .get()
            .map_or(Ok(()), |&reason| Err(Error::TooMuchWork { reason }))
    }
}
