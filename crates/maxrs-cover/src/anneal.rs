//! Better selections, by lifting one place and putting it back.
//!
//! Among the known columns that is simulated annealing: the place goes to any column, with a chance
//! that rises steeply with the gain there. The oracle adds the best places for those that are
//! lifted.

use maxrs_core::{Control, parallel};

use crate::matrix::{Lists, Matrix};
use crate::oracle::PricingRequest;
use crate::pricing::positive;
use crate::state::State;

/// The temperatures at which the chains start, in turn, as shares of a place's mean weight.
const HEATS: [f64; 6] = [0.01, 0.02, 0.005, 0.015, 0.04, 0.003];
/// A chain cools to this share of its first temperature.
const COOLING: f64 = 0.1;
/// So many run at once, on any number of threads.
const CHAINS: usize = 2;
/// A column whose gain is so many temperatures below the best has no chance.
const MAX_DEFICIT: f64 = 10.0;
/// The chains choose among so many columns, and so many more for each place.
const CORE: [usize; 2] = [200, 20];
/// They take at most about so many sweeps over the places, and as many more in each later round.
const SWEEPS: f64 = 200.0;
/// The oracle is asked about one in so many places at once, since those rarely overlap.
const LIFTED: usize = 3;

/// Steele, Lea and Flood's SplitMix64.
struct Random(u64);

impl Random {
    /// A number from 0 up to 1.
    fn share(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) >> 11) as f64 / 2_f64.powi(53)
    }
}

/// One selection, and what each column would add to it.
struct MarkovChain<'a> {
    matrix: &'a Matrix,
    rows: &'a Lists,
    chosen: Vec<usize>,
    total: f64,
    /// How often each row is captured.
    counts: Vec<u32>,
    gains: Vec<f64>,
    work: u64,
}

impl<'a> MarkovChain<'a> {
    fn new(matrix: &'a Matrix, rows: &'a Lists, chosen: &[usize]) -> Self {
        let gains = (0..matrix.columns.count())
            .map(|column| matrix.columns.sum(column, &matrix.weights))
            .collect();
        let mut chain = Self {
            matrix,
            rows,
            chosen: chosen.into(),
            total: 0.0,
            counts: vec![0; matrix.weights.len()],
            gains,
            work: 0,
        };
        chosen.iter().for_each(|&column| chain.change(column, 1));
        chain
    }

    /// Adds a column or takes it away.
    fn change(&mut self, column: usize, by: i32) {
        for &row in self.matrix.columns.of(column) {
            let row = row as usize;
            let count = self.counts[row];
            self.counts[row] = count.wrapping_add_signed(by);
            if count == 0 || self.counts[row] == 0 {
                let weight = self.matrix.weights[row] * f64::from(by);
                self.total += weight;
                self.rows.spread(row, -weight, &mut self.gains);
                self.work += self.rows.of(row).len() as u64;
            }
        }
    }

    fn step(&mut self, slot: usize, heat: f64, chance: f64, gains: &mut Vec<f64>) {
        let old = self.chosen[slot];
        gains.clone_from(&self.gains);
        for row in self.matrix.columns.of(old).iter().map(|&row| row as usize) {
            if self.counts[row] == 1 {
                self.rows.spread(row, self.matrix.weights[row], gains);
                self.work += self.rows.of(row).len() as u64 + 8;
            }
        }
        self.work += (gains.len() + self.matrix.columns.of(old).len()) as u64 + 200;
        let mut lanes = [0.0; 8];
        for group in gains.chunks(lanes.len()) {
            lanes
                .iter_mut()
                .zip(group)
                .for_each(|(best, &gain)| *best = if gain > *best { gain } else { *best });
        }
        let best = lanes.into_iter().fold(0.0, f64::max);
        let mut sum = 0.0;
        let mut odds = Vec::new();
        for (column, gain) in gains
            .iter()
            .enumerate()
            .filter(|&(_, &gain)| gain >= best - MAX_DEFICIT * heat)
        {
            sum += ((gain - best) / heat).exp();
            odds.push((sum, column));
        }
        self.work += 12 * odds.len() as u64;
        let drawn = odds.get(odds.partition_point(|&(below, _)| below < chance * sum));
        if let Some(&(_, new)) = drawn.filter(|&&(_, new)| new != old) {
            self.change(new, 1);
            self.change(old, -1);
            self.chosen[slot] = new;
        }
    }

