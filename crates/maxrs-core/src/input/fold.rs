//! A caller's aggregate behind one object-safe trait, so that the engines are compiled once.

use std::any::Any;
use std::cmp::Ordering;

/// An aggregate's state, or its score.
pub type Opaque = Box<dyn Any + Send + Sync>;

/// Scores sets of points by their indices.
pub trait Fold: Sync {
    /// The state of the points in `state`, if any, and these.
    fn extended(&self, state: Option<&Opaque>, points: &[u32]) -> Opaque;

    /// The score of a state.
    fn score(&self, state: &Opaque) -> Opaque;

    /// The order of two scores. One that cannot be compared is below all others.
    fn compare(&self, a: &Opaque, b: &Opaque) -> Ordering;
}

/// The best position that an aggregate has seen.
pub struct ScoreIncumbent<'a, S> {
    /// The aggregate.
    pub fold: &'a dyn Fold,
    /// The score and the position.
    pub best: Option<(Opaque, S)>,
}

impl<S> ScoreIncumbent<'_, S> {
    /// Whether a score is above the best so far.
    pub fn may_lose_to(&self, score: &Opaque) -> bool {
        self.best.as_ref().is_none_or(|(best, _)| self.fold.compare(score, best).is_gt())
    }

    /// Takes a position with this state, if that is better.
    pub fn offer(&mut self, state: &Opaque, position: impl FnOnce() -> S) {
        let score = self.fold.score(state);
        if self.may_lose_to(&score) {
            self.best = Some((score, position()));
        }
    }
}
