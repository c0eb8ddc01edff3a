//! Branch and bound over a list of columns: one is taken, or it is left out.

use std::sync::Arc;

use maxrs_core::sort;

use crate::matrix::Matrix;
use crate::oracle::Column;
use crate::pool::highest;
use crate::relaxation::relax;
use crate::state::{LinearBound, State, surplus};

/// A node's relaxation gets up to so many runs of so many steps.
const RUNS: usize = 6;
const STEPS: usize = 24;

/// What is left to decide.
#[derive(Clone)]
struct Subproblem {
    taken: Vec<Arc<Column>>,
    /// The weight of the points that those capture, whose weights and prices are now zero.
    base: f64,
    weights: Vec<f64>,
    prices: Vec<f64>,
    columns: Vec<Arc<Column>>,
    shares: Vec<f64>,
}

/// Finds the best selection among some columns, which must have an equal for every selection that
/// is worth finding. If that ends within the work, the bound falls to it.
pub(crate) fn exhaust(state: &mut State<'_>, columns: Vec<Arc<Column>>, until: f64) {
    let columns = maximal(state, columns);
    let weights = state.weights.to_vec();
    let prices = state.prices.clone();
    let mut open = vec![Subproblem {
        taken: Vec::new(),
        base: 0.0,
        weights,
        prices,
        shares: vec![0.0; columns.len()],
        columns,
    }];
    while let Some(mut node) = open.pop() {
        if !state.may_work(until) {
            return;
        } else if let Some(column) = node.undecided(state) {
            let column = node.columns.swap_remove(column);
            let with = node.taking(column);
            open.extend([node, with]);
        }
    }
    if state.total < state.needed() {
        state.prove_exactly(LinearBound::up_to(state.places, state.needed().next_down()));
    }
}

/// The columns that are no part of another.
fn maximal(state: &mut State<'_>, mut columns: Vec<Arc<Column>>) -> Vec<Arc<Column>> {
    sort::by(&mut columns, |a, b| {
        b.points
            .len()
            .cmp(&a.points.len())
            .then_with(|| a.points.cmp(&b.points))
    });
    let mut kept: Vec<Arc<Column>> = Vec::new();
    let mut holders = vec![Vec::new(); state.weights.len()];
    for column in columns {
        let rivals = column
            .points
            .iter()
            .map(|&point| &holders[point as usize])
            .min_by_key(|rivals: &&Vec<usize>| rivals.len());
        state.work += 20.0 * (column.points.len() + rivals.map_or(0, Vec::len)) as f64;
        if rivals.is_some_and(|rivals| {
            !rivals
                .iter()
                .any(|&rival| column.points.iter().all(|&point| kept[rival].has(point)))
        }) {
            column
                .points
                .iter()
                .for_each(|&point| holders[point as usize].push(kept.len()));
            kept.push(column);
        }
    }
    kept
}

impl Subproblem {
    fn taking(&self, column: Arc<Column>) -> Self {
        let mut with = self.clone();
        with.base += column.sum(&self.weights);
        for &point in &column.points {
            (with.weights[point as usize], with.prices[point as usize]) = (0.0, 0.0);
        }
        with.taken.push(column);
        with
    }

    fn retain(&mut self, is_kept: impl Fn(usize, &Column) -> bool) {
        let all = self
            .columns
            .drain(..)
            .zip(self.shares.drain(..))
            .enumerate();
        (self.columns, self.shares) = all
            .filter(|(at, (column, _))| is_kept(*at, column))
            .map(|(_, kept)| kept)
            .unzip();
    }

    /// The column to branch on, whose share is removed, unless the subproblem is settled.
    fn undecided(&mut self, state: &mut State<'_>) -> Option<usize> {
        let places = state.places - self.taken.len();
        let gains: Vec<_> = self
            .columns
            .iter()
            .map(|column| column.sum(&self.weights))
            .collect();
        // For the last place, only the best column matters.
        let best = (0..gains.len()).max_by(|&a, &b| gains[a].total_cmp(&gains[b]));
        self.retain(|at, _| gains[at] > 0.0 && (places > 1 || Some(at) == best));
        state.work += (2000 + 8 * self.weights.len() as u64 + 20 * gains.len() as u64) as f64;
        if self.columns.len() <= places {
            state.offer([&self.taken[..], &self.columns].concat());
            return None;
        }
        let matrix = Matrix::new(self.columns.iter().map(|column| &**column), &self.weights);
        let mut values = Vec::new();
        let mut bound = 0.0;
        let mut least = 0.0;
        // Any prices give a bound, and a point that no column has costs nothing at its full weight.
        let mut prices = self.weights.clone();
        matrix
            .members
            .iter()
            .for_each(|&[point, _]| prices[point as usize] = self.prices[point as usize]);
        self.prices = prices;
        for _ in 0..RUNS {
            let covered = relax(
                &matrix,
                places,
                STEPS,
                (&self.weights, &mut self.prices),
                &mut self.shares,
            );
            let step = 3 * matrix.columns.entries.len() as u64 + 30 * self.shares.len() as u64;
            state.work += (STEPS as u64 * (step + 100)) as f64;
            values = self
                .columns
                .iter()
                .map(|column| column.sum(&self.prices))
                .collect();
            (bound, least) = highest(&values, places);
            bound = state.rounded_up(bound + self.base + surplus(&self.weights, &self.prices));
            if bound < state.needed() {
                return None;
            } else if self.base + covered >= state.needed() {
                break;
            }
        }
        // Swapping a column for the least of the dearest lowers the bound by their difference.
        self.retain(|at, _| state.rounded_up(bound + values[at]) >= state.needed() + least);
        let column =
            (0..self.shares.len()).max_by(|&a, &b| self.shares[a].total_cmp(&self.shares[b]))?;
        self.shares.swap_remove(column);
        Some(column)
    }
}
