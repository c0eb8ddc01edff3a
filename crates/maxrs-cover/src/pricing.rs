//! Column generation: better prices for the known columns, and better columns for those prices.

use crate::matrix::Matrix;
use crate::oracle::PricingRequest;
use crate::pool::highest;
use crate::relaxation::relax;
use crate::state::{LinearBound, State, surplus};

/// The least and the most steps of the relaxation between two looks at the whole pool.
const STEPS: [u64; 2] = [48, 1024];

/// The pool may have so many entries, and so many more for each point.
const POOL_ENTRIES: [usize; 2] = [1 << 20, 12];

/// The relaxation has told what it can once it is known to this share of the gap that is left.
const CONVERGED: f64 = 0.02;

/// Between two searches, the relaxation gets this share of their work.
const RELAXED_SHARE: f64 = 0.3;

/// The relaxation's prices swing from one set of columns to the next. A running mean, in which the
/// latest have at least this share, gives better columns and bounds.
const SMOOTHING: f64 = 0.15;

/// Columns down to this share of the level are asked for, since the prices will move.
const FLOOR: f64 = 0.98;

/// A search may fall short by so much that it adds this share to the gap that is left, and by no
/// more than the second.
const GAP_SHARE: f64 = 0.1;
const MAX_GAP: f64 = 0.02;

/// Lowers the bound. Returns whether more of that would be of use.
pub(crate) fn tighten(state: &mut State<'_>, until: f64) -> bool {
    let mut next_search = 0.0;
    while state.may_work(until) {
        let (covered, level) = relax_promising(state);
        if state.oracle.is_some() && state.work >= next_search {
            let before = state.work;
            generate(state, level);
            next_search = state.work + (state.work - before) * RELAXED_SHARE;
        }
        let bound = state.bound(state.places);
        if covered >= state.needed() && bound - covered <= CONVERGED * (bound - state.total) {
            return false;
        }
    }
    true
}

/// Relaxes over the columns that have a share and the dearest others. Returns the weight that the
/// shares cover, and the mean price of what they take.
fn relax_promising(state: &mut State<'_>) -> (f64, f64) {
    let places = state.places;
    let values = state.pool.values(&state.prices);
    if state.oracle.is_none() {
        let surplus = surplus(state.weights, &state.prices);
        state.prove(LinearBound::up_to(
            places,
            surplus + highest(&values, places).0,
        ));
        state.prove(LinearBound::new(surplus, highest(&values, 1).0));
    }
    let pool = &mut state.pool;
    let mut working = pool.ranking(&values);
    working.truncate(pool.shares.iter().filter(|&&share| share > 0.0).count() * 3 / 2 + 2 * places);
    let matrix = Matrix::new(
        working.iter().map(|&column| &*pool.columns[column]),
        state.weights,
    );
    let mut shares: Vec<_> = working.iter().map(|&column| pool.shares[column]).collect();
    // Packing the matrix costs as much as many steps, if its rows have many points.
    let step = 2 * matrix.columns.entries.len() as u64
        + 4 * matrix.weights.len() as u64
        + 20 * shares.len() as u64;
    let packing = 6 * pool.entries as u64 + 12 * state.weights.len() as u64;
    let steps = (packing / step).clamp(STEPS[0], STEPS[1]);
    let covered = relax(
        &matrix,
        places,
        steps as usize,
        (state.weights, &mut state.prices),
        &mut shares,
    );
    let mut spent = 0.0;
    for (&column, &share) in working.iter().zip(&shares) {
        pool.shares[column] = share;
        spent += share * pool.columns[column].sum(&state.prices);
    }
    state.work += (steps * step + packing) as f64;
    (covered, spent / places as f64)
}

/// Asks for the columns that are dearer than `level`, which also gives a bound.
fn generate(state: &mut State<'_>, level: f64) {
    state.pricings += 1;
    let step = (1.0 / state.pricings as f64).max(SMOOTHING);
    state.mean_prices.resize(state.weights.len(), 0.0);
    let mut prices = std::mem::take(&mut state.mean_prices);
    for ((mean, now), weight) in prices.iter_mut().zip(&state.prices).zip(state.weights) {
        *mean = (*mean + step * (now - *mean)).max(0.0).min(*weight);
    }
    // An excess over the level counts for every place in the bound, and only once if the prices
    // give way instead.
    for column in &state.pool.columns {
        let value = column.sum(&prices);
        if value > level {
            column
                .points
                .iter()
                .for_each(|&point| prices[point as usize] *= level / value);
        }
    }
    let (points, own) = positive(&prices);
    let open = (state.bound(state.places) - state.total) / (level * state.places as f64);
    let request = PricingRequest {
        points: &points,
        prices: &own,
        count: 2 * state.places + 8,
        floor: level * FLOOR,
        gap: if open > 0.0 {
            (open * GAP_SHARE).min(MAX_GAP)
        } else {
            0.0
        },
    };
    if let Some(priced) = state.search(&request) {
        state.prove(LinearBound::new(
            surplus(state.weights, &prices),
            priced.bound,
        ));
        state.add_columns(priced.columns);
    }
    state.mean_prices = prices;
    let limit = POOL_ENTRIES[0] + POOL_ENTRIES[1] * state.weights.len();
    if state.pool.entries > limit {
        state.pool.trim(&state.prices, limit / 4 * 3);
    }
}

/// The points with a positive price, and those prices.
pub(crate) fn positive(prices: &[f64]) -> (Vec<u32>, Vec<f64>) {
    (0..)
        .zip(prices.iter().copied())
        .filter(|&(_, price)| price > 0.0)
        .unzip()
}
