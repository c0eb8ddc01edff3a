//! From a stream to its answer.

use std::sync::Arc;

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Control, Error, Limits, Number, Packed, PackedPoints, Packing, resized};
use maxrs_external::disk::Store;
use maxrs_external::{Pull, Spool};

use crate::answer::{Answer, Placed};
use crate::approximate::{Dataset, approximate};
use crate::pieces::recenter::recentered;
use crate::pieces::scheduler::{Scheduler, sum_at_least};
use crate::problem::algorithm::Algorithm;
use crate::problem::checked::Problem;
use crate::problem::objective::Objective;
use crate::stream::job::DiskJob;
use crate::stream::pieces::{DiskPiece, DiskSolver};
use crate::stream::result::{CoverRule, StreamResult};

/// The answer for a stream. It keeps the points on disk, to list the covered ones on demand.
pub struct StreamSolution {
    /// The sum of the covered points' weights.
    pub weight: Number,
    /// A weight that the optimum does not exceed, unless the placement is proven to be optimal.
    pub bound: Option<Number>,
    /// When minimising, a weight that the optimum is not below.
    pub lower_bound: Option<Number>,
    /// How many blocks the search read, and how many it wrote.
    pub transfers: [u64; 2],
    result: StreamResult,
    objective: Objective,
    /// The problem for the greatest sum of the weights on disk.
    problem: Problem,
    spool: Spool,
}

impl Problem {
    /// Reads a stream once into `store`, and finds the best placement within the store's budget.
    pub fn solve_stream(
        &self,
        store: Arc<Store>,
        packing: Packing,
        pull: &mut Pull<'_>,
    ) -> Result<StreamSolution, Error> {
        let control = &Control::new(&self.limits)?;
        let objective = self.objective;
        let spool = Spool::fill(store, packing, &self.objects, &mut |chunk, count| {
            let done = chunk.len();
            pull(chunk, count)?;
            if objective == Objective::LeastSum {
                chunk[done..]
                    .iter_mut()
                    .for_each(|point| *point = packing.negated(*point));
            }
            Ok(())
        })?;
        control.budget_for(spool.count().try_into().unwrap_or(usize::MAX));
        control.cap_progress(|| spool.gains.rounded());
        let mut problem = self.piece(None, Limits::default());
        problem.objective = Objective::Sum;
        let job = DiskJob {
            problem: &problem,
            spool: &spool,
            points: &spool.points,
            control,
        };
        let Answer {
            placed: result,
            upper_bound,
        } = parallel::enter(spool.count() >= SHARE_FROM as u64, || match objective {
            Objective::QuarterOfSum { radius, boundary } => {
                approximate(&job, &problem, radius, boundary)
            }
            Objective::Sum | Objective::LeastSum | Objective::Aggregate => job.best(&problem),
        })?;
        let upper_bound = if spool.gains < upper_bound {
            spool.gains
        } else {
            upper_bound
        };
        Ok(StreamSolution {
            weight: objective.as_given(result.weight),
            bound: objective.unproven_bound(result.weight, upper_bound),
            lower_bound: objective.lower_bound(upper_bound),
            transfers: spool.store.transfers(),
            result,
            objective,
            problem,
            spool,
        })
    }
}

impl Dataset for DiskJob<'_> {
    type Placed = StreamResult;

    fn best(&self, problem: &Problem) -> Result<Answer<StreamResult>, Error> {
        let Self { spool, control, .. } = *self;
        // The sweep over all the points takes only upright windows.
        let algorithm = if problem.upright().is_some() {
            self.problem.algorithm
        } else {
            Algorithm::Auto
        };
        let problem = &Problem {
            algorithm,
            ..problem.clone()
        };
        let job = DiskJob { problem, ..*self };
        let gains = sum_at_least(
            spool.statistics.magnitude,
            spool.count(),
            spool.packing.integer_weights,
        );
        let whole = DiskPiece {
            points: spool.points.clone(),
            region: job.centers()?,
            bound: gains,
            omitted: 0,
            may_be_cut: algorithm == Algorithm::Auto,
            may_be_filtered: true,
        };
        let mut scheduler = Scheduler::new(control, vec![(whole, gains)], 1, None);
        let best = scheduler.next_best(&DiskSolver::new(job))?;
        let (placed, upper_bound) = match best {
            Some((best, _)) if control.has_stopped() => (best.placed, best.upper_bound),
            Some((best, _)) => (job.recentered(best.placed)?, best.upper_bound),
            None => {
                // Stopped before any answer. The first point's place at least covers something.
                let first = spool
                    .points
                    .read()
                    .next()
                    .map_or([0.0; 2], |point| spool.packing.position(&point));
                let first = problem
                    .domain
                    .any_center()?
                    .map_or(first, |it| it.map(|at| at.rounded));
                (
                    job.count_at(first, 0.0)?,
                    scheduler.bound().unwrap_or(gains),
                )
            }
        };
        Ok(Answer {
            upper_bound: upper_bound.max(placed.weight),
            placed,
        })
    }

    fn count_near(&self, centers: &[[f64; 2]]) -> Result<Vec<StreamResult>, Error> {
        DiskJob::count_near(self, centers)
    }
}

impl DiskJob<'_> {
    fn recentered(&self, best: StreamResult) -> Result<StreamResult, Error> {
        let Self {
            problem,
            spool,
            control,
            points,
        } = *self;
        let centers = self.centers()?;
        match &best.rule {
            CoverRule::Listed(covered) | CoverRule::Boxed(covered, _) => {
                let gains: Vec<_> = covered
                    .iter()
                    .copied()
                    .filter(|point| spool.packing.rounded_weight(point.amount) > 0.0)
                    .collect();
                let count_at = |center, angle| self.count_at(resized(center, 0.0), angle);
                let problem = &problem.piece(Some(centers), Limits::default());
                recentered(
                    problem,
                    control,
                    best,
                    &PackedPoints(&gains, spool.packing),
                    &count_at,
                    &|moved, best| moved.weight >= best.weight,
                )
            }
            // These points need not fit in memory, but the sweep's own last step works on a tape.
            CoverRule::Window(placed) if placed.0.within != centers => StreamResult::settled(
                spool,
                problem,
                points,
                (
                    placed.0.confined(&spool.statistics.extent, Some(centers)),
                    placed.1,
                ),
            ),
            CoverRule::Window(_) | CoverRule::Centered(_) => Ok(best),
        }
    }
}

impl StreamSolution {
    /// The rounded centre, and the angle.
    pub fn pose(&self) -> ([f64; 3], f64) {
        self.result.pose()
    }

    /// How many points are covered.
    pub fn count(&self) -> u64 {
        self.result.count
    }

    /// How many bytes a block has.
    pub fn block_size(&self) -> usize {
        self.spool.store.budget.block
    }

    /// Each covered point's place in the stream, the point, and its weight, in one pass. An error
    /// is the last item.
    pub fn covered(
        &self,
    ) -> Box<dyn Iterator<Item = Result<(u64, Packed, Number), Error>> + Send + Sync + '_> {
        let weighed = |(index, point): (u64, Packed)| {
            (
                index,
                point,
                self.objective
                    .as_given(self.spool.packing.weight(point.amount)),
            )
        };
        Box::new(
            self.result
                .covered(&self.spool, &self.problem)
                .map(move |covered| covered.map(weighed)),
        )
    }
}
