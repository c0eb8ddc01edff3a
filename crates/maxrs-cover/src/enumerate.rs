//! Lists every column that a better selection could have, with nothing but the oracle.
//!
//! The dearest set that holds some forced points is found by giving those a huge price. Any other
//! set that holds them is a part of that one, or has a point that it lacks, which is forced next.
//! That is Lawler's enumeration, with the pivot of Bron and Kerbosch.

use crate::oracle::{Column, PricingRequest};
use crate::state::{State, surplus};

/// Free points get this share of their total price on top, so that the sets are maximal.
const BONUS: f64 = 1e-7;

struct Enumeration<'s, 'a> {
    state: &'s mut State<'a>,
    until: f64,
    /// The least price of a column that is of use.
    floor: f64,
    forced: Vec<u32>,
    found: Vec<Column>,
}

/// Columns among which any selection that is worth finding has an equal, if they can be listed with
/// the work. All that are found join the pool.
pub(crate) fn useful_columns(state: &mut State<'_>, until: f64) -> Option<Vec<Column>> {
    let points: Vec<_> = (0..state.weights.len() as u32)
        .filter(|&point| state.weights[point as usize] > 0.0)
        .collect();
    let prices: Vec<_> = points
        .iter()
        .map(|&point| state.prices[point as usize])
        .collect();
    let dearest = state
        .search(&PricingRequest {
            points: &points,
            prices: &prices,
            count: 1,
            floor: 0.0,
            gap: 0.0,
        })?
        .bound;
    // The bound of a selection with a cheaper column is too low.
    let others = state
        .rounded_up(surplus(state.weights, &state.prices) + (state.places - 1) as f64 * dearest);
    let floor = state.needed() - others;
    let mut enumeration = Enumeration {
        state,
        until,
        floor,
        forced: Vec::new(),
        found: Vec::new(),
    };
    let is_whole = enumeration.explore(points).is_some();
    let Enumeration {
        state, mut found, ..
    } = enumeration;
    state.oracle?.complete(&mut found);
    found
        .iter()
        .for_each(|column| _ = state.pool.add(column.clone().into()));
    is_whole.then_some(found)
}

impl Enumeration<'_, '_> {
    /// Lists the sets with all the forced points and some of the free ones.
    fn explore(&mut self, mut free: Vec<u32>) -> Option<()> {
        let price = |points: &[u32]| {
            points
                .iter()
                .map(|&point| self.state.prices[point as usize])
                .sum::<f64>()
        };
        let all = price(&free) + price(&self.forced);
        if self.state.rounded_up(all) < self.floor {
            return Some(());
        }
        // A forced point is worth more than all the others. The scale keeps the sums finite.
        let scale = all.max(f64::MIN_POSITIVE);
        let bonus = BONUS / free.len().max(1) as f64;
        let mut points = [&free[..], &self.forced].concat();
        maxrs_core::sort::numbers(&mut points);
        let price = |point: &u32| {
            if self.forced.contains(point) {
                2.0
            } else {
                self.state.prices[*point as usize] / scale + bonus
            }
        };
        let prices: Vec<_> = points.iter().map(price).collect();
        let request = PricingRequest {
            points: &points,
            prices: &prices,
            count: 1,
            floor: 0.0,
            gap: 0.0,
        };
        let mut priced = self
            .state
            .search(&request)
            .filter(|_| self.state.may_work(self.until))?;
        let Some(column) = priced.columns.pop() else {
            return Some(());
        };
        // The search may fall short by 1e-9 of its total, and the bonus may have swayed it.
        let margin = scale * (BONUS + 2e-9 * priced.bound);
        if !self.forced.iter().all(|&point| column.has(point))
            || column.sum(&self.state.prices) + margin < self.floor
        {
            return Some(());
        }
        let lacking: Vec<_> = free
            .iter()
            .copied()
            .filter(|&point| !column.has(point))
            .collect();
        self.found.push(column);
        let oracle = self.state.oracle?;
        for point in lacking {
            free.retain(|&other| other != point);
            self.state.work += 10.0 * free.len() as f64;
            self.forced.push(point);
            self.explore(
                free.iter()
                    .copied()
                    .filter(|&other| oracle.may_meet([point, other]))
                    .collect(),
            )?;
            self.forced.pop();
        }
        Some(())
    }
}
