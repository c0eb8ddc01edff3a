//! From the greedy places to the best ones, in the caller's numbers.

use std::sync::Arc;

use maxrs_core::{
    Capture, DoubleDouble, Error, Input, Limits, Number, Source, Target, invalid_option,
    least_total,
};
use maxrs_cover::{Columns, CoverSearch, GreedyStep, Oracle, Selection};
use maxrs_nlc::OptimalRegion;

use super::oracle::{SHORTFALL, Searches, column_of};
use crate::answer::Solution;
use crate::problem::checked::Problem;
use crate::problem::query::Request;

/// The greedy search for a target takes so many places, and then so many times as many until they
/// reach it.
const FIRST_PLACES: usize = 8;
const MORE_PLACES: usize = 4;

/// What several places must do.
#[derive(Clone, Copy, Debug)]
pub enum Quota {
    /// At most so many capture the most.
    Places(usize),
    /// As few as can reach this.
    Weight(Target),
}

/// Places that were chosen together.
pub struct CoverSolution {
    /// Each with the points that none before it has.
    pub places: Vec<Capture>,
    /// For new sites, the region of each.
    pub regions: Vec<Arc<dyn OptimalRegion>>,
    /// The weight of all those points.
    pub total: Number,
    /// No selection of the number of places that was asked for, or else of as many, has more.
    pub upper_bound: Number,
    /// No fewer places reach the weight that was asked for, or else this total.
    pub lower_bound: usize,
    /// Whether the bound that matters is met.
    pub is_optimal: bool,
}

impl Problem {
    /// The best places for a window, or among some existing sites for new ones.
    pub fn solve_together(
        &self,
        points: &dyn Source,
        sites: Option<&dyn Source>,
        quota: Quota,
    ) -> Result<CoverSolution, Error> {
        if let Quota::Places(0) = quota {
            return Err(invalid_option("number of places", 0.0, "at least 1"));
        }
        let search = |problem: &Self, points: &dyn Source| {
            problem.run(points, |input, _| {
                Searches {
                    problem,
                    input,
                    sites,
                    catchments: Default::default(),
                }
                .solve(quota)
            })
        };
        let mut solution = self.on_remainder(points, |problem, points, remainder| {
            let mut solution = search(problem, points)?;
            solution
                .places
                .iter_mut()
                .for_each(|capture| remainder.restore(capture));
            Ok(solution)
        })?;
        if let Some(sites) = sites {
            let centers: Vec<_> = solution
                .places
                .iter()
                .map(|place| place.center.map(DoubleDouble::from))
                .collect();
            let scores = self
                .piece(None, Limits::default())
                .score_each_site(points, sites, &centers, true)?;
            solution.regions = scores.into_iter().map(|((_, region), _)| region).collect();
        }
        Ok(solution)
    }
}

fn sum_of<'a>(
    input: &Input<'_>,
    weights: &[f64],
    captures: impl IntoIterator<Item = &'a Capture>,
) -> Number {
    input.sum(
        captures
            .into_iter()
            .flat_map(|capture| &capture.covered)
            .map(|&point| (point as u32, weights[point])),
    )
}

impl Searches<'_> {
    fn solve(&self, quota: Quota) -> Result<CoverSolution, Error> {
        let input = self.input;
        let mut weights = Vec::with_capacity(input.source.count());
        input
            .batch()
            .for_each(|block| weights.extend(block.points().map(|(_, _, weight)| weight + 0.0)));
        let (mut count, goal) = match quota {
            Quota::Places(count) => (count.min(weights.len()), None),
            Quota::Weight(target) => (FIRST_PLACES, Some(least_total(target, input.gains())?)),
        };
        let total_of = |solutions: &[Solution]| {
            sum_of(input, &weights, solutions.iter().map(|it| &it.capture))
        };
        let mut greedy = self.greedy(input.source, Request::Top(count), (0.0, None))?;
        while let Some(goal) =
            goal.filter(|&goal| total_of(&greedy) < goal && !input.control.should_stop())
        {
            if greedy.len() < count || goal > input.gains() {
                return Err(invalid_option(
                    "weight to reach",
                    goal.rounded(),
                    "at most what all the allowed places capture together",
                ));
            }
            count *= MORE_PLACES;
            let more = self.greedy(input.source, Request::Top(count), (0.0, None))?;
            // A search that was stopped may be the shorter.
            greedy = if total_of(&more) > total_of(&greedy) {
                more
            } else {
                greedy
            };
        }
        let is_exhausted = greedy.len() < count && !input.control.should_stop();
        // Sums of huge integers round, so the goal leans to the safe side and no proof is exact.
        let rounding = if input.rounds_weights() {
            SHORTFALL
        } else {
            0.0
        };
        let margin = if input.source.has_integer_weights() {
            1.0 + rounding
        } else {
            1.0 + SHORTFALL
        };
        let mut columns: Vec<_> = greedy
            .iter()
            .map(|it| column_of(&it.capture, |at| at as u32))
            .collect();
        self.complete(&mut columns);
        let step = |(column, it): (_, &Solution)| GreedyStep {
            column,
            bound: it.bound.unwrap_or(it.capture.weight).rounded() * margin,
        };
        let steps = columns.into_iter().zip(&greedy).map(step).collect();
        let columns = self
            .listed()?
            .map_or(Columns::Implicit(self), Columns::Listed);
        let search = CoverSearch::new(&weights, steps, columns, input.control);
        let search = if is_exhausted {
            search.with_nothing_left()
        } else {
            search
        };
        let selection = match goal {
            Some(goal) => search.fewest(goal.rounded()),
            None => search.together(count),
        };
        let mut solution = self.solution(selection, &weights, rounding);
        // Only that rounding can make the selection worse than the greedy one, or fall short.
        if solution.total < goal.unwrap_or(total_of(&greedy)) && solution.total < total_of(&greedy)
        {
            let falls_short =
                |count: &usize| goal.is_none_or(|goal| total_of(&greedy[..*count]) < goal);
            greedy.truncate((1..greedy.len()).take_while(falls_short).count() + 1);
            solution.total = total_of(&greedy);
            solution.upper_bound = input.gains();
            solution.is_optimal = false;
            solution.places = greedy.into_iter().map(|it| it.capture).collect();
        }
        Ok(solution)
    }

    fn solution(&self, selection: Selection, weights: &[f64], rounding: f64) -> CoverSolution {
        let input = self.input;
        let capture = |column: maxrs_cover::Column| Capture {
            weight: input.sum(
                column
                    .points
                    .iter()
                    .map(|&point| (point, weights[point as usize])),
            ),
            covered: column.points.iter().map(|&point| point as usize).collect(),
            center: column.center,
            angle: 0.0,
        };
        let places: Vec<_> = selection.columns.into_iter().map(capture).collect();
        let total = sum_of(input, weights, &places);
        let bound = selection.upper_bound * (1.0 + rounding);
        let bound = input.capped(match total {
            Number::Integer(_) => Number::Integer(bound as i128),
            Number::Float(_)
                if bound <= total.rounded() * (1.0 + 4.0 * SHORTFALL) && selection.is_optimal =>
            {
                total
            }
            Number::Float(_) => Number::Float(bound),
        });
        let is_optimal = selection.is_optimal && (rounding == 0.0 || bound <= total);
        CoverSolution {
            places,
            regions: Vec::new(),
            total,
            upper_bound: bound.max(total),
            lower_bound: selection.lower_bound,
            is_optimal,
        }
    }
}
