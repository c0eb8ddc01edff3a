//! A caller's aggregate behind object-safe traits, so that the engines are compiled once.

use std::cmp::Ordering;

/// An aggregate's state for some points.
pub trait FoldState<'a>: Send + Sync {
    /// The state of these points as well, given by their indices.
    fn extended(&self, points: &[u32]) -> BoxedState<'a>;

    /// The points' score.
    fn score(&self) -> StoredScore<'a>;

    /// Whether that score is above `other`. This stores nothing.
    fn exceeds(&self, other: &StoredScore<'a>) -> bool;
}

/// A state of any aggregate.
pub type BoxedState<'a> = Box<dyn FoldState<'a> + 'a>;

/// Keeps the scores of one aggregate in their own type, and knows each by a slot.
pub trait ScoreStore: Sync {
    /// The order of two scores. One that cannot be compared is below all others.
    fn compare(&self, a: usize, b: usize) -> Ordering;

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
}

impl Drop for StoredScore<'_> {
    fn drop(&mut self) {
        self.store.release(self.slot);
    }
}

/// The best score so far, and its position.
pub struct ScoreIncumbent<'a, P>(pub Option<(StoredScore<'a>, P)>);

impl<'a, P> ScoreIncumbent<'a, P> {
    /// Whether a score is above the best so far.
    pub fn may_lose_to(&self, score: &StoredScore<'a>) -> bool {
        self.0
            .as_ref()
            .is_none_or(|(best, _)| score.compare(best).is_gt())
    }

    /// Takes a position with this state, if that is better.
    pub fn offer(&mut self, state: &dyn FoldState<'a>, position: impl FnOnce() -> P) {
        if self.0.as_ref().is_none_or(|(best, _)| state.exceeds(best)) {
            self.0 = Some((state.score(), position()));
        }
    }

    /// The best position.
    pub fn into_position(self) -> Option<P> {
        self.0.map(|(_, position)| position)
    }
}
