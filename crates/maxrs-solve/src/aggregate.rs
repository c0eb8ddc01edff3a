//! The queries for a score that is not a sum.

use maxrs_core::{
    AnyScore, Capture, Control, DoubleDouble, Error, FoldState, Input, Limits, Number, Reweighed,
    ScoreIncumbent, Source, unsupported,
};
use maxrs_place::{ScoreBound, Scored, Scoring};

use crate::answer::Answer;
use crate::pieces::scheduler::Merit;
use crate::pieces::top::{Criterion, rounds};
use crate::problem::algorithm::Algorithm;
use crate::problem::checked::Problem;
use crate::problem::query::Request;

/// The points of so many candidates are listed at once. More need fewer passes, and more memory.
const LISTED_CANDIDATES: usize = 1024;

impl Problem {
    /// The greedy placements under the aggregate whose state of no points is `empty`, each with a
    /// score that its round's best does not exceed. There is always a first, and each later one
    /// scores more than no points do.
    pub fn solve_aggregate(
        &self,
        points: &dyn Source,
        empty: &dyn FoldState<'_>,
    ) -> Result<Vec<Scored>, Error> {
        let Request::Aggregate(count, bound) = self.request else {
            return Ok(Vec::new());
        };
        let scoring = Scoring {
            empty,
            bound,
            rival: None,
        };
        self.on_remainder(&Reweighed::Unit(points), |problem, points, remainder| {
            let mut answers = Vec::new();
            if count > 1 {
                let floor = Ceiling::At(empty.score_with(&[]));
                answers = problem.run(points, |input, _| {
                    rounds(problem, input, &scoring, [count; 2], floor)
                })?;
            }
            if answers.is_empty() {
                answers.push(scoring.best(problem, points, None)?);
            }
            let result = |mut answer: Answer<Capture, Ceiling>| {
                remainder.restore(&mut answer.placed);
                // The point that stands in for none has no score.
                let bound = answer.upper_bound.into_score();
                (answer.placed, bound.filter(|_| !remainder.is_empty()))
            };
            Ok(answers.into_iter().map(result).collect())
        })
    }

    /// The first of the best candidates.
    fn best_scored_candidate(
        &self,
        input: &Input<'_>,
        candidates: &[[DoubleDouble; 3]],
        scoring: Scoring<'_, '_>,
    ) -> Result<Scored, Error> {
        let scorer = self.piece(None, Limits::default());
        let mut incumbent = ScoreIncumbent::new(None);
        let mut bound = None;
        for places in candidates.chunks(LISTED_CANDIDATES) {
            let may_stop = incumbent.score.is_some() && scoring.bound != ScoreBound::Unknown;
            if may_stop && input.control.should_stop() {
                let all = originals(input.source, 0..input.source.count());
                bound = Some(scoring.empty.bound(&all));
                break;
            }
            for (capture, _) in scorer.captures_at_each(input.source, places, true)? {
                incumbent.offer(score_of(scoring, input.source, &capture), || capture);
            }
        }
        Ok((incumbent.position.ok_or(Error::NoAllowedCenter)?, bound))
    }
}

fn originals(source: &dyn Source, indices: impl Iterator<Item = usize>) -> Vec<u32> {
    indices.map(|index| source.original(index as u32)).collect()
}

fn score_of(scoring: Scoring<'_, '_>, source: &dyn Source, capture: &Capture) -> AnyScore {
    (scoring.empty).score_with(&originals(source, capture.covered.iter().copied()))
}

/// A score, or what bounds those of an aggregate that has no bound.
#[derive(Clone, PartialEq, PartialOrd)]
pub(crate) enum Ceiling {
    At(AnyScore),
    Unbounded,
}

impl Ceiling {
    fn into_score(self) -> Option<AnyScore> {
        match self {
            Self::At(score) => Some(score),
            Self::Unbounded => None,
        }
    }
}

impl Merit for Ceiling {
    /// No score follows from a number, so the pieces' own bounds must cover the gap.
    fn with_gap(&self, _: &Control) -> Self {
        self.clone()
    }

    fn may_lose_to(&self, bound: &Self, control: &Control) -> bool {
        bound > self && !control.is_within_gap(self.number(), bound.number())
    }

    fn number(&self) -> Option<f64> {
        self.clone().into_score()?.number
    }
}

impl Criterion for Scoring<'_, '_> {
    type Value = Ceiling;

    fn takes_pieces(&self, problem: &Problem) -> bool {
        self.bound != ScoreBound::Unknown && problem.algorithm == Algorithm::Auto
    }

    fn may_rise(&self, _: &Input<'_>) -> bool {
        !self.is_monotone()
    }

    fn value(&self, source: &dyn Source, capture: &Capture) -> Ceiling {
        Ceiling::At(score_of(*self, source, capture))
    }

    fn bound(&self, source: &dyn Source, points: &[u32], _: Number) -> Ceiling {
        let points = originals(source, points.iter().map(|&point| point as usize));
        match self.bound {
            ScoreBound::Unknown => Ceiling::Unbounded,
            ScoreBound::Monotone | ScoreBound::Given => Ceiling::At(self.empty.bound(&points)),
        }
    }

    fn best(
        &self,
        problem: &Problem,
        points: &dyn Source,
        rival: Option<Ceiling>,
    ) -> Result<Answer<Capture, Ceiling>, Error> {
        let rival = rival.and_then(Ceiling::into_score);
        let scoring = Scoring {
            rival: rival.as_ref(),
            ..*self
        };
        let (placed, unsearched) = problem.run(points, |input, extent| {
            if let Some(candidates) = problem.domain.candidates() {
                return problem.best_scored_candidate(input, &candidates, scoring);
            }
            let window = problem.window_among(input)?;
            let scored = window.place_scored(input, extent, &problem.domain, scoring);
            if !self.takes_pieces(problem) && input.control.has_stopped() {
                return Err(unsupported(
                    "ending the sweep over all rectangles early",
                    "it has no bound to report, so give it more time",
                ));
            }
            Ok(scored)
        })?;
        let score = score_of(scoring, points, &placed);
        Ok(Answer {
            upper_bound: Ceiling::At(unsearched.into_iter().fold(score, Ord::max)),
            placed,
        })
    }
}
