//! The searches and the counts that the covering problem asks for, for a window or a new site.

use std::sync::{Arc, OnceLock};

use maxrs_core::{
    Block, Bounds, Capture, DoubleDouble, Effort, Error, Geometry, Input, Limits, Reweighed,
    Source, Subset, Target,
};
use maxrs_cover::{Column, Oracle, Priced, PricingRequest};
use maxrs_grid::Catchments;

use crate::answer::Solution;
use crate::problem::checked::Problem;
use crate::problem::query::Request;

/// Twice the share by which a search among floats may fall short.
pub(super) const SHORTFALL: f64 = 2e-9;

/// All the candidates' columns are listed if they have at most so many entries, and so many more
/// for each point.
const LISTED_ENTRIES: [u64; 2] = [1 << 22, 16];

/// A search takes about so many nanoseconds, and so many more for each point, for each further
/// result, and for each step on ties. On the globe it takes some times as long.
const SEARCH_WORK: [f64; 3] = [5e4, 300.0, 2e5];
const TIE_WORK: f64 = 10.0;
const GLOBE_FACTOR: f64 = 3.0;

pub(super) struct Searches<'a> {
    pub(super) problem: &'a Problem,
    pub(super) input: &'a Input<'a>,
    pub(super) sites: Option<&'a dyn Source>,
    /// For each point, a box around the places that capture it.
    pub(super) catchments: OnceLock<Vec<Bounds>>,
}

pub(super) fn column_of(capture: &Capture, index: impl Fn(usize) -> u32) -> Column {
    Column {
        center: capture.center,
        points: capture.covered.iter().map(|&at| index(at)).collect(),
    }
}

impl Searches<'_> {
    /// Each search has a budget of its own against near-ties, and ends with the whole.
    pub(super) fn greedy(
        &self,
        points: &dyn Source,
        request: Request,
        (gap, effort): (f64, Option<Arc<Effort>>),
    ) -> Result<Vec<Solution>, Error> {
        let mut problem = self.problem.piece(
            None,
            Limits {
                gap,
                effort,
                ..self.input.control.for_part(0.0)
            },
        );
        problem.request = request;
        match self.sites {
            Some(sites) => Ok(problem
                .solve_sites(points, sites)?
                .into_iter()
                .map(|(solution, _)| solution)
                .collect()),
            None => problem.top_solutions(points),
        }
    }

    fn scores(
        &self,
        places: &[[DoubleDouble; 3]],
        lists: bool,
    ) -> Result<Vec<(Capture, usize)>, Error> {
        let problem = self.problem.piece(None, Limits::default());
        let Some(sites) = self.sites else {
            return problem.captures_at_each(self.input.source, places, lists);
        };
        let scores = problem.score_each_site(self.input.source, sites, places, lists)?;
        Ok(scores
            .into_iter()
            .map(|((solution, _), count)| (solution.capture, count))
            .collect())
    }

    /// The columns of all the candidates, if there are any and those fit in memory.
    pub(super) fn listed(&self) -> Result<Option<Vec<Column>>, Error> {
        let Some(candidates) = self.problem.domain.candidates() else {
            return Ok(None);
        };
        let entries = self
            .scores(&candidates, false)?
            .into_iter()
            .map(|(_, count)| count as u64)
            .sum::<u64>();
        if entries > LISTED_ENTRIES[0] + LISTED_ENTRIES[1] * self.input.source.count() as u64 {
            return Ok(None);
        }
        Ok(Some(
            self.scores(&candidates, true)?
                .into_iter()
                .map(|(capture, _)| column_of(&capture, |at| at as u32))
                .collect(),
        ))
    }

    /// There are none in space.
    fn all_catchments(&self) -> Result<Vec<Bounds>, Error> {
        let source = self.input.source;
        if self.problem.domain.geometry() == Geometry::Space {
            return Ok(Vec::new());
        } else if let Some(sites) = self.sites {
            return self.problem.piece(None, Limits::default()).run_with_sites(
                source,
                sites,
                |problem, _| problem.catchments(),
            );
        }
        let window = self.problem.window_among(self.input)?;
        let catchments = Catchments::new(window.extent());
        let all = Block::read(source, &Vec::from_iter(0..source.count() as u32));
        Ok(all
            .points()
            .map(|(_, position, _)| catchments.of(position))
            .collect())
    }
}

impl Oracle for Searches<'_> {
    fn heaviest(&self, request: &PricingRequest<'_>) -> Option<Priced> {
        let PricingRequest {
            points,
            prices,
            count,
            floor,
            gap,
        } = *request;
        let subset = Subset::new(self.input.source, points);
        let priced = Reweighed::Given(&subset, prices);
        let wanted = if floor > 0.0 {
            Request::AtLeast(count, Target::weight(floor))
        } else {
            Request::Top(count)
        };
        let effort = Arc::new(Effort::default());
        // A search that was stopped may have passed over places that reach the floor.
        let solutions = self
            .greedy(&priced, wanted, (gap, Some(effort.clone())))
            .ok()
            .filter(|_| !self.input.control.should_stop())?;
        let first = solutions
            .first()
            .map(|first| first.bound.unwrap_or(first.capture.weight).rounded());
        let results = solutions.len().saturating_sub(1);
        let work =
            SEARCH_WORK[0] + SEARCH_WORK[1] * points.len() as f64 + SEARCH_WORK[2] * results as f64;
        let factor = if self.problem.domain.is_on_globe() {
            GLOBE_FACTOR
        } else {
            1.0
        };
        Some(Priced {
            work: factor * (work + TIE_WORK * effort.spent() as f64),
            columns: solutions
                .iter()
                .map(|solution| column_of(&solution.capture, |at| points[at]))
                .collect(),
            bound: first.unwrap_or(floor * (1.0 + gap)) * (1.0 + SHORTFALL),
        })
    }

    /// A place that is no float may lose points when it is rounded. Its column then stays as it is.
    fn complete(&self, columns: &mut [Column]) {
        let centers: Vec<_> = columns
            .iter()
            .map(|column| column.center.map(DoubleDouble::from))
            .collect();
        for (column, (capture, _)) in columns
            .iter_mut()
            .zip(self.scores(&centers, true).unwrap_or_default())
        {
            let mut all = capture.covered.iter();
            if column
                .points
                .iter()
                .all(|&point| all.any(|&other| other == point as usize))
            {
                column.points = column_of(&capture, |at| at as u32).points;
            }
        }
    }

    fn may_meet(&self, points: [u32; 2]) -> bool {
        let all = self
            .catchments
            .get_or_init(|| self.all_catchments().unwrap_or_default());
        let [Some(one), Some(other)] = points.map(|point| all.get(point as usize)) else {
            return true;
        };
        let turns = if self.problem.domain.is_on_globe() {
            -2..=2
        } else {
            0..=0
        };
        let moved =
            |turns: i32| [other.min, other.max].map(|[x, y]| [x + 360.0 * f64::from(turns), y]);
        turns
            .map(moved)
            .any(|[min, max]| one.meets(&Bounds { min, max }))
    }
}
