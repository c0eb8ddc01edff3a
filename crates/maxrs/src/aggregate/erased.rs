//! A caller's aggregate as the engines see it: states behind a trait object, and scores in slots.

use std::cmp::Ordering;
use std::sync::{Mutex, MutexGuard, PoisonError};

use maxrs_core::{
    BoxedState, Capture, Error, FoldState, Point, Points, ScoreStore, StoredScore, invalid_weight,
};
use maxrs_solve::{Problem, Request, ScoreBound};

use crate::aggregate::definition::{Aggregate, Folding};
use crate::results::placement::Placement;
use crate::results::shapes::Shape;

/// The methods for aggregates, for a builder with `problem`. `$placed` gives a capture's shape.
macro_rules! aggregate_queries {
    ($dimensions:tt, $shape:ty, $placed:expr) => {
        /// Finds the placement whose points have the highest score under an
        /// [`Aggregate`](crate::Aggregate).
        ///
        /// One that is monotone or has a bound usually costs some tens of sorts. Any other one
        /// needs an upright rectangle in the plane, and costs O(n log n + n k log k) if that covers
        /// up to k points.
        ///
        /// # Errors
        ///
        /// As [`solve`](Self::solve); if a point has a value that the aggregate does not take; and
        /// for an aggregate without a bound, with any other shape or if a limit ends the search.
        pub fn solve_aggregate<P: Point<$dimensions>, A: $crate::Aggregate<P>>(
            &self,
            points: &[P],
            aggregate: &A,
        ) -> Result<Placement<A::Score, $shape>, Error> {
            Ok(self
                .solve_aggregate_top(points, aggregate, 1)?
                .swap_remove(0))
        }

        /// Finds up to `count` such placements greedily, each by a search of its own among the
        /// points that those before it have left. There is always a first, and each later one
        /// scores more than no points do.
        ///
        /// # Errors
        ///
        /// As [`solve_aggregate`](Self::solve_aggregate), and if `count` is zero.
        pub fn solve_aggregate_top<P: Point<$dimensions>, A: $crate::Aggregate<P>>(
            &self,
            points: &[P],
            aggregate: &A,
            count: usize,
        ) -> Result<Vec<Placement<A::Score, $shape>>, Error> {
            let placed: fn(&Self, &maxrs_core::Capture) -> $shape = $placed;
            $crate::aggregate::erased::solve_aggregate(
                (points, aggregate, count),
                &|request| self.problem(request),
                &|capture| placed(self, capture),
            )
        }
    };
}

pub(crate) use aggregate_queries;

/// Finds up to `count` placements, and at least one.
pub(crate) fn solve_aggregate<P: Point<D>, A: Aggregate<P>, S: Shape, const D: usize>(
    (points, aggregate, count): (&[P], &A, usize),
    problem: &dyn Fn(Request) -> Result<Problem, Error>,
    placed: &dyn Fn(&Capture) -> S,
) -> Result<Vec<Placement<A::Score, S>>, Error> {
    let invalid = |(index, point)| Some(invalid_weight(index, aggregate.invalid_value(point)?));
    points
        .iter()
        .enumerate()
        .find_map(invalid)
        .map_or(Ok(()), Err)?;
    let kind = match aggregate.bound(&aggregate.empty(), &[]) {
        _ if aggregate.is_monotone(points) => ScoreBound::Monotone,
        Some(_) => ScoreBound::Given,
        None => ScoreBound::Unknown,
    };
    let folding = &Folding(points, aggregate);
    let scores = &Scores {
        slots: Mutex::new(ScoreSlots {
            values: Vec::new(),
            free: Vec::new(),
        }),
        to_number: &|score| aggregate.to_number(score),
    };
    let empty = TypedState {
        folding,
        scores,
        kind,
        state: aggregate.empty(),
    };
    let results =
        problem(Request::Aggregate(count, kind))?.solve_aggregate(&Points(points), &empty)?;
    let placement = |(capture, bound): (Capture, Option<StoredScore<'_>>)| {
        let score = folding.score_of(capture.covered.iter().copied());
        let bound = bound
            .map(|bound| scores.get(bound.slot))
            .filter(|bound| *bound > score);
        let shape = placed(&capture);
        Placement::bounded(score, bound, capture.covered.into(), shape)
    };
    Ok(results.into_iter().map(placement).collect())
}

struct TypedState<'a, P, A: Aggregate<P>> {
    folding: &'a Folding<'a, P, A>,
    scores: &'a Scores<'a, A::Score>,
    kind: ScoreBound,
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
        self.scores.insert(self.folding.1.score(&self.state))
    }

    fn bound(&self, maybe: &[u32]) -> StoredScore<'a> {
        let indices = || maybe.iter().map(|&index| index as usize);
        let given =
            (self.kind == ScoreBound::Given).then(|| self.folding.bound(&self.state, indices()));
        let of_all = || {
            self.folding
                .1
                .score(&self.folding.state(self.state.clone(), indices()))
        };
        self.scores.insert(given.flatten().unwrap_or_else(of_all))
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
struct Scores<'a, S> {
    slots: Mutex<ScoreSlots<S>>,
    to_number: &'a (dyn Fn(S) -> Option<f64> + Sync),
}

struct ScoreSlots<S> {
    values: Vec<S>,
    free: Vec<usize>,
}

impl<S: Copy + PartialOrd + Send> Scores<'_, S> {
    fn lock(&self) -> MutexGuard<'_, ScoreSlots<S>> {
        self.slots.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn get(&self, slot: usize) -> S {
        self.lock().values[slot]
    }

    fn insert(&self, score: S) -> StoredScore<'_> {
        let ScoreSlots { values, free } = &mut *self.lock();
        let slot = free.pop().unwrap_or(values.len());
        match values.get_mut(slot) {
            Some(vacant) => *vacant = score,
            None => values.push(score),
        }
        StoredScore { store: self, slot }
    }
}

impl<S: Copy + PartialOrd + Send> ScoreStore for Scores<'_, S> {
    fn compare(&self, a: usize, b: usize) -> Ordering {
        let slots = self.lock();
        total_order(slots.values[a], slots.values[b])
    }

    fn number(&self, slot: usize) -> Option<f64> {
        (self.to_number)(self.get(slot))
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
