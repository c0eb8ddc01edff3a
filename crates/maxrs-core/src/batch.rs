//! Sets of points, read a cache-sized block at a time.

use crate::parallel::{self, SHARE_FROM};
use crate::{Bounds, Source};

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
    pub(crate) const CAPACITY: usize = 512;

    /// Reads the points at the given indices.
    pub fn read(source: &dyn Source, indices: &[u32]) -> Self {
        let mut block = Self { indices: indices.to_vec(), ..Self::default() };
        block.fit_columns();
        source.read_indexed(&mut block);
        block
    }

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
    pub(crate) fn retain(&mut self, mut keep: impl FnMut(u32, [f64; 2], f64) -> bool) {
        let mut kept = 0;
        for at in 0..self.indices.len() {
            let (index, x, y, weight) = (self.indices[at], self.xs[at], self.ys[at], self.weights[at]);
            (self.indices[kept], self.xs[kept], self.ys[kept], self.weights[kept]) = (index, x, y, weight);
            kept += usize::from(keep(index, [x, y], weight));
        }
        self.indices.truncate(kept);
        self.fit_columns();
    }

    fn fit_columns(&mut self) {
        for column in [&mut self.xs, &mut self.ys, &mut self.weights] {
            column.resize(self.indices.len(), 0.0);
        }
    }
}

/// Either the whole input, which is never copied, or a copy of some of it.
pub enum Batch<'a> {
    /// Every point of a source.
    Whole(&'a dyn Source),
    /// Points that were read into blocks.
    Copied(Vec<Block>),
}

impl Batch<'_> {
    /// How many points there are.
    pub fn count(&self) -> usize {
        match self {
            Self::Whole(source) => source.count(),
            Self::Copied(blocks) => blocks.iter().map(|block| block.indices.len()).sum(),
        }
    }

    /// How many threads a pass over the points should use.
    pub fn threads(&self) -> usize {
        parallel::threads(self.count() >= SHARE_FROM)
    }

    /// Shows `visit` every block, in order.
    pub fn for_each(&self, visit: impl FnMut(&Block)) {
        self.visit(0..self.block_count(), visit);
    }

    /// Cuts the blocks into at most `pieces` runs, and folds each run into a state of its own.
    pub fn fold<S: Send>(
        &self,
        pieces: usize,
        start: impl Fn() -> S + Sync,
        step: impl Fn(&mut S, &Block) + Sync,
    ) -> Vec<S> {
        let blocks = self.block_count();
        let pieces = pieces.min(blocks).max(1);
        let runs = (0..pieces).map(|piece| piece * blocks / pieces..(piece + 1) * blocks / pieces).collect();
        parallel::map(self.count() >= SHARE_FROM, runs, |run| {
            let mut state = start();
            self.visit(run, |block| step(&mut state, block));
            state
        })
    }

    pub(crate) fn block_count(&self) -> usize {
        match self {
            Self::Whole(source) => source.count().div_ceil(Block::CAPACITY),
            Self::Copied(blocks) => blocks.len(),
        }
    }

    pub(crate) fn visit(&self, run: std::ops::Range<usize>, mut visit: impl FnMut(&Block)) {
        match self {
            Self::Copied(blocks) => blocks[run].iter().for_each(visit),
            Self::Whole(source) => {
                let mut block = Block::default();
                for first in run.map(|number| number * Block::CAPACITY) {
                    block.indices.clear();
                    block.indices.extend(first as u32..(first + Block::CAPACITY).min(source.count()) as u32);
                    block.fit_columns();
                    source.read_run(first, &mut block);
                    visit(&block);
                }
            }
        }
    }
}
