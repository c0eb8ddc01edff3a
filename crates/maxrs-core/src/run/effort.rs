//! Refusing a search that would all but hang.
//!
//! The best circle is 3SUM-hard, and every query on the quadrant search has inputs of quadratic
//! cost. Work is counted and not timed, so an input is refused on every machine or on none. A time
//! limit takes the place of these rules.

use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;

use crate::error::Error;

/// What a search has spent on ties, and why it was refused.
#[derive(Debug, Default)]
pub(crate) struct Effort {
    pub(crate) spent: AtomicUsize,
    pub(crate) refusal: OnceLock<&'static str>,
}

impl Effort {
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.refusal
            .get()
            .map_or(Ok(()), |&reason| Err(Error::TooMuchWork { reason }))
    }
}
