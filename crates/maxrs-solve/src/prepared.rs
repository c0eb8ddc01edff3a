//! Searches prepared points among only those that may be in a winning window.
//!
//! The most promising blocks of the table give a weight to beat. Every window that does so has all
//! its points in a block with a higher bound. So a search of those blocks' points, which can only
//! count too little, has found the best whenever it reaches that weight.

use maxrs_core::{Bounds, Error, Input, Limits, Source, Subset, sort};
use maxrs_grid::BlockBounds;

use crate::answer::{Answer, Placed, renumber};
use crate::pieces::scheduler::sum_at_least;
use crate::problem::algorithm::Algorithm;
use crate::problem::checked::Problem;
use crate::problem::objective::Objective;

/// So many blocks are tried for the first result, and [`PROBES_PER_RESULT`] more for each. More
/// find a better weight to beat, and take longer.
const PROBES: usize = 32;
const PROBES_PER_RESULT: usize = 32;

/// They may hold this share of the weight, for each result.
const PROBED_SHARE: f64 = 1.0 / 256.0;

/// Their search may stop this far from their best. An exact one would repeat the costliest part of
/// the next.
const PROBE_GAP: f64 = 0.02;

/// A window that may hold more than this share of the weight spends its time on those points,
/// whatever finds them.
const MAX_COVERED_SHARE: f64 = 1.0 / 16.0;

/// With more than one point in this many left, searching all of them costs about as much.
const CANDIDATE_SHARE: usize = 2;

/// More than the share of its weight by which a search of floats may fall short.
const FLOAT_SHORTFALL: f64 = 1e-8;

/// What finds the results of a problem among some points.
pub(crate) type Search<'a> = dyn Fn(&Problem, &dyn Source) -> Result<Vec<Answer>, Error> + 'a;

impl Problem {
    /// The first `count` results of `search`, unless the points are not prepared or their table
    /// does not help.
    pub(crate) fn among_prepared(
        &self,
        input: &Input<'_>,
        count: usize,
        search: &Search<'_>,
    ) -> Result<Option<Vec<Answer>>, Error> {
        let total = input.source.count();
        // A progress callback must hear one search, whose weight never falls.
        let applies = self.limits.progress.is_none()
            && self.objective == Objective::Sum
            && self.algorithm == Algorithm::Auto
            && !self.domain.is_restricted()
            && self.separation.is_none()
            && input.statistics.lightest >= 0.0;
        let Some(table) = input
            .source
            .prepared()
            .filter(|_| applies && count <= total / PROBES_PER_RESULT)
        else {
            return Ok(None);
        };
        let window = self.window_among(input)?;
        let centers = Bounds::around(self.centers(window.extent(), &input.statistics.extent));
        let Some(bounds) = BlockBounds::new(table, window.extent(), &centers) else {
            return Ok(None);
        };
        if bounds.highest() > input.statistics.magnitude * MAX_COVERED_SHARE {
            return Ok(None);
        }
        let search = |points: &[u32], gap| {
            let problem = self.piece(
                None,
                Limits {
                    gap,
                    ..input.control.for_part(0.0)
                },
            );
            let mut answers = search(&problem, &Subset::new(input.source, points))?;
            answers
                .iter_mut()
                .for_each(|answer| renumber(&mut answer.placed, points));
            Ok::<_, Error>(answers)
        };
        let max_points = total / CANDIDATE_SHARE;
        let probed = bounds.promising(
            PROBES + PROBES_PER_RESULT * count,
            PROBED_SHARE * count as f64,
        );
        if probed.is_empty() || probed.len() > max_points {
            return Ok(None);
        }
        let rough = search(&probed, PROBE_GAP)?;
        let mut to_beat = least_weight(&rough, count);
        // A result that is not proven, or that may pass over light points, must have all the points
        // that it covers in the search. Its bound is at least its weight.
        let takes_ties = input.control.is_watched()
            || input.statistics.lightest <= bounds.highest() * FLOAT_SHORTFALL;
        if takes_ties {
            to_beat /= 1.0 + self.limits.gap + FLOAT_SHORTFALL;
        }
        // Among more points, the greedy rounds may go otherwise and end lower. Then they go again.
        for _ in 0..2 {
            let Some(mut points) = bounds
                .candidates(to_beat, takes_ties, max_points)
                .filter(|_| to_beat > 0.0)
            else {
                break;
            };
            if !takes_ties {
                let missing = Vec::from_iter(
                    probed
                        .iter()
                        .filter(|point| points.binary_search(point).is_err()),
                );
                if !missing.is_empty() {
                    points.extend(missing);
                    sort::numbers(&mut points);
                }
            } else if points.is_empty() {
                break;
            }
            let mut answers = search(&points, self.limits.gap)?;
            let reached = least_weight(&answers, count);
            let valid = answers
                .iter()
                .take_while(|answer| answer.placed.weight.at_most() >= to_beat);
            answers.truncate(valid.count());
            if answers.len() == count || !answers.is_empty() && input.control.should_stop() {
                return Ok(Some(answers));
            }
            to_beat = reached;
        }
        match rough.first() {
            Some(best) if input.control.should_stop() => {
                let (center, angle) = best.placed.pose();
                let placed = self.pinned(center).score(input.source, angle)?;
                let upper_bound =
                    sum_at_least(bounds.highest(), 0, input.source.has_integer_weights());
                Ok(Some(vec![
                    Answer {
                        upper_bound: upper_bound.max(placed.weight),
                        placed,
                    }
                    .capped(input),
                ]))
            }
            _ => Ok(None),
        }
    }
}

/// The least weight among `count` answers, or zero if there are fewer.
fn least_weight(answers: &[Answer], count: usize) -> f64 {
    let weights = answers.iter().map(|answer| answer.placed.weight.at_most());
    if answers.len() < count {
        0.0
    } else {
        weights.fold(f64::MAX, f64::min)
    }
}
