//! The two questions: the most for some places, and the fewest places for some weight.

use std::collections::BinaryHeap;
use std::sync::Arc;

use maxrs_core::Control;

use crate::anneal::{add_replacements, anneal};
use crate::branch::exhaust;
use crate::enumerate::useful_columns;
use crate::oracle::{Column, Columns, GreedyStep};
use crate::pricing::tighten;
use crate::state::{LinearBound, State};

/// Without a time limit, a search may do so much work, and so much more for each point.
const BUDGET: [f64; 2] = [3e9, 1.2e4];
/// The same for each method's first turn. The turns double, up to so many times.
const FIRST_TURN: [f64; 2] = [1e6, 1.5e3];
const MAX_DOUBLINGS: usize = 8;
/// A time limit wastes the turn that it cuts short, so no doubling goes beyond this.
const MAX_TURN: f64 = 1.5e9;
/// The share of a turn for the oracle's replacements, and for a relaxation that has converged.
const MINOR_SHARE: f64 = 1.0 / 16.0;

/// With more points or places, branch and bound is hopeless, and its copies take much memory.
const MAX_EXHAUSTED: [usize; 2] = [2000, 256];

/// A search that starts from the greedy selection.
pub struct CoverSearch<'a> {
    state: State<'a>,
    budget: f64,
    round: usize,
}

/// Some places, and what is proven about them.
pub struct Selection {
    /// Each with the points that none before it has. The one that adds the most comes first.
    pub columns: Vec<Column>,
    /// No selection of the number of places that was asked for, or else of as many, has a higher
    /// total.
    pub upper_bound: f64,
    /// No fewer places reach the weight that was asked for, or else this total.
    pub lower_bound: usize,
    /// Whether the bound that matters is met.
    pub is_optimal: bool,
}

impl<'a> CoverSearch<'a> {
    /// For points with weights that are not negative.
    pub fn new(
        weights: &'a [f64],
        greedy: Vec<GreedyStep>,
        columns: Columns<'a>,
        control: &'a Control,
    ) -> Self {
        let (listed, oracle) = match columns {
            Columns::Listed(listed) => (listed, None),
            Columns::Implicit(oracle) => (Vec::new(), Some(oracle)),
        };
        let mut state = State::new(weights, oracle, control);
        // The callback hears nothing before the number of places is known.
        state.places = usize::MAX;
        let mut left = weights.to_vec();
        let mut captured = 0.0;
        for GreedyStep { column, bound } in greedy {
            state.prove(LinearBound::new(captured, bound));
            captured += column.sum(&left);
            column
                .points
                .iter()
                .for_each(|&point| left[point as usize] = 0.0);
            let number = state.pool.add(column.into());
            state.pool.shares[number] = 1.0;
            state.chosen.push(state.pool.columns[number].clone());
        }
        state.total = state.total_of(&state.chosen);
        listed
            .into_iter()
            .for_each(|column| _ = state.pool.add(column.into()));
        let budget = if control.has_time_limit() {
            f64::INFINITY
        } else {
            BUDGET[0] + BUDGET[1] * weights.len() as f64
        };
        Self {
            state,
            budget,
            round: 0,
        }
    }

    /// Records that the greedy search ended because no place adds anything.
    pub fn with_nothing_left(mut self) -> Self {
        self.state
            .prove_exactly(LinearBound::new(self.state.total, 0.0));
        self
    }

    /// The best selection of at most so many places.
    pub fn together(mut self, places: usize) -> Selection {
        self.state.places = places;
        self.improve();
        let state = &self.state;
        let upper_bound = state.bound(places).max(state.total);
        Selection {
            columns: self.credited(),
            upper_bound,
            lower_bound: self.fewest_for(state.total),
            is_optimal: upper_bound < state.next_total(),
        }
    }

    /// The smallest selection that reaches a weight, as the greedy one must unless it was stopped.
    pub fn fewest(mut self, goal: f64) -> Selection {
        self.state.goal = Some(goal);
        let mut best = self.state.chosen.clone();
        while self.state.total >= goal {
            best.clone_from(&self.state.chosen);
            let least = self.fewest_for(goal) as f64;
            if best.len() as f64 <= least + self.state.control.allowance(least) {
                break;
            }
            self.drop_least_useful();
            self.improve();
        }
        self.raise_lower_bound(goal, best.len());
        let state = &mut self.state;
        (state.total, state.chosen) = (state.total_of(&best), best);
        let columns = self.credited();
        let lower_bound = self.fewest_for(goal);
        let upper_bound = self.state.bound(columns.len()).max(self.state.total);
        Selection {
            is_optimal: lower_bound >= columns.len() && self.state.total >= goal,
            columns,
            upper_bound,
            lower_bound,
        }
    }

