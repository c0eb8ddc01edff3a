//! A caller's aggregate behind object-safe traits, so that the engines are compiled once.

use std::cmp::Ordering;
use std::sync::Arc;

/// An aggregate's state for some points.
pub trait FoldState<'a>: Send + Sync {
    /// The state of these points as well, given by their indices.
    fn extended(&self, points: &[u32]) -> BoxedState<'a>;

    /// The points' score.
    fn score(&self) -> StoredScore<'a>;

    /// Whether that score is above `other`. This stores nothing.
    fn exceeds(&self, other: &StoredScore<'a>) -> bool;

    /// A score that these points do not exceed, whichever of `maybe` join them.
    fn bound(&self, maybe: &[u32]) -> StoredScore<'a>;
}

/// A state of any aggregate.
pub type BoxedState<'a> = Box<dyn FoldState<'a> + 'a>;

/// Keeps the scores of one aggregate in their own type, and knows each by a slot.
pub trait ScoreStore: Sync {
    /// The order of two scores. One that cannot be compared is below all others.
    fn compare(&self, a: usize, b: usize) -> Ordering;

    /// A score as a number, if it is one.
    fn number(&self, slot: usize) -> Option<f64>;

    /// Frees a slot.
    fn release(&self, slot: usize);
}

/// A score in a store. It can be compared with the others there, and frees its slot when dropped.
pub struct StoredScore<'a> {
    /// Where it is kept.
    pub store: &'a dyn ScoreStore,
    /// Its slot there.
    pub slot: usize,
}

impl StoredScore<'_> {
    /// The order of two scores.
    pub fn compare(&self, other: &Self) -> Ordering {
        self.store.compare(self.slot, other.slot)
    }

    /// The score as a number, if it is one.
    pub fn number(&self) -> Option<f64> {
        self.store.number(self.slot)
    }
}

impl Drop for StoredScore<'_> {
    fn drop(&mut self) {
        self.store.release(self.slot);
    }
}

/// The best score so far, and its position.
pub struct ScoreIncumbent<'a, P> {
    /// It is shared with the threads that must beat it.
    pub score: Option<Arc<StoredScore<'a>>>,
    /// Where it was found, unless that was before a [`fork`](Self::fork).
    pub position: Option<P>,
}

impl<'a, P> ScoreIncumbent<'a, P> {
    /// Nothing found yet.
    pub const NONE: Self = Self {
        score: None,
        position: None,
    };

    /// One for another thread, with the same score to beat.
    pub fn fork(&self) -> Self {
        Self {
            score: self.score.clone(),
            position: None,
        }
    }

    /// Takes what a fork has found, if that is better.
    pub fn merge(&mut self, fork: Self) {
        if fork.position.is_some() && fork.score.as_ref().is_some_and(|it| self.may_lose_to(it)) {
            *self = fork;
        }
    }

    /// Whether a score is above the best so far.
    pub fn may_lose_to(&self, score: &StoredScore<'a>) -> bool {
        self.score
            .as_ref()
            .is_none_or(|best| score.compare(best).is_gt())
    }

    /// Whether the score of a state is.
    pub fn loses_to(&self, state: &dyn FoldState<'a>) -> bool {
        self.score.as_ref().is_none_or(|best| state.exceeds(best))
    }

    /// Takes a position with this state, if that is better.
    pub fn offer(&mut self, state: &dyn FoldState<'a>, position: impl FnOnce() -> P) {
        if self.loses_to(state) {
            self.score = Some(Arc::new(state.score()));
            self.position = Some(position());
        }
    }
}
