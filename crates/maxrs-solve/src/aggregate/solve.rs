//! The choice of engine for a score that is not a sum, and its greedy results.

use std::sync::Arc;

use maxrs_core::{
    Bounds, BoxedState, Capture, DoubleDouble, Error, FoldState, Input, Limits, Reweighed,
    ScoreIncumbent, Source, StoredScore, Subset, unsupported,
};
use maxrs_grid::Extent;
use maxrs_quadrant::{Scoring, search_scores};
use maxrs_sweep::UprightWindow;

use super::upright_space::UprightSearchSpace;
use crate::answer::renumber;
use crate::problem::algorithm::Algorithm;
use crate::problem::checked::Problem;
use crate::problem::query::{Request, ScoreBound};
use crate::problem::window::WindowKind;

/// The points of so many candidates are listed at once. More need fewer passes, and more memory.
const LISTED_CANDIDATES: usize = 1024;

/// A placement, and a bound on the scores that a limit or the gap left unsearched.
type Scored<'a> = (Capture, Option<StoredScore<'a>>);

/// The state of an aggregate among some of its points, which are numbered anew.
struct Renumbered<'a>(BoxedState<'a>, Arc<[u32]>);

impl Renumbered<'_> {
    fn indices(&self, points: &[u32]) -> Vec<u32> {
        points
            .iter()
            .filter_map(|&point| self.1.get(point as usize).copied())
            .collect()
    }
}

impl<'a> FoldState<'a> for Renumbered<'a> {
    fn extended(&self, points: &[u32]) -> BoxedState<'a> {
        Box::new(Self(self.0.extended(&self.indices(points)), self.1.clone()))
    }

    fn score(&self) -> StoredScore<'a> {
        self.0.score()
    }

    fn exceeds(&self, other: &StoredScore<'a>) -> bool {
        self.0.exceeds(other)
    }

    fn bound(&self, maybe: &[u32]) -> StoredScore<'a> {
        self.0.bound(&self.indices(maybe))
    }
}

fn state_of<'a>(empty: &dyn FoldState<'a>, capture: &Capture) -> BoxedState<'a> {
    empty.extended(&Vec::from_iter(
        capture.covered.iter().map(|&index| index as u32),
    ))
}

