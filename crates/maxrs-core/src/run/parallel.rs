//! The one place that knows about threads. Without the `parallel` feature everything runs in order.
//!
//! Callers say whether a job is large enough to share, so that a small query never starts the pool.
//! Jobs reach the pool as trait objects: rayon's generic code is then compiled once, here, and not
//! again for every closure.

use crate::run::pool::{self, Runnable};

/// The number of points from which sharing a pass over them repays waking a thread.
pub const SHARE_FROM: usize = 16_384;

/// How many threads a job would run on.
pub fn threads(share: bool) -> usize {
    if share { pool::threads() } else { 1 }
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
    let tasks = items
        .into_iter()
        .map(|item| Deferred::Waiting(move || job(item)));
    let mut tasks: Vec<_> = tasks.collect();
    if share && tasks.len() > 1 {
        pool::run_all(
            &mut tasks
                .iter_mut()
                .map(|task| task as &mut (dyn Runnable + Send)),
        );
    }
    tasks.into_iter().map(Deferred::finish).collect()
}

/// Runs `job` on a thread of the pool, where each shared step inside it costs no hand-over.
pub fn enter<R: Send>(share: bool, job: impl FnOnce() -> R + Send) -> R {
    let mut job = Deferred::Waiting(job);
    if share {
        pool::enter(&mut job);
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
        pool::join(&mut first, &mut second);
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
        pool::beside(&mut elsewhere, &mut here);
    }
    (elsewhere.finish(), here.finish())
}

/// A job that is called through `&mut`, as a trait object needs, and keeps its result.
enum Deferred<F, R> {
    Waiting(F),
    Running,
    Done(R),
}

impl<R, F: FnOnce() -> R> Runnable for Deferred<F, R> {
    #[inline(never)]
    fn run(&mut self) {
        debug_assert!(matches!(self, Self::Waiting(_)), "a job runs once");
        if let Self::Waiting(job) = std::mem::replace(self, Self::Running) {
            *self = Self::Done(job());
        }
    }
}

impl<R, F: FnOnce() -> R> Deferred<F, R> {
    /// The result. The job runs now if it has not yet.
    fn finish(mut self) -> R {
        if matches!(self, Self::Waiting(_)) {
            self.run();
        }
        match self {
            Self::Done(result) => result,
            Self::Waiting(_) | Self::Running => {
                unreachable!("a job that panics unwinds its caller")
            }
        }
    }
}
