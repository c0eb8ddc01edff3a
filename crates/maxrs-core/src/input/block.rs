//! Points as columns of floats, a cache-sized block at a time.

use crate::Bounds;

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
    /// The most points in a block.
    pub const CAPACITY: usize = 512;


    /// Each point's index, rounded position and rounded weight.
    #[inline]
    pub fn points(&self) -> impl Iterator<Item = (u32, [f64; 2], f64)> {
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
        // Masks keep unpredictable branches out of the test.
        for (group, (xs, ys)) in self.xs.chunks(64).zip(self.ys.chunks(64)).enumerate() {
            let mut inside =
                xs.iter().zip(ys).rfold(0_u64, |mask, (&x, &y)| mask << 1 | u64::from(bounds.contains([x, y])));
            while inside != 0 {
                let at = 64 * group + inside.trailing_zeros() as usize;
                visit(self.indices[at], [self.xs[at], self.ys[at]], self.weights[at]);
                inside &= inside - 1;
            }
        }
    }

    /// Keeps the points that `keep` accepts.
    pub fn retain(&mut self, mut keep: impl FnMut(u32, [f64; 2], f64) -> bool) {
        let mut kept = 0;
        for at in 0..self.indices.len() {
            let (index, x, y, weight) = (self.indices[at], self.xs[at], self.ys[at], self.weights[at]);
            (self.indices[kept], self.xs[kept], self.ys[kept], self.weights[kept]) = (index, x, y, weight);
            kept += usize::from(keep(index, [x, y], weight));
        }
        self.indices.truncate(kept);
        self.fit_columns();
    }

    pub(crate) fn fit_columns(&mut self) {
        for column in [&mut self.xs, &mut self.ys, &mut self.weights] {
            column.resize(self.indices.len(), 0.0);
        }
    }
}

