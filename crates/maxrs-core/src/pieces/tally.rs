//! Merges the answers of pieces.

use crate::Number;

/// The best answer `A` so far, and a bound on all the pieces that were seen.
#[derive(Debug)]
pub struct Tally<A> {
    best: Option<(Number, A)>,
    bound: Option<Number>,
}

impl<A> Default for Tally<A> {
    fn default() -> Self {
        Self { best: None, bound: None }
    }
}

impl<A> Tally<A> {
    /// Takes an answer of this weight, if it is better than all before it.
    pub fn offer(&mut self, weight: Number, answer: impl FnOnce() -> A) {
        if self.weight().is_none_or(|best| weight > best) {
            self.best = Some((weight, answer()));
        }
        self.allow(weight);
    }

    /// Notes that some placement may weigh as much as `bound`.
    pub fn allow(&mut self, bound: Number) {
        self.bound = Some(self.bound.map_or(bound, |known| known.max(bound)));
    }

    /// The best weight so far.
    pub fn weight(&self) -> Option<Number> {
        self.best.as_ref().map(|&(weight, _)| weight)
    }

    /// The best answer and the bound, if there was an answer.
    pub fn finish(self) -> Option<(A, Number)> {
        self.best.map(|(_, answer)| answer).zip(self.bound)
    }
}
