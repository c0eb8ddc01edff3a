//! Works through pieces, highest bound first, until none can beat the best answer.
//!
//! A stream takes one answer from it, and top-k one in each round. Between rounds a piece keeps its
//! answer, so a round solves only the pieces that the one before it changed.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use maxrs_core::waves::{self, Wave};
use maxrs_core::{Control, Error, Number, above_true_sum};

use crate::answer::{Answer, Placed};

/// A piece's number, the piece, and the weight that its answer must beat to be of use.
type PieceJob<P> = (usize, P, Option<Number>);

/// A round's best answer, and its piece's id.
type Winner<P> = (Answer<P>, usize);

/// What solves the pieces of one problem.
pub(crate) trait PieceSolver: Sync {
    type Piece: Send + Sync;
    type Placed: Placed + Send + Sync;

    /// The most pieces that may be solved at once.
    const MAX_WAVE: usize;

    /// Whether these pieces are large enough to share among threads.
    fn is_large(&self, wave: &mut dyn Iterator<Item = &Self::Piece>) -> bool;

    /// Solves or cuts a piece.
    fn solve(
        &self,
        piece: &mut Self::Piece,
        context: Context<'_, Self::Piece>,
    ) -> Result<Outcome<Self::Piece, Self::Placed>, Error>;
}

/// What a solver knows of the other pieces.
pub(crate) struct Context<'a, Q> {
    /// If the piece cannot beat this weight, any of its placements will do.
    pub(crate) rival: Option<Number>,
    /// The piece that comes next, unless this one rules it out.
    #[cfg_attr(
        not(feature = "external"),
        expect(dead_code, reason = "only streams read ahead")
    )]
    pub(crate) next: Option<&'a Q>,
}

/// What became of a piece.
pub(crate) enum Outcome<Q, P> {
    /// It has this answer.
    Solved(Answer<P>),
    /// No placement was found, and none exceeds this weight.
    Bounded(Number),
    /// These pieces, each with a bound, take its place.
    #[cfg_attr(
        not(feature = "external"),
        expect(dead_code, reason = "only streams cut pieces again")
    )]
    Cut(Vec<(Q, Number)>),
}

/// The order of pieces. Those from later cuts come first, so that few exist at a time.
#[derive(Clone, Copy, PartialEq)]
struct Rank {
    depth: u32,
    /// A solved piece's weight, or an open one's bound.
    weight: Number,
    id: usize,
}

impl Ord for Rank {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.depth, self.weight, other.id)
            .partial_cmp(&(other.depth, other.weight, self.id))
            .unwrap_or(Ordering::Equal)
    }
}

impl PartialOrd for Rank {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Eq for Rank {}

struct Scheduled<S: PieceSolver> {
    /// It is `None` while it is being solved, and once it is no longer needed.
    piece: Option<S::Piece>,
    answer: Option<Answer<S::Placed>>,
    rank: Rank,
}

/// The pieces of one problem, by their ids.
pub(crate) struct Scheduler<'a, S: PieceSolver> {
    control: &'a Control,
    entries: Vec<Scheduled<S>>,
    free_ids: Vec<usize>,
    open: BTreeSet<Rank>,
    solved: BTreeSet<Rank>,
    /// How many rounds were asked for, and how many have ended.
    rounds: usize,
    done: usize,
    /// A weight that an answer must exceed to be of use.
    floor: Option<Number>,
    /// A bound on the pieces that were dropped unproven.
    dropped: Option<Number>,
    fault: Option<Error>,
}

impl<'a, S: PieceSolver> Scheduler<'a, S> {
    /// Starts with these pieces and their bounds. Their ids are their places.
    pub(crate) fn new(
        control: &'a Control,
        pieces: Vec<(S::Piece, Number)>,
        rounds: usize,
        floor: Option<Number>,
    ) -> Self {
        let mut scheduler = Self {
            control,
            entries: Vec::new(),
            free_ids: Vec::new(),
            open: BTreeSet::new(),
            solved: BTreeSet::new(),
            rounds,
            done: 0,
            floor,
            dropped: None,
            fault: None,
        };
        scheduler.add(pieces, 0);
        scheduler
    }

