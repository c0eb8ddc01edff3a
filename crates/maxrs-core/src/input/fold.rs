//! A caller's aggregate behind object-safe traits, so that the engines are compiled once.

use std::any::Any;
use std::cmp::Ordering;
use std::sync::Arc;

use crate::num::order::order_from_cmp;

/// An aggregate's state for some points. Points are given by their [`Source::original`] indices.
///
/// [`Source::original`]: crate::Source::original
pub trait FoldState<'a>: Send + Sync {
    /// The state of these points as well.
    fn extended(&self, points: &[u32]) -> BoxedState<'a>;

    /// The score of these points as well.
    fn score_with(&self, points: &[u32]) -> AnyScore;

    /// The score with the first of two lists of points, and with both; each if it is above
    /// `to_beat`.
    fn scores_above(&self, lists: [&[u32]; 2], to_beat: Option<&AnyScore>)
    -> [Option<AnyScore>; 2];

    /// A score that the state does not exceed, whichever of `maybe` join it.
    fn bound(&self, maybe: &[u32]) -> AnyScore;

    /// Writes each point's gain and returns a start, if the aggregate has gains. Whichever points
    /// join the state, the score is at most `to_beat`, or at most the start plus their gains.
    fn gains(&self, to_beat: f64, points: &[u32], gains: &mut [f64]) -> Option<f64>;
}

/// A state of any aggregate.
pub type BoxedState<'a> = Box<dyn FoldState<'a> + 'a>;

/// A score of any aggregate. One that cannot be compared, such as NaN, is below all others.
#[derive(Clone)]
pub struct AnyScore {
    value: Arc<dyn Any + Send + Sync>,
    order: fn(&dyn Any, &dyn Any) -> Ordering,
    /// The score as a number, if it is one.
    pub number: Option<f64>,
}

impl AnyScore {
    /// Hides a score's type.
    pub fn new<S: PartialOrd + Send + Sync + 'static>(score: S, number: Option<f64>) -> Self {
        Self {
            value: Arc::new(score),
            order: |a, b| order::<S>(a.downcast_ref(), b.downcast_ref()),
            number,
        }
    }

    /// Whether another score of this one's type is above it.
    pub fn is_below<S: PartialOrd + 'static>(&self, other: &S) -> bool {
        order(self.value.downcast_ref(), Some(other)).is_lt()
    }

    /// The score, if it has this type.
    pub fn get<S: Copy + 'static>(&self) -> Option<S> {
        self.value.downcast_ref().copied()
    }
}

fn order<S: PartialOrd>(a: Option<&S>, b: Option<&S>) -> Ordering {
    let [a, b] = [a, b].map(|it| it.filter(|score| score.partial_cmp(score).is_some()));
    a.partial_cmp(&b).unwrap_or(Ordering::Equal)
}

impl Ord for AnyScore {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.order)(&*self.value, &*other.value)
    }
}

order_from_cmp!([] AnyScore);

/// The best score so far, and its position.
#[derive(Clone)]
pub struct ScoreIncumbent<P> {
    /// What a position must beat.
    pub score: Option<AnyScore>,
    /// Where it was found, unless it is known from elsewhere.
    pub position: Option<P>,
}

impl<P> ScoreIncumbent<P> {
    /// No position yet, and perhaps a score to beat.
    pub fn new(score: Option<AnyScore>) -> Self {
        Self {
            score,
            position: None,
        }
    }

    /// Whether a score is above the best so far.
    pub fn may_lose_to(&self, score: &AnyScore) -> bool {
        self.score.as_ref().is_none_or(|best| score > best)
    }

    /// Takes what another search has found, if that is better.
    pub fn merge(&mut self, other: Self) {
        if let Some((score, position)) = other.score.zip(other.position) {
            self.offer(score, || position);
        }
    }

    /// Takes a position with this score, if that is better.
    pub fn offer(&mut self, score: AnyScore, position: impl FnOnce() -> P) {
        if self.may_lose_to(&score) {
            (self.score, self.position) = (Some(score), Some(position()));
        }
    }
}
