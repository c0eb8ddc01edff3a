//! What is found and what is proven so far.

use std::sync::Arc;

use maxrs_core::Control;

use crate::oracle::{Column, Oracle, Priced, PricingRequest};
use crate::pool::Pool;

/// Floats count as equal within this share. The oracle's bounds have a margin of 2e-9.
const TOLERANCE: f64 = 5e-9;

/// What a search that gave up is taken to have cost.
const REFUSED_WORK: f64 = 1e9;

pub(crate) struct State<'a> {
    pub(crate) weights: &'a [f64],
    /// There is none if the pool has all the columns.
    pub(crate) oracle: Option<&'a dyn Oracle>,
    pub(crate) control: &'a Control,
    pub(crate) pool: Pool,
    pub(crate) prices: Vec<f64>,
    /// Their running mean, over so many searches of the oracle.
    pub(crate) mean_prices: Vec<f64>,
    pub(crate) pricings: usize,
    /// How many places are being chosen, and the total that would end that search.
    pub(crate) places: usize,
    pub(crate) goal: Option<f64>,
    /// The best selection, and its total.
    pub(crate) chosen: Vec<Arc<Column>>,
    pub(crate) total: f64,
    /// Every total is a multiple of this, unless it is zero.
    unit: f64,
    bounds: Vec<LinearBound>,
    /// It is counted in visits to an entry of a column, of about a nanosecond.
    pub(crate) work: f64,
}

/// No `k` places exceed `base + k · slope`, for `k` up to `most`.
#[derive(Clone, Copy)]
pub(crate) struct LinearBound {
    pub(crate) base: f64,
    pub(crate) slope: f64,
    pub(crate) most: usize,
}

impl LinearBound {
    pub(crate) fn new(base: f64, slope: f64) -> Self {
        Self {
            base,
            slope,
            most: usize::MAX,
        }
    }

    pub(crate) fn up_to(most: usize, base: f64) -> Self {
        Self {
            base,
            slope: 0.0,
            most,
        }
    }
}

/// What the weights exceed some prices by.
pub(crate) fn surplus(weights: &[f64], prices: &[f64]) -> f64 {
    weights
        .iter()
        .zip(prices)
        .map(|(weight, price)| weight - price)
        .sum()
}

/// The greatest common divisor of whole weights whose sums are exact, and otherwise zero.
fn unit_of(weights: &[f64]) -> f64 {
    let divisor = |mut a: u64, mut b: u64| {
        while b > 0 && a != 1 {
            (a, b) = (b, a % b);
        }
        a
    };
    let are_whole = weights.iter().all(|weight| weight.fract() == 0.0)
        && weights.iter().sum::<f64>() < 2_f64.powi(53);
    if are_whole {
        weights.iter().map(|&weight| weight as u64).fold(0, divisor) as f64
    } else {
        0.0
    }
}

impl<'a> State<'a> {
    pub(crate) fn new(
        weights: &'a [f64],
        oracle: Option<&'a dyn Oracle>,
        control: &'a Control,
    ) -> Self {
        let mut state = Self {
            weights,
            oracle,
            control,
            pool: Pool::default(),
            prices: weights.to_vec(),
            mean_prices: Vec::new(),
            pricings: 0,
            places: 1,
            goal: None,
            chosen: Vec::new(),
            total: 0.0,
            unit: unit_of(weights),
            bounds: Vec::new(),
            work: 0.0,
        };
        state.bounds.push(LinearBound::new(
            state.rounded_up(weights.iter().sum()),
            0.0,
        ));
        state
    }

    /// At least a true sum of the points' values, from a computed one. Each addition rounds once.
    pub(crate) fn rounded_up(&self, sum: f64) -> f64 {
        let terms = self.weights.len() + self.chosen.len() + 2;
        sum + sum * terms as f64 * f64::EPSILON
    }

