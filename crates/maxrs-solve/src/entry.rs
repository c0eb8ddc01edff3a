//! The queries on points in memory, with what the existing windows capture left out.

use maxrs_core::{Capture, DoubleDouble, Error, Source};

use crate::answer::Solution;
use crate::problem::checked::Problem;

impl Problem {
    /// The best placement.
    pub fn solve(&self, points: &dyn Source) -> Result<Solution, Error> {
        self.on_remainder(points, |problem, points, remainder| {
            let mut solution = problem.answer(points)?.into_solution(self.objective);
            remainder.restore(&mut solution.capture);
            Ok(solution)
        })
    }

    /// As many placements as were requested, or fewer if no positive weight is left. There is
    /// always a first, unless they must reach a weight.
    pub fn solve_top(&self, points: &dyn Source) -> Result<Vec<Solution>, Error> {
        self.on_remainder(points, |problem, points, remainder| {
            let mut solutions = problem.top_solutions(points)?;
            solutions
                .iter_mut()
                .for_each(|solution| remainder.restore(&mut solution.capture));
            Ok(solutions)
        })
    }

    /// What the window covers at the one centre that the problem allows, turned by `angle` radians.
    pub fn score(&self, points: &dyn Source, angle: f64) -> Result<Capture, Error> {
        self.on_remainder(points, |problem, points, remainder| {
            let mut capture = problem.capture_in_place(points, angle)?;
            remainder.restore(&mut capture);
            Ok(capture)
        })
    }

    /// What the window covers at each of some centres, and how many points. They are listed only
    /// with `lists`. A rectangle that may turn takes its best angle at each.
    pub fn score_each(
        &self,
        points: &dyn Source,
        places: &[[DoubleDouble; 3]],
        lists: bool,
    ) -> Result<Vec<(Capture, usize)>, Error> {
        self.check_places(places)?;
        self.on_remainder(points, |problem, points, remainder| {
            let mut scores = problem.captures_at_each(points, places, lists)?;
            for (capture, count) in &mut scores {
                remainder.restore(capture);
                *count = remainder.count(*count);
            }
            Ok(scores)
        })
    }
}
