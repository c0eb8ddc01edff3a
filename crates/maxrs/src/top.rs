//! Greedy top-k for one shape: take the best, remove its points, repeat.
//!
//! The centres are cut into pieces once. A piece keeps its answer until a round takes one of its
//! points, and is solved only while its bound could win, so a round costs a few pieces.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::pieces::{Goal, Plan, Reach};
use maxrs_core::{Block, Bounds, Corners, Input, Number, DoubleDouble, Source, Subset, invalid_option};

use crate::Error;
use crate::divisible::Divisible;
use crate::options::Answer;

/// Smaller pieces make rounds cheaper, and the first one dearer.
const MIN_PIECE_POINTS: usize = 64;
const MAX_PIECE_POINTS: usize = 32_768;
const SAMPLED_PER_PIECE: usize = 32;
const ROOM_SAMPLE: usize = 1024;
/// The routing is shared out in the same way on any number of threads, and so is the rounding of its sums.
const SHARES: usize = 8;
const MAX_WAVE: usize = 16;

/// A wave of fewer points is done before another thread wakes.
const SHARED_WAVE: usize = 1024;

/// Up to `count` answers. Unless `may_cut`, there is one piece.
pub(crate) fn top<const D: usize>(
    query: &dyn Divisible<D>,
    source: &dyn Source,
    count: usize,
    may_cut: bool,
) -> Result<Vec<Answer<D>>, Error> {
    let (options, reach) = (query.options(), query.reach()?);
    match count {
        0 => Err(invalid_option("number of results", 0.0, "at least 1")),
        1 => query.answer_with(options.clone(), source).map(|answer| vec![answer]),
        _ => options.run(source, |input| {
            query.check(input)?;
            let anywhere = || {
                let Bounds { min, max } = input.statistics.extent.grown(reach.half_sides().map(|half| 4.0 * half));
                [min, max].map(|corner| corner.map(DoubleDouble::from))
            };
            let allowed = query.allowed()?.unwrap_or_else(anywhere);
            let rounds = Rounds::new(query, input, reach, allowed, if may_cut { count } else { 0 }).run(count)?;
            // There is always a first result, even if no point is in reach.
            if rounds.is_empty() {
                query.answer_with(options.clone(), source).map(|answer| vec![answer])
            } else {
                Ok(rounds)
            }
        }),
    }
}

struct Piece<const D: usize> {
    /// Ascending. Some may have been taken since it was last solved.
    points: Vec<u32>,
    /// At least the sum of their positive weights.
    gains: Number,
    /// The answer, if it is the piece's best.
    answer: Option<Answer<D>>,
    rank: Rank,
}

/// A piece's weight or a bound on it, whether it is a weight, and the piece.
#[derive(Clone, Copy, PartialEq)]
struct Rank(Number, bool, usize);

impl Ord for Rank {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0, self.1, other.2).partial_cmp(&(other.0, other.1, self.2)).unwrap_or(Ordering::Equal)
    }
}

impl PartialOrd for Rank {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Eq for Rank {}

struct Rounds<'a, const D: usize> {
    query: &'a dyn Divisible<D>,
    input: &'a Input<'a>,
    reach: Reach,
    allowed: Corners,
    plan: Plan,
    pieces: Vec<Piece<D>>,
    ranks: BTreeSet<Rank>,
    is_taken: Vec<bool>,
}