    /// The best selection on the way down from `heat`, within `work` or until it reaches `goal`.
    fn cool(
        mut self,
        heat: f64,
        work: f64,
        goal: f64,
        mut random: Random,
        control: &Control,
    ) -> Vec<usize> {
        let mut best = (self.total, self.chosen.clone());
        let mut scratch = Vec::new();
        self.work = 0;
        while (self.work as f64) < work && best.0 < goal && !control.should_stop() {
            // The last sweeps only climb.
            let done = self.work as f64 / work;
            let heat = heat
                * if done < 0.9 {
                    COOLING.powf(done / 0.9)
                } else {
                    1e-6
                };
            for slot in 0..self.chosen.len() {
                self.step(slot, heat, random.share(), &mut scratch);
                if self.total > best.0 {
                    best.0 = self.total;
                    best.1.clone_from(&self.chosen);
                }
            }
        }
        best.1
    }
}

/// Anneals among the most promising columns. Each `round` has other temperatures and draws.
pub(crate) fn anneal(state: &mut State<'_>, work: f64, round: usize) {
    let chosen: Vec<_> = state
        .chosen
        .iter()
        .map(|column| state.pool.add(column.clone()))
        .collect();
    let mut core = state.pool.ranking(&state.pool.values(&state.prices));
    core.truncate(CORE[0] + CORE[1] * state.places);
    core.splice(..0, chosen);
    let matrix = Matrix::new(
        core.iter().map(|&column| &*state.pool.columns[column]),
        state.weights,
    );
    let rows = matrix.rows();
    let start = Vec::from_iter(0..state.chosen.len());
    let entries = matrix.columns.entries.len() as u64;
    let sweep = start.len() as u64 * core.len() as u64 + entries;
    let work = work.min(SWEEPS * sweep as f64 * (round + 1) as f64);
    let mean = state.total / start.len() as f64;
    let goal = state.goal.unwrap_or_else(|| state.bound(state.places));
    let control = state.control;
    let seeds = Vec::from_iter(round * CHAINS..(round + 1) * CHAINS);
    let selections = parallel::map(work > 1e7, seeds, |seed| {
        let heat = mean * HEATS[seed % HEATS.len()];
        MarkovChain::new(&matrix, &rows, &start).cool(
            heat.max(f64::MIN_POSITIVE),
            work,
            goal,
            Random(seed as u64),
            control,
        )
    });
    for selection in selections {
        let selection: Vec<_> = selection
            .into_iter()
            .map(|at| state.pool.columns[core[at]].clone())
            .collect();
        state.offer(selection);
    }
    state.work += work + (20 * entries + 10 * state.weights.len() as u64) as f64;
}

/// Adds to the pool the best new places for some of the selection, while the others stay.
pub(crate) fn add_replacements(state: &mut State<'_>, round: usize, until: f64) {
    for turn in (round..round + LIFTED).map(|turn| turn % LIFTED) {
        if state.work >= until {
            break;
        }
        let mut prices = state.weights.to_vec();
        let staying = state
            .chosen
            .iter()
            .enumerate()
            .filter(|(at, _)| at % LIFTED != turn);
        staying
            .flat_map(|(_, column)| &column.points)
            .for_each(|&point| prices[point as usize] = 0.0);
        let (points, prices) = positive(&prices);
        let request = PricingRequest {
            points: &points,
            prices: &prices,
            count: state.chosen.len() / LIFTED + 2,
            floor: 0.0,
            gap: 0.0,
        };
        if let Some(priced) = state.search(&request) {
            state.add_columns(priced.columns);
        }
    }
}
