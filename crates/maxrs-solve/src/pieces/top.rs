//! Greedy top-k for one window: take the best, remove its points, repeat.
//!
//! The centres are cut into pieces once, and a round costs only the few pieces whose best lost
//! points.

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{
    Block, Bounds, Capture, Corners, Error, Input, Number, Source, Subset, least_total, resized,
    sort,
};
use maxrs_grid::{Catchments, Extent};

use crate::answer::{Answer, Solution, renumber};
use crate::pieces::partition::{PartitionTarget, PiecePartition};
use crate::pieces::recenter::recentered;
use crate::pieces::scheduler::{Context, Merit, Outcome, PieceSolver, Scheduler, sum_at_least};
use crate::problem::checked::Problem;
use crate::problem::objective::Objective;
use crate::problem::query::Request;

/// Smaller pieces make rounds cheaper, and the first one dearer.
const PIECE_POINTS: std::ops::RangeInclusive<usize> = 64..=32_768;
/// A cut may send this share of a piece's points to both sides. Copies are only indices, and
/// smaller pieces make each round cheaper.
const MAX_COPIED: f64 = 0.45;
/// A larger sample evens the pieces out, and takes longer to cut.
const SAMPLED_PER_PIECE: usize = 32;
/// So many of the covered points narrow down where the optimal region lies about as well as all.
const REGION_SAMPLE: usize = 1024;
/// The routing is shared out in the same way on any number of threads, and so is the rounding of
/// its sums.
const ROUTING_SHARES: usize = 8;
/// The pieces are sized for at most so many rounds, if a least weight ends those.
const EXPECTED_ROUNDS: f64 = 100.0;
/// A wave of fewer points is done before another thread wakes.
const SHARED_WAVE: usize = 1024;

/// What the rounds maximise.
pub(crate) trait Criterion: Sync {
    type Value: Merit;

    /// Whether the problem may be solved in pieces.
    fn takes_pieces(&self, problem: &Problem) -> bool;

    /// Whether a placement may get better by losing points.
    fn may_rise(&self, input: &Input<'_>) -> bool;

    /// What a placement among some points is worth.
    fn value(&self, source: &dyn Source, capture: &Capture) -> Self::Value;

    /// A bound for any set of these points, whose positive weights add up to at most `gains`.
    fn bound(&self, source: &dyn Source, points: &[u32], gains: Number) -> Self::Value;

    /// The best placement, or any if none beats the rival.
    fn best(
        &self,
        problem: &Problem,
        points: &dyn Source,
        rival: Option<Self::Value>,
    ) -> Result<Answer<Capture, Self::Value>, Error>;
}

struct ByWeight;

impl Criterion for ByWeight {
    type Value = Number;

    /// The approximation takes no box for its centre.
    fn takes_pieces(&self, problem: &Problem) -> bool {
        problem.objective == Objective::Sum
    }

    fn may_rise(&self, input: &Input<'_>) -> bool {
        input.statistics.lightest < 0.0
    }

    fn value(&self, _: &dyn Source, capture: &Capture) -> Number {
        capture.weight
    }

    fn bound(&self, _: &dyn Source, _: &[u32], gains: Number) -> Number {
        gains
    }

    fn best(
        &self,
        problem: &Problem,
        points: &dyn Source,
        rival: Option<Number>,
    ) -> Result<Answer, Error> {
        let mut problem = problem.clone();
        problem.limits.rival = rival.map_or(0.0, Number::at_most);
        problem.answer(points)
    }
}

impl Problem {
    /// The greedy results.
    pub(crate) fn top_solutions(&self, points: &dyn Source) -> Result<Vec<Solution>, Error> {
        let mut answers = match self.request {
            Request::Top(count @ 2..) => self.greedy_answers(points, count)?,
            Request::AtLeast(count, target) => self.run(points, |input, _| {
                heaviest(
                    self,
                    input,
                    count,
                    Some(least_total(target, input.gains())?),
                )
            })?,
            _ => Vec::new(),
        };
        if answers.is_empty() && !matches!(self.request, Request::AtLeast(..)) {
            answers.push(self.answer(points)?);
        }
        Ok(answers
            .into_iter()
            .map(|answer| answer.into_solution(self.objective))
            .collect())
    }

