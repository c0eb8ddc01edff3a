//! One window among points in memory.

use maxrs_core::{
    Bounds, Capture, DoubleDouble, Error, Input, Reweighed, Source, invalid_option, unsupported,
};

use crate::answer::Answer;
use crate::approximate::{Dataset, approximate};
use crate::problem::checked::Problem;
use crate::problem::objective::Objective;

impl Problem {
    /// What the window covers at the one centre that the problem allows, turned by `angle` radians.
    pub(crate) fn capture_in_place(
        &self,
        points: &dyn Source,
        angle: f64,
    ) -> Result<Capture, Error> {
        if !angle.is_finite() {
            return Err(invalid_option("angle", angle, "finite"));
        }
        let [center, other_corner] = self
            .domain
            .corners()
            .ok_or(unsupported("a score without a centre", "give one"))?;
        debug_assert_eq!(center[..2], other_corner[..2]);
        self.run(points, |input, _| {
            let window = self.window_among(input)?;
            Ok(window.captures_at(input, &[center], angle).swap_remove(0))
        })
    }

    /// The best placement, for the weights as the engines see them.
    pub(crate) fn answer(&self, points: &dyn Source) -> Result<Answer, Error> {
        self.run(points, |input, extent| {
            let search = |problem: &Self, points: &dyn Source| Ok(vec![problem.answer(points)?]);
            if let Some(answer) = self
                .among_prepared(input, 1, &search)?
                .and_then(|mut answers| answers.pop())
            {
                return Ok(answer);
            }
            let points = InMemory {
                problem: self,
                input,
                extent,
            };
            match self.objective {
                Objective::Sum | Objective::Aggregate => points.best(self),
                Objective::QuarterOfSum { radius, boundary } => {
                    approximate(&points, self, radius, boundary)
                }
                Objective::LeastSum => {
                    // Negating comes after the checks, so that an error shows the given weight.
                    let source = Reweighed::Negated(input.source);
                    let mut negated = *input;
                    negated.source = &source;
                    negated.statistics.lightest = -input.statistics.heaviest;
                    negated.statistics.heaviest = -input.statistics.lightest;
                    InMemory {
                        input: &negated,
                        ..points
                    }
                    .best(self)
                }
            }
        })
    }
}

/// A problem and its checked points.
#[derive(Clone, Copy)]
struct InMemory<'a> {
    problem: &'a Problem,
    input: &'a Input<'a>,
    extent: &'a Bounds<3>,
}

impl Dataset for InMemory<'_> {
    type Placed = Capture;

    fn best(&self, problem: &Problem) -> Result<Answer, Error> {
        let Self { input, extent, .. } = *self;
        if let Some(candidates) = problem.domain.candidates() {
            return problem.best_candidate(input, &candidates);
        }
        let capture = problem
            .window_among(input)?
            .place(input, extent, &problem.domain);
        Ok(Answer::searched(input, capture))
    }

    fn count_near(&self, centers: &[[f64; 2]]) -> Result<Vec<Capture>, Error> {
        let centers: Vec<_> = centers
            .iter()
            .map(|&[x, y]| [x, y, 0.0].map(DoubleDouble::from))
            .collect();
        let window = self.problem.window_among(self.input)?;
        Ok(window.captures_at(self.input, &centers, 0.0))
    }
}
