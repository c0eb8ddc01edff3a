//! Parallel search whose result does not depend on the threads.
//!
//! Jobs run in waves. All the jobs of a wave start from the same incumbent, and their outcomes are
//! merged in order, so timing cannot pick among ties. Waves start small, since the first jobs
//! usually find an incumbent that rules out the rest, and double to occupy the threads.

use std::ops::Range;

use crate::run::control::Control;
use crate::run::parallel;

/// Larger waves would occupy more threads, and search more parts against a stale incumbent.
const MAX_PARTS_IN_WAVE: usize = 128;

/// Jobs that run side by side.
pub struct Wave<J> {
    /// The jobs. If there are none, the search ends.
    pub jobs: Vec<J>,
    /// Whether they are large enough to share among threads.
    pub share: bool,
}

/// Runs waves until `next`, which is told the most jobs that it may give, gives none.
pub fn run<S: Sync, J: Send, R: Send>(
    state: &mut S,
    max_jobs: usize,
    mut next: impl FnMut(&mut S, usize) -> Wave<J>,
    job: impl Fn(&S, J) -> R + Sync,
    mut merge: impl FnMut(&mut S, R),
) {
    let mut size = 1;
    loop {
        size = max_jobs.min(2 * size);
        let Wave { jobs, share } = next(state, size);
        if jobs.is_empty() {
            return;
        }
        for outcome in parallel::map(share, jobs, |one| job(state, one)) {
            merge(state, outcome);
        }
    }
}

/// Numbered parts of a search, in order of falling bound.
pub struct Parts<'a> {
    /// Those that are left.
    pub numbers: Range<usize>,
    /// Whether they are large enough to share among threads.
    pub share: bool,
    /// No wave starts once this has stopped.
    pub control: &'a Control,
}

impl Parts<'_> {
    /// Searches the parts until one cannot win, which then holds for all later ones too.
    ///
    /// `search` gets a part and the first other part that is not finished, whose bound covers all
    /// that this call leaves unsearched. That number may lie beyond the last part.
    pub fn search<S: Sync, R: Send>(
        mut self,
        state: &mut S,
        may_win: impl Fn(&S, usize) -> bool,
        search: impl Fn(&S, usize, usize) -> R + Sync,
        merge: impl FnMut(&mut S, R),
    ) {
        let next = |state: &mut S, size: usize| {
            let leader = self.numbers.start;
            let mut jobs = Vec::new();
            for part in self.numbers.by_ref().take(size) {
                if !self.control.has_stopped() && may_win(state, part) {
                    jobs.push((part, leader + usize::from(part == leader)));
                }
            }
            Wave {
                jobs,
                share: self.share,
            }
        };
        run(
            state,
            MAX_PARTS_IN_WAVE,
            next,
            |state, (part, other)| search(state, part, other),
            merge,
        );
    }
}