impl<'a, const D: usize> Rounds<'a, D> {
    fn new(query: &'a dyn Divisible<D>, input: &'a Input<'a>, reach: Reach, allowed: Corners, rounds: usize) -> Self {
        let count = input.source.count();
        let wanted =
            (count / 4).checked_div(rounds).map_or(count, |points| points.clamp(MIN_PIECE_POINTS, MAX_PIECE_POINTS));
        let pieces = (count / wanted).max(1);
        let sample = Block::read(
            input.source,
            &Vec::from_iter((0..count as u32).step_by(count.div_ceil(pieces * SAMPLED_PER_PIECE))),
        );
        let goal = Goal { pieces: 2 * pieces, share: 1.0 / pieces as f64, copied: 0.25 };
        let plan = Plan::new(allowed, reach.is_on_globe(), sample.points().map(|(_, at, _)| reach.catchment(at)), goal);
        let batch = input.batch();
        let start = || (Vec::new(), vec![(Vec::new(), 0.0); plan.count()]);
        let mut shares = batch.fold(SHARES.min(count / SHARE_FROM), start, |(routes, lists), block| {
            plan.route(block.points().map(|(_, at, _)| reach.catchment(at)), routes);
            for [point, piece] in routes.drain(..) {
                let (list, gains) = &mut lists[piece as usize];
                list.push(block.indices[point as usize]);
                *gains += block.weights[point as usize].max(0.0);
            }
        });
        let mut rounds = Self {
            query,
            input,
            reach,
            allowed,
            plan,
            pieces: Vec::new(),
            ranks: BTreeSet::new(),
            is_taken: vec![false; count],
        };
        for piece in 0..rounds.plan.count() {
            let points =
                shares.iter_mut().map(|(_, lists)| std::mem::take(&mut lists[piece].0)).collect::<Vec<_>>().concat();
            let gains = rounds.at_least(shares.iter().map(|(_, lists)| lists[piece].1).sum());
            let rank = Rank(gains, false, piece);
            rounds.ranks.insert(rank);
            rounds.pieces.push(Piece { points, gains, answer: None, rank });
        }
        rounds
    }

    /// At least the true sum that this is the rounded form of.
    fn at_least(&self, sum: f64) -> Number {
        let most = sum * (1.0 + 1e-6);
        if self.input.source.has_integer_weights() { Number::Integer(most as i128) } else { Number::Float(most) }
    }

    fn run(mut self, count: usize) -> Result<Vec<Answer<D>>, Error> {
        let (control, mut answers, mut wave_size) = (self.input.control, Vec::new(), 2);
        while let Some(&Rank(bound, is_solved, _)) =
            self.ranks.last().filter(|rank| answers.len() < count && rank.0.rounded() > 0.0)
        {
            let solved = || self.ranks.iter().rev().filter(|rank| rank.1).copied();
            if let Some(Rank(_, _, piece)) = (is_solved || control.should_stop()).then(|| solved().next()).flatten() {
                let Some(mut answer) = self.pieces[piece].answer.take().filter(|it| it.capture.weight.rounded() > 0.0)
                else {
                    break;
                };
                if control.has_stopped() {
                    let others =
                        self.pieces.iter().filter_map(|piece| piece.answer.as_ref()).map(|other| other.upper_bound);
                    answer.upper_bound =
                        others.fold(answer.upper_bound.max(control.bound_with_gap(bound)), Number::max);
                    answers.push(answer);
                    break;
                }
                let answer = self.recentered(answer, piece)?;
                self.take(&answer, piece);
                answers.push(answer);
                wave_size = 2;
                continue;
            }
            // An answer that the rounds will not reach need not be worked out.
            let later = Some(count - answers.len() - 1).filter(|&later| later < self.pieces.len());
            let rival = later.and_then(|later| solved().nth(later)).map(|rank| rank.0);
            if answers.is_empty() {
                control.report(solved().next().map(|rank| rank.0.at_most()), bound.rounded());
            }
            let wave: Vec<_> =
                self.ranks.iter().rev().take_while(|rank| !rank.1).take(wave_size).map(|rank| rank.2).collect();
            for &piece in &wave {
                self.pieces[piece].points.retain(|&point| !self.is_taken[point as usize]);
            }
            let load: usize = wave.iter().map(|&piece| self.pieces[piece].points.len()).sum();
            let found = parallel::map(self.is_taken.len() >= SHARE_FROM && load >= SHARED_WAVE, wave, |piece| {
                let region = (self.plan.count() > 1).then(|| self.plan.region(piece));
                self.solve(&self.pieces[piece].points, region, rival).map(|answer| (piece, answer))
            });
            for outcome in found {
                let (piece, answer) = outcome?;
                match (answer, rival) {
                    (None, _) => self.rank(Rank(self.at_least(0.0), false, piece), None),
                    // A search that was stopped has not shown that the rival is better.
                    (Some(answer), Some(rival)) if answer.capture.weight < rival && control.should_stop() => {}
                    (Some(answer), Some(rival)) if answer.capture.weight < rival => {
                        self.rank(Rank(rival, false, piece), None)
                    }
                    (Some(answer), _) => self.rank(Rank(answer.capture.weight, true, piece), Some(answer)),
                }
            }
            wave_size = MAX_WAVE.min(2 * wave_size);
            control.should_stop();
        }
        Ok(answers)
    }

