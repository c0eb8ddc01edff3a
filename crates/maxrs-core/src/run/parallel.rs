//! The one place that knows about threads. Without the `parallel` feature everything runs in order.
//!
//! Callers say whether a job is large enough to share, so that a small query never starts the pool.
//! Jobs reach the pool as trait objects: rayon's generic code is then compiled once, here, and not
//! again for every closure.

use std::sync::{Mutex, PoisonError};

use super::pool;

/// The number of points from which sharing a pass over them repays waking a thread.
pub const SHARE_FROM: usize = 16_384;

/// How many threads a job would run on.
pub fn threads(share: bool) -> usize {
    if share { pool::threads() } else { 1 }
}

/// An item on its way through [`map`].
enum Slot<I, R> {
    Waiting(I),
    Running,
    Done(R),
}

/// Applies `job` to every item, and returns the results in the items' order.
pub fn map<I: Send, R: Send>(share: bool, items: Vec<I>, job: impl Fn(I) -> R + Sync) -> Vec<R> {
    map_erased(share, items, &job)
}

fn map_erased<I: Send, R: Send>(
    share: bool,
    items: Vec<I>,
    job: &(dyn Fn(I) -> R + Sync),
) -> Vec<R> {
    let mut results = Vec::with_capacity(items.len());
    if !share || items.len() < 2 {
        for item in items {
            results.push(job(item));
        }
        return results;
    }
    let mut slots = Vec::with_capacity(items.len());
    for item in items {
        slots.push(Mutex::new(Slot::Waiting(item)));
    }
    pool::for_each(0..slots.len(), &|at| {
        let mut slot = slots[at].lock().unwrap_or_else(PoisonError::into_inner);
        if let Slot::Waiting(item) = std::mem::replace(&mut *slot, Slot::Running) {
            *slot = Slot::Done(job(item));
        }
    });
    for slot in slots {
        if let Ok(Slot::Done(result)) = slot.into_inner() {
            results.push(result);
        }
    }
    results
}

/// Runs `job` on a thread of the pool, where each shared step inside it costs no hand-over.
pub fn enter<R: Send>(share: bool, job: impl FnOnce() -> R + Send) -> R {
    let mut job = Deferred::Waiting(job);
    if share {
        pool::enter(&mut || job.run());
    }
    job.finish()
}

/// Runs two jobs.
pub fn join<A: Send, B: Send>(
    share: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let mut first = Deferred::Waiting(first);
    let mut second = Deferred::Waiting(second);
    if share {
        pool::join(&mut || first.run(), &mut || second.run());
    }
    (first.finish(), second.finish())
}

/// Runs two jobs, of which `here` must stay on this thread.
pub fn beside<A: Send, B>(
    share: bool,
    elsewhere: impl FnOnce() -> A + Send,
    here: impl FnOnce() -> B,
) -> (A, B) {
    let mut elsewhere = Deferred::Waiting(elsewhere);
    let mut here = Deferred::Waiting(here);
    if threads(share) > 1 {
        pool::beside(&mut || elsewhere.run(), &mut || here.run());
    }
    (elsewhere.finish(), here.finish())
}

/// A job that is called through `&mut`, as a trait object needs, and keeps its result.
type Deferred<F, R> = Slot<F, R>;

impl<R, F: FnOnce() -> R> Deferred<F, R> {
    #[inline(never)]
    fn run(&mut self) {
        *self = match std::mem::replace(self, Self::Running) {
            Self::Waiting(job) => Self::Done(job()),
            other => other,
        };
    }

    /// The result. The job runs now if it has not yet.
    fn finish(mut self) -> R {
        self.run();
        match self {
            Self::Done(result) => result,
            _ => unreachable!("a job that panics unwinds through its caller"),
        }
    }
}
