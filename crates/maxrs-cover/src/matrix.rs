//! Some columns, packed. The points that are in the same columns become one row, and the rows are
//! numbered in the order in which they appear, so that those of one column lie together in memory.

use crate::oracle::Column;

/// Lists of numbers.
pub(crate) struct Lists {
    starts: Vec<usize>,
    pub(crate) entries: Vec<u32>,
}

pub(crate) struct Matrix {
    /// Each column's rows.
    pub(crate) columns: Lists,
    /// The points of the rows, each with its row.
    pub(crate) members: Vec<[u32; 2]>,
    /// Each row's weight, which is positive.
    pub(crate) weights: Vec<f64>,
}

impl Lists {
    pub(crate) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(crate) fn of(&self, list: usize) -> &[u32] {
        &self.entries[self.starts[list]..self.starts[list + 1]]
    }

    /// The sum of the values at one list's numbers.
    #[inline]
    pub(crate) fn sum(&self, list: usize, values: &[f64]) -> f64 {
        // Four sums do not wait for each other.
        let mut sums = [0.0; 4];
        let (groups, rest) = self.of(list).as_chunks::<4>();
        for group in groups {
            sums.iter_mut()
                .zip(group)
                .for_each(|(sum, &at)| *sum += values[at as usize]);
        }
        rest.iter().map(|&at| values[at as usize]).chain(sums).sum()
    }

    /// Adds to the values at one list's numbers.
    #[inline]
    pub(crate) fn spread(&self, list: usize, amount: f64, values: &mut [f64]) {
        self.of(list)
            .iter()
            .for_each(|&at| values[at as usize] += amount);
    }
}

impl Matrix {
    pub(crate) fn new<'a>(
        columns: impl Iterator<Item = &'a Column> + Clone,
        weights: &[f64],
    ) -> Self {
        // Each column splits the classes that it meets. A class knows the last column that did, and
        // the class that its points went to.
        let mut classes = vec![0_u32; weights.len()];
        let mut splits = vec![(usize::MAX, 0)];
        for (number, column) in columns.clone().enumerate() {
            for &point in &column.points {
                let class = &mut classes[point as usize];
                if splits[*class as usize].0 != number {
                    splits[*class as usize] = (number, splits.len() as u32);
                    splits.push((usize::MAX, 0));
                }
                *class = splits[*class as usize].1;
            }
        }
        let mut sums = vec![0.0; splits.len()];
        classes
            .iter()
            .zip(weights)
            .for_each(|(&class, weight)| sums[class as usize] += weight);
        // Now a class knows the last column that listed it, and its row.
        splits.fill((usize::MAX, u32::MAX));
        let mut lists = Lists {
            starts: vec![0],
            entries: Vec::new(),
        };
        let mut rows = Vec::new();
        for (number, column) in columns.enumerate() {
            for class in column
                .points
                .iter()
                .map(|&point| classes[point as usize] as usize)
            {
                let (last, row) = &mut splits[class];
                if std::mem::replace(last, number) != number && sums[class] > 0.0 {
                    if *row == u32::MAX {
                        *row = rows.len() as u32;
                        rows.push(sums[class]);
                    }
                    lists.entries.push(*row);
                }
            }
            lists.starts.push(lists.entries.len());
        }
        let members = (0..)
            .zip(classes)
            .map(|(point, class)| [point, splits[class as usize].1]);
        Self {
            columns: lists,
            members: members.filter(|&[_, row]| row != u32::MAX).collect(),
            weights: rows,
        }
    }

    /// Each row's sum of its points' prices.
    pub(crate) fn gather(&self, prices: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.weights.len()];
        self.members
            .iter()
            .for_each(|&[point, row]| sums[row as usize] += prices[point as usize]);
        sums
    }

    /// Moves each row's sum of prices from `old` to `new`, all alike towards zero or their weights.
    pub(crate) fn scatter(&self, [old, new]: [&[f64]; 2], weights: &[f64], prices: &mut [f64]) {
        let shares = |((&old, &new), &full): ((&f64, &f64), &f64)| match new - old {
            rise if rise < 0.0 => [new / old, 0.0],
            rise if rise > 0.0 && old < full => [1.0 - rise / (full - old), rise / (full - old)],
            _ => [1.0, 0.0],
        };
        let shares: Vec<_> = old.iter().zip(new).zip(&self.weights).map(shares).collect();
        for &[point, row] in &self.members {
            let [kept, gained] = shares[row as usize];
            let point = point as usize;
            prices[point] = (prices[point] * kept + weights[point] * gained)
                .max(0.0)
                .min(weights[point]);
        }
    }

    /// Each row's columns.
    pub(crate) fn rows(&self) -> Lists {
        let mut starts = vec![0; self.weights.len() + 1];
        self.columns
            .entries
            .iter()
            .for_each(|&row| starts[row as usize] += 1);
        (1..starts.len()).for_each(|row| starts[row] += starts[row - 1]);
        let mut entries = vec![0; self.columns.entries.len()];
        for column in (0..self.columns.count()).rev() {
            for &row in self.columns.of(column) {
                starts[row as usize] -= 1;
                entries[starts[row as usize]] = column as u32;
            }
        }
        Lists { starts, entries }
    }
}
