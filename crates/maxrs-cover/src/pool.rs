//! The columns that are known.

use std::collections::HashMap;
use std::sync::Arc;

use maxrs_core::sort;

use crate::oracle::Column;

#[derive(Default)]
pub(crate) struct Pool {
    pub(crate) columns: Vec<Arc<Column>>,
    /// How much of each the relaxation takes.
    pub(crate) shares: Vec<f64>,
    /// The points of all together.
    pub(crate) entries: usize,
    numbers: HashMap<Arc<Column>, usize>,
}

impl Pool {
    /// The number of a column, which is added if it is new.
    pub(crate) fn add(&mut self, column: Arc<Column>) -> usize {
        *self.numbers.entry(column).or_insert_with_key(|column| {
            self.entries += column.points.len();
            self.columns.push(column.clone());
            self.shares.push(0.0);
            self.columns.len() - 1
        })
    }

    /// Each column's price.
    pub(crate) fn values(&self, prices: &[f64]) -> Vec<f64> {
        self.columns
            .iter()
            .map(|column| column.sum(prices))
            .collect()
    }

    /// The numbers of the columns: first those with a share, and then by falling value.
    pub(crate) fn ranking(&self, values: &[f64]) -> Vec<usize> {
        let mut order = Vec::from_iter(0..values.len());
        let is_idle = |column: usize| self.shares[column] <= 0.0;
        sort::by(&mut order, |&a, &b| {
            is_idle(a)
                .cmp(&is_idle(b))
                .then(values[b].total_cmp(&values[a]))
                .then(a.cmp(&b))
        });
        order
    }

    /// Keeps the first columns of the ranking, until they have so many entries.
    pub(crate) fn trim(&mut self, prices: &[f64], entries: usize) {
        let order = self.ranking(&self.values(prices));
        let all = std::mem::take(self);
        for column in order {
            if self.entries < entries {
                let number = self.add(all.columns[column].clone());
                self.shares[number] = all.shares[column];
            }
        }
    }
}

/// The sum of the `count` highest values, and the least of those.
pub(crate) fn highest(values: &[f64], count: usize) -> (f64, f64) {
    let mut values = values.to_vec();
    sort::by(&mut values, |a, b| b.total_cmp(a));
    (
        values.iter().take(count).sum(),
        values.get(count - 1).copied().unwrap_or(0.0),
    )
}