    /// A piece. With several rounds, all are kept.
    pub(crate) fn piece(&self, id: usize) -> Option<&S::Piece> {
        self.entries[id].piece.as_ref()
    }

    /// The placement of a piece that is solved.
    pub(crate) fn placed(&self, id: usize) -> Option<&S::Placed> {
        Some(&self.entries[id].answer.as_ref()?.placed)
    }

    /// The best answer of this round, with a bound on all the pieces, and its piece's id.
    pub(crate) fn next_best(&mut self, solver: &S) -> Result<Option<Winner<S::Placed>>, Error> {
        waves::run(
            self,
            S::MAX_WAVE,
            |scheduler, size| scheduler.next_wave(solver, size),
            |scheduler, (id, mut piece, rival)| {
                let next = scheduler
                    .open
                    .last()
                    .filter(|next| scheduler.may_win(next.weight));
                let outcome = solver.solve(
                    &mut piece,
                    Context {
                        rival,
                        next: next.and_then(|next| scheduler.piece(next.id)),
                    },
                );
                (id, piece, rival, outcome)
            },
            |scheduler, (id, piece, rival, outcome)| match outcome {
                Ok(outcome) => scheduler.merge(id, piece, rival, outcome),
                Err(fault) => scheduler.fault = scheduler.fault.take().or(Some(fault)),
            },
        );
        self.fault.take().map_or(Ok(()), Err)?;
        self.done += 1;
        let others = self.bound();
        let Some(Rank { id, weight, .. }) = self.solved.pop_last() else {
            return Ok(None);
        };
        let Some(mut answer) = self.entries[id].answer.take() else {
            return Ok(None);
        };
        self.set_open(id, answer.upper_bound);
        // The open pieces of a finished round cannot win, so the gap covers them.
        answer.upper_bound = others.into_iter().fold(
            answer.upper_bound.max(self.control.bound_with_gap(weight)),
            Number::max,
        );
        Ok(Some((answer, id)))
    }

    /// A bound on what was not proven to lie within the gap of the best answer.
    pub(crate) fn bound(&self) -> Option<Number> {
        if !self.control.has_stopped() {
            return self.dropped;
        }
        let answers = self
            .entries
            .iter()
            .filter_map(|entry| entry.answer.as_ref().map(|answer| answer.upper_bound));
        answers
            .chain(self.dropped)
            .chain(self.highest_open())
            .reduce(Number::max)
    }

    /// Forgets the answer of a piece that has lost points. Without `bound`, its old one holds.
    pub(crate) fn reopen(&mut self, id: usize, bound: Option<Number>) {
        let Scheduled { answer, rank, .. } = &mut self.entries[id];
        let known = answer.take().map(|answer| answer.upper_bound);
        if known.is_some() {
            &mut self.solved
        } else {
            &mut self.open
        }
        .remove(rank);
        let bound = bound.or(known).unwrap_or(rank.weight);
        self.set_open(id, bound);
    }

    fn add(&mut self, pieces: Vec<(S::Piece, Number)>, depth: u32) {
        for (piece, weight) in pieces {
            let id = self.free_ids.pop().unwrap_or(self.entries.len());
            let entry = Scheduled {
                piece: Some(piece),
                answer: None,
                rank: Rank { depth, weight, id },
            };
            self.open.insert(entry.rank);
            match self.entries.get_mut(id) {
                Some(vacant) => *vacant = entry,
                None => self.entries.push(entry),
            }
        }
    }

    fn set_open(&mut self, id: usize, bound: Number) {
        self.entries[id].rank.weight = bound;
        self.open.insert(self.entries[id].rank);
    }

    /// Sets aside a piece that this round does not need. With only one round, that is for good.
    fn set_aside(&mut self, id: usize, bound: Number) {
        if self.rounds > 1 {
            return self.set_open(id, bound);
        }
        self.dropped = Some(self.dropped.map_or(bound, |dropped| dropped.max(bound)));
        self.free(id);
    }

    fn free(&mut self, id: usize) {
        (self.entries[id].piece, self.entries[id].answer) = (None, None);
        self.free_ids.push(id);
    }

