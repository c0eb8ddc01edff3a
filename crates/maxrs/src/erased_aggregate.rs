//! A caller's aggregate as the engines see it: states behind a trait object, and scores in slots.

use std::cmp::Ordering;
use std::sync::{Mutex, MutexGuard, PoisonError};

use maxrs_core::{BoxedState, Capture, Error, FoldState, Point, Points, ScoreStore, StoredScore};
use maxrs_solve::Problem;

use crate::aggregate::{Aggregate, Folding};
use crate::placement::Placement;
use crate::shapes::Shape;

/// Solves a problem for an aggregate. `shape` gives the placed shape.
pub(crate) fn solve_aggregate<P: Point<D>, A: Aggregate<P>, S: Shape, const D: usize>(
    problem: &Problem,
    points: &[P],
    aggregate: &A,
    shape: impl FnOnce(&Capture) -> S,
) -> Result<Placement<A::Score, S>, Error> {
    let folding = &Folding(points, aggregate);
    let scores = &Scores(Mutex::new(ScoreSlots {
        values: Vec::new(),
        free: Vec::new(),
    }));
    let (capture, bound) = problem.solve_aggregate(
        &Points(points),
        &TypedState {
            folding,
            scores,
            state: aggregate.empty(),
        },
    )?;
    let score = folding.score_of(capture.covered.iter().copied());
    let bound = bound
        .map(|bound| scores.get(bound.slot))
        .filter(|bound| *bound > score);
    let shape = shape(&capture);
    Ok(Placement::bounded(
        score,
        bound,
        capture.covered.into(),
        shape,
    ))
}

struct TypedState<'a, P, A: Aggregate<P>> {
    folding: &'a Folding<'a, P, A>,
    scores: &'a Scores<A::Score>,
    state: A::State,
}

impl<'a, P: Sync, A: Aggregate<P>> FoldState<'a> for TypedState<'a, P, A> {
    fn extended(&self, points: &[u32]) -> BoxedState<'a> {
        let state = self.folding.state(
            self.state.clone(),
            points.iter().map(|&index| index as usize),
        );
        Box::new(Self { state, ..*self })
    }

    fn score(&self) -> StoredScore<'a> {
        StoredScore {
            store: self.scores,
            slot: self.scores.insert(self.folding.1.score(&self.state)),
        }
    }

    fn exceeds(&self, other: &StoredScore<'a>) -> bool {
        total_order(
            self.folding.1.score(&self.state),
            self.scores.get(other.slot),
        )
        .is_gt()
    }
}

/// The scores that the search holds.
struct Scores<S>(Mutex<ScoreSlots<S>>);

struct ScoreSlots<S> {
    values: Vec<S>,
    free: Vec<usize>,
}

impl<S: Copy> Scores<S> {
    fn lock(&self) -> MutexGuard<'_, ScoreSlots<S>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn get(&self, slot: usize) -> S {
        self.lock().values[slot]
    }

    fn insert(&self, score: S) -> usize {
        let ScoreSlots { values, free } = &mut *self.lock();
        let slot = free.pop().unwrap_or(values.len());
        match values.get_mut(slot) {
            Some(vacant) => *vacant = score,
            None => values.push(score),
        }
        slot
    }
}

impl<S: Copy + PartialOrd + Send> ScoreStore for Scores<S> {
    fn compare(&self, a: usize, b: usize) -> Ordering {
        let slots = self.lock();
        total_order(slots.values[a], slots.values[b])
    }

    fn release(&self, slot: usize) {
        self.lock().free.push(slot);
    }
}

/// Puts a score that cannot be compared, such as NaN, below all others.
fn total_order<S: PartialOrd>(a: S, b: S) -> Ordering {
    let [a, b] = [a, b].map(|score| Some(score).filter(|score| score.partial_cmp(score).is_some()));
    a.partial_cmp(&b).unwrap_or(Ordering::Equal)
}