    fn greedy_answers(&self, points: &dyn Source, count: usize) -> Result<Vec<Answer>, Error> {
        self.run(points, |input, _| {
            let search =
                |problem: &Self, points: &dyn Source| problem.greedy_answers(points, count);
            self.among_prepared(input, count, &search)?
                .map_or_else(|| heaviest(self, input, count, None), Ok)
        })
    }
}

/// Up to `count` greedy results that have a positive weight, and at least the `least`.
fn heaviest(
    problem: &Problem,
    input: &Input<'_>,
    count: usize,
    least: Option<Number>,
) -> Result<Vec<Answer>, Error> {
    let expected = least.map_or(count, |least| {
        count.min((input.statistics.magnitude / least.rounded()).min(EXPECTED_ROUNDS) as usize + 1)
    });
    let zero = sum_at_least(0.0, 0, input.source.has_integer_weights());
    let floor = match least {
        Some(Number::Integer(least)) => Number::Integer(least - 1).max(zero),
        Some(Number::Float(least)) => Number::Float(least.next_down()).max(zero),
        None => zero,
    };
    let answers = rounds(problem, input, &ByWeight, [count, expected], floor)?;
    Ok(answers.into_iter().map(|it| it.capped(input)).collect())
}

/// Up to `count` greedy results above a floor. The pieces are sized for the `expected` number.
pub(crate) fn rounds<R: Criterion>(
    problem: &Problem,
    input: &Input<'_>,
    criterion: &R,
    [count, expected]: [usize; 2],
    floor: R::Value,
) -> Result<Vec<Answer<Capture, R::Value>>, Error> {
    let window = problem.window_among(input)?;
    let mut greedy = Greedy::new(
        problem,
        input,
        (window.extent(), criterion),
        expected,
        floor,
    );
    let floor = Some(greedy.floor.clone());
    // With one round the scheduler would let go of the pieces.
    let mut scheduler = Scheduler::new(input.control, greedy.pieces(), count.max(2), floor);
    let mut answers = Vec::new();
    while answers.len() < count
        && let Some((mut answer, winner)) = scheduler.next_best(&greedy)?
        && greedy.value(&answer.placed) > greedy.floor
    {
        if input.control.has_stopped() {
            answers.push(answer);
            break;
        }
        if problem.separation.is_none() {
            answer.placed = greedy.recentered(&scheduler, answer.placed, winner)?;
        }
        answer.upper_bound = answer.upper_bound.greater(greedy.value(&answer.placed));
        greedy.take(&mut scheduler, &answer.placed, winner);
        answers.push(answer);
    }
    Ok(answers)
}

struct MemoryPiece {
    /// Ascending. Some may have been taken since it was last solved.
    points: Vec<u32>,
    /// At least the sum of their positive weights.
    gains: Number,
    /// Its centres, unless it is the only piece.
    region: Option<Corners>,
}

struct Greedy<'a, R: Criterion> {
    criterion: &'a R,
    /// What a result must exceed.
    floor: R::Value,
    problem: &'a Problem,
    input: &'a Input<'a>,
    catchments: Catchments<'a>,
    partition: PiecePartition,
    is_taken: Vec<bool>,
    /// The centres so far, if later ones must keep away from them.
    centers: Vec<[f64; 2]>,
}

impl<'a, R: Criterion> Greedy<'a, R> {
    fn new(
        problem: &'a Problem,
        input: &'a Input<'a>,
        (window, criterion): (&'a dyn Extent, &'a R),
        rounds: usize,
        floor: R::Value,
    ) -> Self {
        let count = input.source.count();
        // With a piece for each round, a round costs about its share of one whole search.
        let wanted = (count / rounds).clamp(*PIECE_POINTS.start(), *PIECE_POINTS.end());
        let pieces = if criterion.takes_pieces(problem) {
            (count / wanted).max(1)
        } else {
            1
        };
        let sample =
            Vec::from_iter((0..count as u32).step_by(count.div_ceil(pieces * SAMPLED_PER_PIECE)));
        let catchments = Catchments::new(window);
        let target = PartitionTarget {
            pieces: 2 * pieces,
            share: 1.0 / pieces as f64,
            copied: MAX_COPIED,
        };
        let allowed = problem.centers(window, &input.statistics.extent);
        let sample = catchments_of(input, catchments, &sample);
        let partition = PiecePartition::new(
            allowed,
            problem.domain.is_on_globe(),
            &mut sample.into_iter(),
            target,
        );
        Self {
            criterion,
            floor,
            problem,
            input,
            catchments,
            partition,
            is_taken: vec![false; count],
            centers: Vec::new(),
        }
    }

