//! Works through pieces, highest bound first, until none can beat the best answer.
//!
//! A stream takes one answer from it, and top-k one in each round. Between rounds a piece keeps its
//! answer, so a round solves only the pieces that the one before it changed.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use maxrs_core::waves::{self, Wave};
use maxrs_core::{Control, Error, Number, above_true_sum, order_from_cmp};

use crate::answer::Answer;

/// A piece's number, the piece, and the value that its answer must beat to be of use.
type PieceJob<S> = (
    usize,
    <S as PieceSolver>::Piece,
    Option<<S as PieceSolver>::Value>,
);

type AnswerOf<S> = Answer<<S as PieceSolver>::Placed, <S as PieceSolver>::Value>;

type OutcomeOf<S> =
    Outcome<<S as PieceSolver>::Piece, <S as PieceSolver>::Placed, <S as PieceSolver>::Value>;

/// What answers are ranked by: a weight, or a score.
pub(crate) trait Merit: Clone + PartialOrd + Send + Sync {
    /// The most that a piece may have which is passed over for an answer of this value.
    fn with_gap(&self, control: &Control) -> Self;

    /// Whether a piece with this bound is worth solving beside an answer of this value.
    fn may_lose_to(&self, bound: &Self, control: &Control) -> bool {
        *bound > self.with_gap(control)
    }

    /// About the value, for a progress callback.
    fn number(&self) -> Option<f64>;

    /// The greater of the two.
    fn greater(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
}

impl Merit for Number {
    fn with_gap(&self, control: &Control) -> Self {
        control.bound_with_gap(*self)
    }

    fn number(&self) -> Option<f64> {
        Some(self.at_most())
    }
}

/// What solves the pieces of one problem.
pub(crate) trait PieceSolver: Sync + Sized {
    type Piece: Send + Sync;
    type Placed: Send + Sync;
    type Value: Merit;

    /// The most pieces that may be solved at once.
    const MAX_WAVE: usize;

    /// Whether these pieces are large enough to share among threads.
    fn is_large(&self, wave: &mut dyn Iterator<Item = &Self::Piece>) -> bool;

    /// What a placement is worth.
    fn value(&self, placed: &Self::Placed) -> Self::Value;

    /// Solves or cuts a piece.
    fn solve(
        &self,
        piece: &mut Self::Piece,
        context: Context<'_, Self>,
    ) -> Result<OutcomeOf<Self>, Error>;
}

/// What a solver knows of the other pieces.
pub(crate) struct Context<'a, S: PieceSolver> {
    /// If the piece cannot beat this value, any of its placements will do.
    pub(crate) rival: Option<S::Value>,
    /// The piece that comes next, unless this one rules it out.
    #[cfg_attr(
        not(feature = "external"),
        expect(dead_code, reason = "only streams read ahead")
    )]
    pub(crate) next: Option<&'a S::Piece>,
}

/// What became of a piece.
pub(crate) enum Outcome<Q, P, V> {
    /// It has this answer.
    Solved(Answer<P, V>),
    /// No placement was found, and none exceeds this value.
    Bounded(V),
    /// These pieces, each with a bound, take its place.
    #[cfg_attr(
        not(feature = "external"),
        expect(dead_code, reason = "only streams cut pieces again")
    )]
    Cut(Vec<(Q, V)>),
}

/// The order of pieces. Those from later cuts come first, so that few exist at a time.
#[derive(Clone)]
struct Rank<V> {
    depth: u32,
    /// A solved piece's value, or an open one's bound.
    value: V,
    id: usize,
}

impl<V: Merit> Ord for Rank<V> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.depth, &self.value, other.id)
            .partial_cmp(&(other.depth, &other.value, self.id))
            .unwrap_or(Ordering::Equal)
    }
}

order_from_cmp!([V: Merit] Rank<V>);