    /// No selection of so many places has a higher total.
    pub(crate) fn bound(&self, places: usize) -> f64 {
        let valid = self.bounds.iter().filter(|bound| places <= bound.most);
        let least = valid
            .map(|bound| bound.base + bound.slope * places as f64)
            .fold(f64::MAX, f64::min);
        if self.unit > 0.0 {
            (least / self.unit).floor() * self.unit
        } else {
            least
        }
    }

    /// Records a bound whose parts are computed sums.
    pub(crate) fn prove(&mut self, bound: LinearBound) {
        self.prove_exactly(LinearBound {
            base: self.rounded_up(bound.base),
            slope: self.rounded_up(bound.slope),
            ..bound
        });
    }

    pub(crate) fn prove_exactly(&mut self, bound: LinearBound) {
        self.bounds.push(bound);
        self.report();
    }

    /// Forgets the bounds that are of no use for two numbers of places.
    pub(crate) fn drop_weak_bounds(&mut self, counts: [usize; 2]) {
        let least = counts.map(|places| self.bound(places) + self.unit);
        let is_tight = |bound: &LinearBound| {
            (0..2).any(|at| bound.base + bound.slope * counts[at] as f64 <= least[at])
        };
        self.bounds
            .retain(|bound| bound.slope == 0.0 || is_tight(bound));
    }

    /// The least total that is better than the best.
    pub(crate) fn next_total(&self) -> f64 {
        if self.unit > 0.0 {
            self.total + self.unit
        } else {
            (self.total * (1.0 + TOLERANCE)).next_up()
        }
    }

    /// The least total that is worth finding.
    pub(crate) fn needed(&self) -> f64 {
        let needed = self.goal.unwrap_or_else(|| {
            self.next_total()
                .max(self.total + self.control.allowance(self.total))
        });
        if self.unit > 0.0 {
            (needed / self.unit).ceil() * self.unit
        } else {
            needed
        }
    }

    /// Whether the goal is reached, or nothing that is worth finding is left.
    pub(crate) fn is_settled(&self) -> bool {
        self.total >= self.needed() || self.bound(self.places) < self.needed()
    }

    /// Whether to go on with a step that may work up to this count.
    pub(crate) fn may_work(&self, until: f64) -> bool {
        self.work < until && !self.is_settled() && !self.control.should_stop()
    }

    /// How often each point is captured.
    pub(crate) fn counts(&self, selection: &[Arc<Column>]) -> Vec<u32> {
        let mut counts = vec![0; self.weights.len()];
        selection
            .iter()
            .flat_map(|column| &column.points)
            .for_each(|&point| counts[point as usize] += 1);
        counts
    }

    pub(crate) fn total_of(&self, selection: &[Arc<Column>]) -> f64 {
        let counts = self.counts(selection).into_iter().zip(self.weights);
        maxrs_core::expansion::sum(
            counts
                .filter(|&(count, _)| count > 0)
                .map(|(_, &weight)| weight),
        )
    }

    /// Takes a selection if it is better.
    pub(crate) fn offer(&mut self, selection: Vec<Arc<Column>>) {
        let total = self.total_of(&selection);
        if total > self.total {
            (self.chosen, self.total) = (selection, total);
            self.report();
        }
    }

    fn report(&self) {
        // The search for the fewest places tries several counts, so only its goal has a bound.
        let (total, bound) = self
            .goal
            .map_or((self.total, self.bound(self.places)), |goal| {
                (goal, self.bound(usize::MAX))
            });
        self.control.report(Some(total), bound);
    }

    /// Asks the oracle, and counts the work.
    pub(crate) fn search(&mut self, request: &PricingRequest<'_>) -> Option<Priced> {
        let priced = self
            .oracle
            .filter(|_| !request.points.is_empty())?
            .heaviest(request);
        self.work += priced.as_ref().map_or(REFUSED_WORK, |priced| priced.work);
        priced
    }

    /// Adds columns of the oracle to the pool, with all their points.
    pub(crate) fn add_columns(&mut self, mut columns: Vec<Column>) {
        self.oracle
            .into_iter()
            .for_each(|oracle| oracle.complete(&mut columns));
        for column in columns {
            self.pool.add(column.into());
        }
    }
}