    /// Routes all the points.
    fn pieces(&self) -> Vec<(MemoryPiece, R::Value)> {
        let Self {
            input,
            catchments,
            partition,
            ..
        } = self;
        let start = || (Vec::new(), vec![(Vec::new(), 0.0); partition.count()]);
        let mut shares = input.batch().fold(
            ROUTING_SHARES.min(input.source.count() / SHARE_FROM),
            start,
            |(routes, lists), block| {
                let fill = |first: usize, group: &mut [Bounds]| {
                    for ((slot, &x), &y) in group
                        .iter_mut()
                        .zip(&block.xs[first..])
                        .zip(&block.ys[first..])
                    {
                        *slot = catchments.of([x, y]);
                    }
                };
                partition.route(block.indices.len(), &fill, routes);
                for [point, piece] in routes.drain(..) {
                    let (list, gains) = &mut lists[piece as usize];
                    list.push(block.indices[point as usize]);
                    *gains += block.weights[point as usize].max(0.0);
                }
            },
        );
        let piece = |id: usize| {
            let points = shares
                .iter_mut()
                .map(|(_, lists)| std::mem::take(&mut lists[id].0))
                .collect::<Vec<_>>()
                .concat();
            let sum = shares.iter().map(|(_, lists)| lists[id].1).sum();
            let gains = sum_at_least(sum, points.len() as u64, input.source.has_integer_weights());
            MemoryPiece {
                points,
                gains,
                region: (partition.count() > 1).then(|| partition.region(id)),
            }
        };
        let pieces = (0..partition.count()).map(piece).collect();
        parallel::map(input.source.count() >= SHARE_FROM, pieces, |piece| {
            let bound = self.bound(&piece);
            (piece, bound)
        })
    }

    fn bound(&self, piece: &MemoryPiece) -> R::Value {
        (self.criterion).bound(self.input.source, &piece.points, piece.gains)
    }

    /// The pieces that meet any of some boxes, ascending.
    fn pieces_meeting(&self, boxes: Vec<Bounds>) -> Vec<usize> {
        let mut routes = Vec::new();
        self.partition.route_all(&boxes, &mut routes);
        let mut pieces: Vec<_> = routes.iter().map(|&[_, piece]| piece as usize).collect();
        sort::indices(&mut pieces);
        pieces.dedup();
        pieces
    }

    fn recentered(
        &self,
        scheduler: &Scheduler<'_, Self>,
        best: Capture,
        winner: usize,
    ) -> Result<Capture, Error> {
        let source = self.input.source;
        let mut gains: Vec<_> = best.covered.iter().map(|&index| index as u32).collect();
        if self.input.statistics.lightest <= 0.0 {
            gains.retain(|&index| source.weight(index).rounded() > 0.0);
        }
        let sample: Vec<_> = gains
            .iter()
            .copied()
            .step_by(gains.len() / REGION_SAMPLE + 1)
            .collect();
        let region = catchments_of(self.input, self.catchments, &sample)
            .into_iter()
            .reduce(Bounds::intersection);
        let near = self.pieces_meeting(Vec::from_iter(
            region.filter(|region| region.contains(region.min)),
        ));
        if near.iter().all(|&piece| piece == winner) {
            return Ok(best);
        }
        let count_at = |center: [f64; 3], angle: f64| {
            // Any piece that holds the centre has all the points that it covers.
            let at = resized(center, 0.0);
            let piece = self
                .pieces_meeting(vec![Bounds { min: at, max: at }])
                .first()
                .and_then(|&id| scheduler.piece(id));
            let points: Vec<_> = piece
                .iter()
                .flat_map(|piece| &piece.points)
                .copied()
                .filter(|&point| !self.is_taken[point as usize])
                .collect();
            if points.is_empty() {
                return Ok(Capture {
                    weight: self.input.sum(std::iter::empty()),
                    covered: Vec::new(),
                    center,
                    angle,
                });
            }
            let mut capture = self
                .problem
                .pinned(center)
                .capture_in_place(&Subset::new(source, &points), angle)?;
            renumber(&mut capture, &points);
            Ok(capture)
        };
        recentered(
            self.problem,
            self.input.control,
            best,
            &Subset::new(source, &gains),
            &count_at,
            &|moved, best| self.value(moved) >= self.value(best),
        )
    }

