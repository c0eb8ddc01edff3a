//! Points as columns of floats, a cache-sized block at a time.

use crate::geom::bounds::Bounds;

/// A few hundred points as columns of rounded values, which loops can vectorise over.
#[derive(Debug, Default)]
pub struct Block {
    /// Each point's place in the input.
    pub indices: Vec<u32>,
    /// The x coordinates.
    pub xs: Vec<f64>,
    /// The y coordinates.
    pub ys: Vec<f64>,
    /// The weights.
    pub weights: Vec<f64>,
}

impl Block {
    /// The most points in a block. At 28 bytes each they take 14 KiB, which leaves half of a
    /// first-level cache for the loop's own data. Smaller blocks need more calls to the source.
    pub const CAPACITY: usize = 512;

    /// Each point's index, rounded position and rounded weight.
    #[inline]
    pub fn points(&self) -> impl Iterator<Item = (u32, [f64; 2], f64)> {
        debug_assert!(self.columns_fit());
        let positions = self.xs.iter().zip(&self.ys).map(|(&x, &y)| [x, y]);
        self.indices
            .iter()
            .zip(positions)
            .zip(&self.weights)
            .map(|((&index, position), &weight)| (index, position, weight))
    }

    /// Visits the points inside a box.
    #[inline]
    pub fn for_each_in(&self, bounds: &Bounds, mut visit: impl FnMut(u32, [f64; 2], f64)) {
        const GROUP: usize = u64::BITS as usize;
        debug_assert!(self.columns_fit());
        // Masks keep unpredictable branches out of the test.
        for (group, (xs, ys)) in self.xs.chunks(GROUP).zip(self.ys.chunks(GROUP)).enumerate() {
            let mut inside = xs.iter().zip(ys).rfold(0_u64, |mask, (&x, &y)| {
                mask << 1 | u64::from(bounds.contains([x, y]))
            });
            while inside != 0 {
                let at = GROUP * group + inside.trailing_zeros() as usize;
                visit(
                    self.indices[at],
                    [self.xs[at], self.ys[at]],
                    self.weights[at],
                );
                inside &= inside - 1;
            }
        }
    }

    /// Keeps the points that `keep` accepts.
    pub fn retain(&mut self, mut keep: impl FnMut(u32, [f64; 2], f64) -> bool) {
        let mut kept = 0;
        for at in 0..self.indices.len() {
            let index = self.indices[at];
            let x = self.xs[at];
            let y = self.ys[at];
            let weight = self.weights[at];
            // Copying every point is faster than a branch that cannot be predicted.
            self.indices[kept] = index;
            self.xs[kept] = x;
            self.ys[kept] = y;
            self.weights[kept] = weight;
            kept += usize::from(keep(index, [x, y], weight));
        }
        self.indices.truncate(kept);
        self.fit_columns();
    }

    /// Whether every column has one value for each index.
    fn columns_fit(&self) -> bool {
        [&self.xs, &self.ys, &self.weights]
            .iter()
            .all(|column| column.len() == self.indices.len())
    }

    pub(crate) fn fit_columns(&mut self) {
        for column in [&mut self.xs, &mut self.ys, &mut self.weights] {
            column.resize(self.indices.len(), 0.0);
        }
    }
}
