//! The one place that knows about threads. Without the `parallel` feature everything runs in order.
//!
//! Callers say whether a job is large enough to share, so that a small query never starts the pool.

#[cfg(feature = "parallel")]
use rayon::prelude::*;

/// The number of points from which sharing a pass over them repays waking a thread.
pub const SHARE_FROM: usize = 16_384;

/// How many threads a job would run on.
pub fn threads(share: bool) -> usize {
    #[cfg(feature = "parallel")]
    if share {
        return rayon::current_num_threads();
    }
    let _ = share;
    1
}

/// Applies `job` to every item, and returns the results in the items' order.
pub fn map<I: Send, R: Send>(share: bool, items: Vec<I>, job: impl Fn(I) -> R + Sync) -> Vec<R> {
    #[cfg(feature = "parallel")]
    if share && items.len() > 1 {
        return items.into_par_iter().with_max_len(1).map(&job).collect();
    }
    let _ = share;
    items.into_iter().map(job).collect()
}

/// Runs `job` on a thread of the pool, where each shared step inside it costs no hand-over.
pub fn enter<R: Send>(share: bool, job: impl FnOnce() -> R + Send) -> R {
    #[cfg(feature = "parallel")]
    if share {
        return rayon::scope(|_| job());
    }
    let _ = share;
    job()
}

/// Runs two jobs.
pub fn join<A: Send, B: Send>(
    share: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[cfg(feature = "parallel")]
    if share {
        return rayon::join(first, second);
    }
    let _ = share;
    (first(), second())
}

/// Runs two jobs, of which `here` must stay on this thread.
pub fn beside<A: Send, B>(
    share: bool,
    elsewhere: impl FnOnce() -> A + Send,
    here: impl FnOnce() -> B,
) -> (Option<A>, B) {
    #[cfg(feature = "parallel")]
    if share && rayon::current_num_threads() > 1 {
        let mut first = None;
        let second = rayon::in_place_scope(|scope| {
            scope.spawn(|_| first = Some(elsewhere()));
            here()
        });
        return (first, second);
    }
    let _ = share;
    (Some(elsewhere()), here())
}