    /// Removes a placement's points, and forgets the answers of the pieces that may have had any.
    fn take(&mut self, scheduler: &mut Scheduler<'_, Self>, taken: &Capture, winner: usize) {
        taken
            .covered
            .iter()
            .for_each(|&point| self.is_taken[point] = true);
        let mut touched = self.pieces_meeting(if self.problem.domain.is_on_globe() {
            catchments_of(
                self.input,
                self.catchments,
                &Vec::from_iter(taken.covered.iter().map(|&index| index as u32)),
            )
        } else {
            // The points lie within reach of the centre, and their catchments within reach of them.
            let Bounds { min, max } = self.catchments.of(taken.flat_center());
            vec![self.catchments.of(min).union(self.catchments.of(max))]
        });
        touched.push(winner);
        if let Some(separation) = self.problem.separation {
            let center = taken.flat_center();
            self.centers.push(center);
            for id in 0..self.partition.count() {
                let at = scheduler.placed(id).map(Capture::flat_center);
                if at.is_some_and(|at| separation.may_overlap(&Bounds { min: at, max: at }, center))
                {
                    scheduler.reopen(id, None);
                }
            }
        }
        let may_rise = self.criterion.may_rise(self.input);
        let is_intact = |best: &Capture| !best.covered.iter().any(|&point| self.is_taken[point]);
        for id in touched {
            // A best placement that has lost no point is still the best, unless others may rise.
            if may_rise || !scheduler.placed(id).is_some_and(is_intact) {
                let piece = scheduler.piece(id).filter(|_| may_rise);
                scheduler.reopen(id, piece.map(|piece| self.bound(piece)));
            }
        }
    }
}

impl<R: Criterion> PieceSolver for Greedy<'_, R> {
    type Piece = MemoryPiece;
    type Placed = Capture;
    type Value = R::Value;

    /// Larger waves would solve more pieces that the first of them rules out.
    const MAX_WAVE: usize = 16;

    fn is_large(&self, wave: &mut dyn Iterator<Item = &MemoryPiece>) -> bool {
        self.is_taken.len() >= SHARE_FROM
            && wave.map(|piece| piece.points.len()).sum::<usize>() >= SHARED_WAVE
    }

    fn value(&self, placed: &Capture) -> R::Value {
        self.criterion.value(self.input.source, placed)
    }

    fn solve(
        &self,
        piece: &mut MemoryPiece,
        context: Context<'_, Self>,
    ) -> Result<Outcome<MemoryPiece, Capture, R::Value>, Error> {
        piece.points.retain(|&point| !self.is_taken[point as usize]);
        if piece.points.is_empty() {
            return Ok(Outcome::Bounded(self.floor.clone()));
        }
        let limits = self.input.control.for_part(0.0);
        let points = Subset::new(self.input.source, &piece.points);
        let is_near = |center: &[f64; 2]| {
            let near = self.problem.separation.zip(piece.region);
            near.is_none_or(|(separation, region)| {
                separation.may_overlap(&Bounds::around(region), *center)
            })
        };
        let near: Vec<_> = self.centers.iter().copied().filter(is_near).collect();
        let problem = self.problem.piece(piece.region, limits).apart_from(&near);
        let mut answer =
            match problem.and_then(|it| self.criterion.best(&it, &points, context.rival)) {
                Err(Error::NoAllowedCenter) => {
                    return Ok(Outcome::Bounded(self.floor.clone()));
                }
                answer => answer?,
            };
        renumber(&mut answer.placed, &piece.points);
        Ok(Outcome::Solved(answer))
    }
}

fn catchments_of(input: &Input<'_>, catchments: Catchments<'_>, points: &[u32]) -> Vec<Bounds> {
    Block::read(input.source, points)
        .points()
        .map(|(_, position, _)| catchments.of(position))
        .collect()
}
