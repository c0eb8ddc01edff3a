//! Passes over sets of points.

use crate::input::block::Block;
use crate::input::source::Source;
use crate::parallel;
use crate::run::parallel::SHARE_FROM;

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
    pub fn for_each(&self, mut visit: impl FnMut(&Block)) {
        self.visit(0..self.block_count(), &mut visit);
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
        // The product can exceed 32 bits.
        let first = |piece: usize| (piece as u64 * blocks as u64 / pieces as u64) as usize;
        let runs = (0..pieces)
            .map(|piece| first(piece)..first(piece + 1))
            .collect();
        parallel::map(self.count() >= SHARE_FROM, runs, |run| {
            let mut state = start();
            self.visit(run, &mut |block| step(&mut state, block));
            state
        })
    }

    /// How many blocks there are.
    pub fn block_count(&self) -> usize {
        match self {
            Self::Whole(source) => source.count().div_ceil(Block::CAPACITY),
            Self::Copied(blocks) => blocks.len(),
        }
    }

    /// Shows `visit` the blocks with these numbers, in order.
    pub fn visit(&self, run: std::ops::Range<usize>, visit: &mut dyn FnMut(&Block)) {
        debug_assert!(run.is_empty() || run.end <= self.block_count());
        match self {
            Self::Copied(blocks) => blocks[run].iter().for_each(visit),
            Self::Whole(source) => {
                let mut block = Block::default();
                for first in run.map(|number| number * Block::CAPACITY) {
                    block.indices.clear();
                    block
                        .indices
                        .extend(first as u32..(first + Block::CAPACITY).min(source.count()) as u32);
                    block.fit_columns();
                    source.read_run(first, &mut block);
                    visit(&block);
                }
            }
        }
    }
}