impl Problem {
    /// The greedy placements under the aggregate whose state of no points is `empty`. There is
    /// always a first, and each later one scores more than no points do.
    pub fn solve_aggregate<'a>(
        &self,
        points: &dyn Source,
        empty: &dyn FoldState<'a>,
    ) -> Result<Vec<Scored<'a>>, Error> {
        self.on_remainder(&Reweighed::Unit(points), |problem, points, remainder| {
            let among_left = remainder
                .indices()
                .map(|left| Renumbered(empty.extended(&[]), left.into()));
            let empty = among_left.as_ref().map_or(empty, |state| state);
            let mut results =
                problem.run(points, |input, extent| problem.greedy(input, extent, empty))?;
            results
                .iter_mut()
                .for_each(|(capture, _)| remainder.restore(capture));
            Ok(results)
        })
    }

    fn greedy<'a>(
        &self,
        input: &Input<'_>,
        extent: &Bounds<3>,
        empty: &dyn FoldState<'a>,
    ) -> Result<Vec<Scored<'a>>, Error> {
        let Request::Aggregate(count, _) = self.request else {
            return Ok(Vec::new());
        };
        // A score has nothing to do with the sum of the weights.
        input.control.cap_progress(|| f64::MAX);
        let mut results = vec![self.best_scored(input, extent, empty)?];
        let mut left = Vec::from_iter((0..input.source.count() as u32).take_while(|_| count > 1));
        while let Some((last, _)) = results.last().filter(|_| results.len() < count) {
            left.retain(|&point| last.covered.binary_search(&(point as usize)).is_err());
            if left.is_empty() || input.control.has_stopped() {
                break;
            }
            let subset = Subset::new(input.source, &left);
            let mut rest = Input::new(&subset, input.control)?;
            rest.confinement = input.confinement;
            let among_left = Renumbered(empty.extended(&[]), left[..].into());
            let (mut capture, bound) = self.best_scored(&rest, extent, &among_left)?;
            if !state_of(&among_left, &capture).exceeds(&empty.score()) {
                break;
            }
            renumber(&mut capture, &left);
            results.push((capture, bound));
        }
        Ok(results)
    }

    fn best_scored<'a>(
        &self,
        input: &Input<'_>,
        extent: &Bounds<3>,
        empty: &dyn FoldState<'a>,
    ) -> Result<Scored<'a>, Error> {
        let is_monotone = matches!(self.request, Request::Aggregate(_, ScoreBound::Monotone));
        let scoring = Scoring { empty, is_monotone };
        if let Some(candidates) = self.domain.candidates() {
            return self.best_scored_candidate(input, &candidates, empty);
        }
        match &self.window {
            WindowKind::Upright(window) => {
                let window = window.confined(&input.statistics.extent, self.domain.corners());
                self.best_scored_upright(input, &window, scoring)
            }
            WindowKind::Other(window) => {
                Ok(window.place_scored(input, extent, &self.domain, scoring))
            }
            WindowKind::General(_) | WindowKind::NearestLocation(_) => Err(unsupported(
                "an aggregate for this window",
                "solve for weights",
            )),
        }
    }

    /// The first of the best candidates.
    fn best_scored_candidate<'a>(
        &self,
        input: &Input<'_>,
        candidates: &[[DoubleDouble; 3]],
        empty: &dyn FoldState<'a>,
    ) -> Result<Scored<'a>, Error> {
        let scorer = self.piece(None, Limits::default());
        let mut incumbent = ScoreIncumbent::NONE;
        let mut bound = None;
        for places in candidates.chunks(LISTED_CANDIDATES) {
            if incumbent.score.is_some() && self.is_bounded() && input.control.should_stop() {
                bound = Some(empty.bound(&Vec::from_iter(0..input.source.count() as u32)));
                break;
            }
            for (capture, _) in scorer.captures_at_each(input.source, places, true)? {
                incumbent.offer(&*state_of(empty, &capture), || capture);
            }
        }
        Ok((incumbent.position.ok_or(Error::NoAllowedCenter)?, bound))
    }

    fn is_bounded(&self) -> bool {
        !matches!(self.request, Request::Aggregate(_, ScoreBound::Unknown))
    }

    fn best_scored_upright<'a>(
        &self,
        input: &Input<'_>,
        window: &UprightWindow,
        scoring: Scoring<'_, 'a>,
    ) -> Result<Scored<'a>, Error> {
        let region = Bounds::around(window.within);
        let (center, bound) = if self.is_bounded() && self.algorithm == Algorithm::Auto {
            // Moving a window into the points' box loses none of them, and twice its reach from
            // there it has none.
            let beyond = if scoring.is_monotone { 0.0 } else { 2.0 };
            let beyond = window.reach(&region).map(|reach| reach * beyond);
            let cells = vec![input.statistics.extent.grown(beyond).clamped(region)];
            search_scores(
                input,
                &UprightSearchSpace::new(input, window),
                cells,
                scoring,
            )
        } else {
            let mut incumbent = ScoreIncumbent::NONE;
            let all = Vec::from_iter(0..input.source.count() as u32);
            window.offer_all(input, &region, &all, scoring.empty, &mut incumbent);
            if input.control.has_stopped() {
                return Err(unsupported(
                    "ending the sweep over all rectangles early",
                    "it has no bound to report, so give it more time",
                ));
            }
            (incumbent.position, None)
        };
        let center = center.unwrap_or([0, 1].map(|axis| window.allowed(axis).start));
        Ok((window.capture_unweighted(input, center), bound))
    }
}