struct Scheduled<S: PieceSolver> {
    /// It is `None` while it is being solved, and once it is no longer needed.
    piece: Option<S::Piece>,
    answer: Option<AnswerOf<S>>,
    rank: Rank<S::Value>,
}

/// The pieces of one problem, by their ids.
pub(crate) struct Scheduler<'a, S: PieceSolver> {
    control: &'a Control,
    entries: Vec<Scheduled<S>>,
    free_ids: Vec<usize>,
    open: BTreeSet<Rank<S::Value>>,
    solved: BTreeSet<Rank<S::Value>>,
    /// How many rounds were asked for, and how many have ended.
    rounds: usize,
    done: usize,
    /// A value that an answer must exceed to be of use.
    floor: Option<S::Value>,
    /// A bound on the pieces that were dropped unproven.
    dropped: Option<S::Value>,
    fault: Option<Error>,
}

impl<'a, S: PieceSolver> Scheduler<'a, S> {
    /// Starts with these pieces and their bounds. Their ids are their places.
    pub(crate) fn new(
        control: &'a Control,
        pieces: Vec<(S::Piece, S::Value)>,
        rounds: usize,
        floor: Option<S::Value>,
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
    pub(crate) fn next_best(&mut self, solver: &S) -> Result<Option<(AnswerOf<S>, usize)>, Error> {
        waves::run(
            self,
            S::MAX_WAVE,
            |scheduler, size| scheduler.next_wave(solver, size),
            |scheduler, (id, mut piece, rival)| {
                let next = scheduler
                    .open
                    .last()
                    .filter(|next| scheduler.may_win(&next.value));
                let outcome = solver.solve(
                    &mut piece,
                    Context {
                        rival: rival.clone(),
                        next: next.and_then(|next| scheduler.piece(next.id)),
                    },
                );
                (id, piece, rival, outcome)
            },
            |scheduler, (id, piece, rival, outcome)| match outcome {
                Ok(outcome) => scheduler.merge(solver, id, piece, rival, outcome),
                Err(fault) => scheduler.fault = scheduler.fault.take().or(Some(fault)),
            },
        );
        self.fault.take().map_or(Ok(()), Err)?;
        self.done += 1;
        let others = self.bound();
        let Some(Rank { id, value, .. }) = self.solved.pop_last() else {
            return Ok(None);
        };
        let Some(mut answer) = self.entries[id].answer.take() else {
            return Ok(None);
        };
        self.set_open(id, answer.upper_bound.clone());
        answer.upper_bound = others.into_iter().fold(
            answer.upper_bound.greater(value.with_gap(self.control)),
            Merit::greater,
        );
        Ok(Some((answer, id)))
    }

    /// A bound on the pieces that a limit or the gap has left unproven.
    pub(crate) fn bound(&self) -> Option<S::Value> {
        if !self.control.has_stopped() && !self.control.has_gap() {
            return self.dropped.clone();
        }
        let answers = self.entries.iter().filter_map(|entry| {
            entry
                .answer
                .as_ref()
                .map(|answer| answer.upper_bound.clone())
        });
        answers
            .chain(self.dropped.clone())
            .chain(self.highest_open())
            .reduce(Merit::greater)
    }

    /// Forgets the answer of a piece that has lost points. Without `bound`, its old one holds.
    pub(crate) fn reopen(&mut self, id: usize, bound: Option<S::Value>) {
        let Scheduled { answer, rank, .. } = &mut self.entries[id];
        let known = answer.take().map(|answer| answer.upper_bound);
        if known.is_some() {
            &mut self.solved
        } else {
            &mut self.open
        }
        .remove(rank);
        let bound = bound.or(known).unwrap_or_else(|| rank.value.clone());
        self.set_open(id, bound);
    }

    fn add(&mut self, pieces: Vec<(S::Piece, S::Value)>, depth: u32) {
        for (piece, value) in pieces {
            let id = self.free_ids.pop().unwrap_or(self.entries.len());
            let entry = Scheduled {
                piece: Some(piece),
                answer: None,
                rank: Rank { depth, value, id },
            };
            self.open.insert(entry.rank.clone());
            match self.entries.get_mut(id) {
                Some(vacant) => *vacant = entry,
                None => self.entries.push(entry),
            }
        }
    }

    fn set_open(&mut self, id: usize, bound: S::Value) {
        self.entries[id].rank.value = bound;
        self.open.insert(self.entries[id].rank.clone());
    }

    /// Sets aside a piece that this round does not need. With only one round, that is for good.
    fn set_aside(&mut self, id: usize, bound: S::Value) {
        if self.rounds > 1 {
            return self.set_open(id, bound);
        }
        self.dropped = Some(self.dropped.take().into_iter().fold(bound, Merit::greater));
        self.free(id);
    }

    fn free(&mut self, id: usize) {
        (self.entries[id].piece, self.entries[id].answer) = (None, None);
        self.free_ids.push(id);
    }

    fn may_win(&self, bound: &S::Value) -> bool {
        self.floor.as_ref().is_none_or(|floor| bound > floor)
            && (self.solved.last()).is_none_or(|best| best.value.may_lose_to(bound, self.control))
    }

    fn highest_open(&self) -> Option<S::Value> {
        let bounds = self.open.iter().map(|rank| &rank.value);
        bounds.reduce(|a, b| if b > a { b } else { a }).cloned()
    }

    fn next_wave(&mut self, solver: &S, size: usize) -> Wave<PieceJob<S>> {
        let mut jobs = Vec::new();
        let best = self.solved.last().map(|best| &best.value);
        // Even a search that is stopped must come back with a placement.
        if self.fault.is_some() || self.control.should_stop() && best.is_some() {
            return Wave { jobs, share: false };
        }
        if self.done == 0
            && self.control.is_watched()
            && let Some(open) = self.highest_open()
            && let Some(bound) = self
                .dropped
                .iter()
                .cloned()
                .fold(open, Merit::greater)
                .number()
        {
            self.control.report(best.and_then(Merit::number), bound);
        }
        // An answer that the remaining rounds will not reach need not be worked out.
        let later = Some(self.rounds - self.done - 1).filter(|&later| later < self.solved.len());
        let rival = later
            .and_then(|later| self.solved.iter().nth_back(later))
            .map(|rank| rank.value.clone());
        // The engines take no rival that an empty window may beat.
        let rival = rival.filter(|rival| rival.number().is_none_or(|it| it > 0.0));
        while jobs.len() < size
            && let Some(&Rank { id, ref value, .. }) = self.open.last()
        {
            if self.may_win(value) {
                jobs.extend(
                    self.entries[id]
                        .piece
                        .take()
                        .map(|piece| (id, piece, rival.clone())),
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
        solver: &S,
        id: usize,
        piece: S::Piece,
        rival: Option<S::Value>,
        outcome: OutcomeOf<S>,
    ) {
        let Rank {
            depth,
            value: old_bound,
            ..
        } = self.entries[id].rank.clone();
        self.entries[id].piece = (self.rounds > 1).then_some(piece);
        match outcome {
            Outcome::Cut(pieces) => {
                debug_assert_eq!(self.rounds, 1, "ids would be given out again");
                self.free(id);
                self.add(pieces, depth + 1);
            }
            Outcome::Bounded(bound) => self.set_aside(id, bound),
            Outcome::Solved(answer) => {
                let value = solver.value(&answer.placed);
                if let Some(rival) = rival.filter(|rival| value < *rival) {
                    // What the search passed over lies within the gap of the rival.
                    let bound = answer.upper_bound.greater(rival.with_gap(self.control));
                    return self.set_aside(id, if bound < old_bound { bound } else { old_bound });
                }
                let rank = Rank {
                    depth: 0,
                    value,
                    id,
                };
                self.solved.insert(rank.clone());
                (self.entries[id].rank, self.entries[id].answer) = (rank, Some(answer));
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