    fn may_win(&self, bound: Number) -> bool {
        let to_beat = self
            .solved
            .last()
            .map(|best| self.control.bound_with_gap(best.weight));
        to_beat
            .into_iter()
            .chain(self.floor)
            .all(|weight| bound > weight)
    }

    /// The highest bound of an open piece: the greatest of the last rank at each depth.
    fn highest_open(&self) -> Option<Number> {
        let shallower = |rank: &&Rank| {
            let first_of_depth = Rank {
                depth: rank.depth,
                weight: Number::Integer(i128::MIN),
                id: usize::MAX,
            };
            self.open.range(..first_of_depth).next_back()
        };
        std::iter::successors(self.open.last(), shallower)
            .map(|rank| rank.weight)
            .reduce(Number::max)
    }

    fn next_wave(&mut self, solver: &S, size: usize) -> Wave<PieceJob<S::Piece>> {
        let mut jobs = Vec::new();
        let best = self.solved.last().map(|best| best.weight);
        // Even a search that is stopped must come back with a placement.
        if self.fault.is_some() || self.control.should_stop() && best.is_some() {
            return Wave { jobs, share: false };
        }
        if self.done == 0
            && self.control.is_watched()
            && let Some(open) = self.highest_open()
        {
            self.control.report(
                best.map(Number::at_most),
                self.dropped
                    .map_or(open, |dropped| open.max(dropped))
                    .rounded(),
            );
        }
        // An answer that the remaining rounds will not reach need not be worked out.
        let later = Some(self.rounds - self.done - 1).filter(|&later| later < self.solved.len());
        let rival = later
            .and_then(|later| self.solved.iter().nth_back(later))
            .map(|rank| rank.weight);
        let rival = rival.filter(|rival| rival.rounded() > 0.0);
        while jobs.len() < size
            && let Some(&Rank { id, weight, .. }) = self.open.last()
        {
            if self.may_win(weight) {
                jobs.extend(
                    self.entries[id]
                        .piece
                        .take()
                        .map(|piece| (id, piece, rival)),
                );
            } else if self.rounds > 1 {
                break;
            } else {
                self.free(id);
            }
            self.open.pop_last();
        }
        Wave {
            share: solver.is_large(&mut jobs.iter().map(|(_, piece, _)| piece)),
            jobs,
        }
    }

    fn merge(
        &mut self,
        id: usize,
        piece: S::Piece,
        rival: Option<Number>,
        outcome: Outcome<S::Piece, S::Placed>,
    ) {
        let Rank {
            depth,
            weight: old_bound,
            ..
        } = self.entries[id].rank;
        self.entries[id].piece = (self.rounds > 1).then_some(piece);
        match (outcome, rival) {
            (Outcome::Cut(pieces), _) => {
                debug_assert_eq!(self.rounds, 1, "ids would be given out again");
                self.free(id);
                self.add(pieces, depth + 1);
            }
            (Outcome::Bounded(bound), _) => self.set_aside(id, bound),
            (Outcome::Solved(answer), Some(rival)) if answer.placed.weight() < rival => {
                // What the search passed over lies within the gap of the rival.
                let bound = answer.upper_bound.max(self.control.bound_with_gap(rival));
                self.set_aside(id, if bound < old_bound { bound } else { old_bound });
            }
            (Outcome::Solved(answer), _) => {
                let rank = Rank {
                    depth: 0,
                    weight: answer.placed.weight(),
                    id,
                };
                (self.entries[id].rank, self.entries[id].answer) = (rank, Some(answer));
                self.solved.insert(rank);
                if self.rounds == 1
                    && self.solved.len() > 1
                    && let Some(Rank { id, .. }) = self.solved.pop_first()
                    && let Some(lesser) = self.entries[id].answer.take()
                {
                    self.set_aside(id, lesser.upper_bound);
                }
            }
        }
    }
}

/// A number that is at least the true sum of `count` weights that are not negative, from their sum
/// in floats.
pub(crate) fn sum_at_least(sum: f64, count: u64, is_integer: bool) -> Number {
    let most = above_true_sum(sum, count);
    if is_integer {
        Number::Integer(most as i128)
    } else {
        Number::Float(most)
    }
}