    fn rank(&mut self, rank: Rank, answer: Option<Answer<D>>) {
        let piece = &mut self.pieces[rank.2];
        self.ranks.remove(&std::mem::replace(&mut piece.rank, rank));
        self.ranks.insert(rank);
        piece.answer = answer;
    }

    fn solve(
        &self,
        points: &[u32],
        region: Option<Corners>,
        rival: Option<Number>,
    ) -> Result<Option<Answer<D>>, Error> {
        let limits = self.input.control.for_part(rival.map_or(0.0, Number::at_most));
        let answer =
            (!points.is_empty()).then(|| self.query.answer_in(&Subset::new(self.input.source, points), region, limits));
        let mut answer = answer.transpose()?;
        answer
            .iter_mut()
            .flat_map(|answer| &mut answer.capture.covered)
            .for_each(|index| *index = points[*index] as usize);
        Ok(answer)
    }

    /// The pieces that meet any of some boxes, ascending.
    fn pieces_meeting(&self, boxes: impl Iterator<Item = Bounds>) -> BTreeSet<usize> {
        let mut routes = Vec::new();
        self.plan.route(boxes, &mut routes);
        routes.iter().map(|&[_, piece]| piece as usize).collect()
    }

    /// The edge of a piece may have cut through the optimal region, and pushed the centre aside.
    fn recentered(&self, answer: Answer<D>, piece: usize) -> Result<Answer<D>, Error> {
        let [low, high] = self.allowed;
        // A few of the points are enough to narrow the room down.
        let spread = answer
            .capture
            .covered
            .iter()
            .step_by(answer.capture.covered.len() / ROOM_SAMPLE + 1)
            .map(|&index| index as u32);
        let room =
            self.catchments(spread).into_iter().reduce(Bounds::intersection).filter(|room| room.contains(room.min));
        let near = self.pieces_meeting(room.into_iter());
        let Some(room) = room.filter(|_| near.iter().any(|&other| other != piece)) else { return Ok(answer) };
        let mut points: Vec<_> = near
            .iter()
            .flat_map(|&piece| &self.pieces[piece].points)
            .copied()
            .filter(|&point| !self.is_taken[point as usize])
            .collect();
        points.sort();
        points.dedup();
        let region =
            [room.min, room.max].map(|corner| [0, 1].map(|axis| DoubleDouble::from(corner[axis]).clamp(low[axis], high[axis])));
        let is_in_place = room.meets(&Bounds::around(self.allowed));
        let roomier = is_in_place.then(|| self.solve(&points, Some(region), None)).transpose()?.flatten();
        Ok(match roomier {
            Some(Answer { capture, .. }) if capture.weight >= answer.capture.weight => {
                Answer { upper_bound: answer.upper_bound.max(capture.weight), capture }
            }
            _ => answer,
        })
    }

    fn catchments(&self, points: impl Iterator<Item = u32>) -> Vec<Bounds> {
        let points = Block::read(self.input.source, &Vec::from_iter(points));
        points.points().map(|(_, position, _)| self.reach.catchment(position)).collect()
    }

    /// Removes an answer's points, and forgets the answers of the pieces that may have had any.
    fn take(&mut self, answer: &Answer<D>, winner: usize) {
        answer.capture.covered.iter().for_each(|&point| self.is_taken[point] = true);
        let mut touched = if self.reach.is_on_globe() {
            self.pieces_meeting(self.catchments(answer.capture.covered.iter().map(|&index| index as u32)).into_iter())
        } else {
            let center = [answer.capture.center[0], answer.capture.center[1]];
            let Bounds { min, max } = self.reach.catchment(center);
            self.pieces_meeting(std::iter::once(self.reach.catchment(min).union(self.reach.catchment(max))))
        };
        touched.insert(winner);
        for piece in touched {
            // Only losing a negative weight can raise a piece's best.
            let Piece { gains, rank, .. } = &self.pieces[piece];
            let bound = if self.input.statistics.lightest < 0.0 || self.plan.count() == 1 { *gains } else { rank.0 };
            self.rank(Rank(bound, false, piece), None);
        }
    }
}