    /// The least number of places whose bound reaches a total.
    fn fewest_for(&self, total: f64) -> usize {
        let [mut low, mut high] = [1, self.state.weights.len()];
        while low < high {
            let middle = low.midpoint(high);
            [low, high] = if self.state.bound(middle) < total {
                [middle + 1, high]
            } else {
                [low, middle]
            };
        }
        low
    }

    fn drop_least_useful(&mut self) {
        let state = &mut self.state;
        let counts = state.counts(&state.chosen);
        let own = |column: &Column| {
            column
                .points
                .iter()
                .filter(|&&point| counts[point as usize] == 1)
                .map(|&point| state.weights[point as usize])
                .sum::<f64>()
        };
        let losses = state.chosen.iter().map(|column| own(column)).enumerate();
        let least = losses
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0, |(at, _)| at);
        state.chosen.remove(least);
        (state.places, state.total) = (state.chosen.len(), state.total_of(&state.chosen));
        state.work += 10.0 * state.weights.len() as f64;
    }

    /// Shows that the least number of places that is not ruled out falls short, for as long as the
    /// relaxation does that within a turn. `found` places reach the goal.
    fn raise_lower_bound(&mut self, goal: f64, found: usize) {
        let until = self.state.work + self.turn();
        let asked = (self.state.places, std::mem::take(&mut self.state.total));
        loop {
            self.state.places = self.fewest_for(goal);
            if self.state.places + 1 >= found {
                break;
            }
            tighten(&mut self.state, until);
            if !self.state.is_settled() {
                break;
            }
        }
        (self.state.places, self.state.total) = asked;
    }

    /// The work of each method in this round.
    fn turn(&self) -> f64 {
        let first = FIRST_TURN[0] + FIRST_TURN[1] * self.state.weights.len() as f64;
        (first * f64::from(1 << self.round.min(MAX_DOUBLINGS))).min(first.max(MAX_TURN))
    }

    /// Works on the present number of places until that is settled, or the budget is spent.
    fn improve(&mut self) {
        let mut may_tighten = true;
        let first_round = self.round;
        while self.state.may_work(self.budget) {
            let turn = self.turn();
            if let Some(goal) = self.state.goal.filter(|_| self.round > first_round) {
                self.raise_lower_bound(goal, self.state.places + 1);
            }
            let counts = [
                self.state
                    .goal
                    .map_or(1, |goal| self.fewest_for(goal).max(2) - 1),
                self.state.places,
            ];
            let state = &mut self.state;
            state.drop_weak_bounds(counts);
            may_tighten = tighten(
                state,
                state.work
                    + if may_tighten {
                        turn
                    } else {
                        turn * MINOR_SHARE
                    },
            );
            if state.may_work(f64::INFINITY) {
                add_replacements(state, self.round, state.work + turn * MINOR_SHARE);
                anneal(state, turn, self.round);
            }
            if state.weights.len() <= MAX_EXHAUSTED[0] && state.places <= MAX_EXHAUSTED[1] {
                prove_by_exhaustion(state, state.work + turn);
            }
            self.round += usize::from(state.total < state.needed());
        }
    }

    /// The selection in the greedy order, without the places that add nothing.
    fn credited(&self) -> Vec<Column> {
        let State {
            chosen, weights, ..
        } = &self.state;
        let mut is_taken = vec![false; weights.len()];
        // Sums that are not negative are in the order of their bits.
        let mut open: BinaryHeap<_> = (0..chosen.len())
            .map(|at| (u64::MAX, std::cmp::Reverse(at)))
            .collect();
        let mut columns = Vec::new();
        while let Some((stale, at)) = open.pop() {
            let Column { center, points } = &*chosen[at.0];
            let points = points
                .iter()
                .copied()
                .filter(|&point| !is_taken[point as usize])
                .collect();
            let column = Column {
                center: *center,
                points,
            };
            let gain = column.sum(weights).abs();
            if gain.to_bits() < stale {
                open.push((gain.to_bits(), at));
            } else if gain > 0.0 || columns.is_empty() {
                column
                    .points
                    .iter()
                    .for_each(|&point| is_taken[point as usize] = true);
                columns.push(column);
            }
        }
        columns
    }
}

fn prove_by_exhaustion(state: &mut State<'_>, until: f64) {
    let turn = until - state.work;
    let columns = match state.oracle {
        _ if !state.may_work(until) => None,
        None => Some(state.pool.columns.clone()),
        Some(_) => useful_columns(state, until).map(|all| all.into_iter().map(Arc::new).collect()),
    };
    if let Some(columns) = columns {
        exhaust(state, columns, state.work + turn);
    }
}
