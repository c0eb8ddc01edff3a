//! What a search maximises: the sum of the weights, or an aggregate.

use std::sync::{Mutex, PoisonError};

use maxrs_grid::GridTuning;
use maxrs_core::{Bounds, ScoreIncumbent, Fold, Input, Opaque, Points, Reweighed, Source, unsupported};
use maxrs_quadrant::{Cell, Window, place, place_monotone, search_monotone};
use maxrs_sweep::UprightWindow;

use crate::aggregate::{Folding, revealed};
use crate::options::{Answer, Options};
use crate::upright_terrain::UprightSearchSpace;
use crate::{Aggregate, Algorithm, Error, Placement, Point, Shape};

#[derive(Clone, Copy)]
pub(crate) enum Goal<'a> {
    Sum,
    /// The input has unit weights.
    Aggregate {
        fold: &'a dyn Fold,
        is_monotone: bool,
        /// Gets a bound on the unsearched scores, if the search is stopped.
        unsearched: &'a Mutex<Option<Opaque>>,
    },
}

impl Goal<'_> {
    /// The best place for any shape but the upright window.
    pub(crate) fn place<S: Window<D>, const D: usize>(
        self,
        input: &Input<'_>,
        window: &S,
        within: &Cell<D>,
    ) -> Result<Answer<D>, Error> {
        let capture = match self {
            Self::Sum => place(input, window, within),
            Self::Aggregate { fold, is_monotone: true, unsearched } => {
                let (capture, bound) = place_monotone(input, window, within, fold);
                *unsearched.lock().unwrap_or_else(PoisonError::into_inner) = bound;
                capture
            }
            Self::Aggregate { .. } => {
                return Err(unsupported(
                    "this shape for an aggregate that is not monotone",
                    "use an upright rectangle in the plane",
                ));
            }
        };
        Ok(Answer::searched(input, capture))
    }

    pub(crate) fn place_window(
        self,
        input: &Input<'_>,
        window: UprightWindow,
        algorithm: Algorithm,
    ) -> Result<Answer<2>, Error> {
        let Self::Aggregate { fold, is_monotone, unsearched } = self else {
            let grid = (algorithm == Algorithm::Auto).then(GridTuning::default);
            return Ok(Answer::searched(input, window.with_grid(grid).place(input)));
        };
        let (region, count) = (Bounds::around(window.within), input.source.count());
        let center = if is_monotone && algorithm == Algorithm::Auto {
            // Moving a window into the points' box loses none of them.
            let cells = vec![input.statistics.extent.grown([0.0; 2]).clamped(region)];
            let (center, bound) = search_monotone(input, &UprightSearchSpace::new(input, &window), cells, fold);
            *unsearched.lock().unwrap_or_else(PoisonError::into_inner) = bound;
            center
        } else {
            let mut incumbent = ScoreIncumbent { fold, best: None };
            window.offer_all(
                input,
                &region,
                &Vec::from_iter(0..count as u32),
                &fold.extended(None, &[]),
                &mut incumbent,
            );
            if input.control.has_stopped() {
                return Err(unsupported(
                    "ending the sweep over all rectangles early",
                    "it has no bound to report, so give it more time",
                ));
            }
            incumbent.best.map(|(_, center)| center)
        };
        let center = center.unwrap_or([0, 1].map(|axis| window.allowed(axis).start));
        Ok(Answer::searched(input, window.capture_unweighted(input, center)))
    }
}

/// Runs `answer` with an aggregate as its goal, and scores what that covers.
pub(crate) fn solve_aggregate<P: Point<D>, A: Aggregate<P>, S: Shape, const D: usize>(
    options: &Options<D>,
    folding: &Folding<'_, P, A>,
    answer: impl FnOnce(&dyn Source, Goal<'_>) -> Result<(Answer<D>, S), Error>,
) -> Result<Placement<A::Score, S>, Error> {
    if options.limits.gap != 0.0 || options.limits.progress.is_some() {
        return Err(unsupported("a gap or a progress callback for an aggregate", "use a time limit or a cancel flag"));
    }
    let (Folding(points, aggregate), unsearched) = (folding, Mutex::new(None));
    let goal = Goal::Aggregate { fold: folding, is_monotone: aggregate.is_monotone(points), unsearched: &unsearched };
    let (Answer { capture, .. }, shape) = answer(&Reweighed::Unit(&Points(points)), goal)?;
    let score = folding.score_of(capture.covered.iter().copied());
    let bound = unsearched.into_inner().unwrap_or_else(PoisonError::into_inner).as_ref().and_then(revealed);
    Ok(Placement::bounded(score, bound.filter(|bound| *bound > score), capture.covered.into(), shape))
}
