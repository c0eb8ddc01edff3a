//! A caller's aggregate as the engines see it: its states and scores without their types.

use maxrs_core::{
    AnyScore, BoxedState, Capture, Error, FoldState, Source, invalid_option, invalid_weight,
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
        /// One that is monotone or has a bound usually costs a few sorts. Any other one needs
        /// an upright rectangle in the plane, and costs O(n log n + n k log k) if that covers up to
        /// k points.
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

        /// Finds up to `count` such placements greedily, each among the points that those before
        /// it have left. There is always a first, and each later one scores more than no points do.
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
            self.solve_aggregate_top_on(&PointSet::new(points), points, aggregate, count)
        }

        /// [`solve_aggregate`](Self::solve_aggregate) for a [`PointSet`], such as one of
        /// footprints. The aggregate sees the element of `data` at each covered object's index.
        ///
        /// # Errors
        ///
        /// As [`solve_aggregate`](Self::solve_aggregate), and if the two differ in length.
        pub fn solve_aggregate_on<T: Sync, A: $crate::Aggregate<T>>(
            &self,
            objects: &PointSet<'_, impl Weight, $dimensions>,
            data: &[T],
            aggregate: &A,
        ) -> Result<Placement<A::Score, $shape>, Error> {
            let mut best = self.solve_aggregate_top_on(objects, data, aggregate, 1)?;
            Ok(best.swap_remove(0))
        }

        /// [`solve_aggregate_top`](Self::solve_aggregate_top) for a [`PointSet`] and its `data`.
        ///
        /// # Errors
        ///
        /// As [`solve_aggregate_on`](Self::solve_aggregate_on), and if `count` is zero.
        pub fn solve_aggregate_top_on<T: Sync, A: $crate::Aggregate<T>>(
            &self,
            objects: &PointSet<'_, impl Weight, $dimensions>,
            data: &[T],
            aggregate: &A,
            count: usize,
        ) -> Result<Vec<Placement<A::Score, $shape>>, Error> {
            let placed: fn(&Self, &maxrs_core::Capture) -> $shape = $placed;
            $crate::aggregate::erased::solve_aggregate(
                objects.source(),
                (data, aggregate, count),
                &|request| self.problem(request),
                &|capture| placed(self, capture),
            )
        }
    };
}

pub(crate) use aggregate_queries;

/// Finds up to `count` placements, and at least one.
pub(crate) fn solve_aggregate<P: Sync, A: Aggregate<P>, S: Shape>(
    objects: &dyn Source,
    (points, aggregate, count): (&[P], &A, usize),
    problem: &dyn Fn(Request) -> Result<Problem, Error>,
    placed: &dyn Fn(&Capture) -> S,
) -> Result<Vec<Placement<A::Score, S>>, Error> {
    if points.len() != objects.count() {
        let expected = "that of the point set";
        return Err(invalid_option(
            "length of the data",
            points.len() as f64,
            expected,
        ));
    }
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
    let empty = TypedState {
        folding,
        kind,
        state: aggregate.empty(),
    };
    let results = problem(Request::Aggregate(count, kind))?.solve_aggregate(objects, &empty)?;
    let placement = |(capture, bound): (Capture, Option<AnyScore>)| {
        let score = folding.score_of(capture.covered.iter().copied());
        let bound = bound.and_then(|it| it.get()).filter(|bound| *bound > score);
        let shape = placed(&capture);
        Placement::bounded(score, bound, capture.covered.into(), shape)
    };
    Ok(results.into_iter().map(placement).collect())
}

struct TypedState<'a, P, A: Aggregate<P>> {
    folding: &'a Folding<'a, P, A>,
    kind: ScoreBound,
    state: A::State,
}

impl<P, A: Aggregate<P>> TypedState<'_, P, A> {
    fn with(&self, points: &[u32]) -> A::State {
        let indices = points.iter().map(|&index| index as usize);
        self.folding.state(self.state.clone(), indices)
    }

    fn erased(&self, score: A::Score) -> AnyScore {
        AnyScore::new(score, self.folding.1.to_number(score))
    }
}

impl<'a, P: Sync, A: Aggregate<P>> FoldState<'a> for TypedState<'a, P, A> {
    fn extended(&self, points: &[u32]) -> BoxedState<'a> {
        let state = self.with(points);
        Box::new(Self { state, ..*self })
    }

    fn score_with(&self, points: &[u32]) -> AnyScore {
        let joined = (!points.is_empty()).then(|| self.with(points));
        self.erased(self.folding.1.score(joined.as_ref().unwrap_or(&self.state)))
    }

    fn scores_above(
        &self,
        lists: [&[u32]; 2],
        to_beat: Option<&AnyScore>,
    ) -> [Option<AnyScore>; 2] {
        let Folding(all, aggregate) = *self.folding;
        let mut state = self.state.clone();
        lists.map(|points| {
            (points.iter()).for_each(|&index| aggregate.add(&mut state, &all[index as usize]));
            let score = aggregate.score(&state);
            (to_beat.is_none_or(|it| it.is_below(&score))).then(|| self.erased(score))
        })
    }

    fn bound(&self, maybe: &[u32]) -> AnyScore {
        let indices = maybe.iter().map(|&index| index as usize);
        let given =
            (self.kind == ScoreBound::Given).then(|| self.folding.bound(&self.state, indices));
        (given.flatten()).map_or_else(|| self.score_with(maybe), |bound| self.erased(bound))
    }

    fn gains(&self, to_beat: f64, points: &[u32], gains: &mut [f64]) -> Option<f64> {
        let Folding(all, aggregate) = *self.folding;
        let (start, gain) = aggregate.gains(&self.state, to_beat)?;
        for (slot, &index) in gains.iter_mut().zip(points) {
            *slot = gain(&all[index as usize]);
        }
        Some(start)
    }
}
