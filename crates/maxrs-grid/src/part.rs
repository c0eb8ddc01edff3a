//! A piece of the problem that can be solved alone.

use crate::Interior;
use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Batch, Block, Bounds, Input, InputStatistics, FixedPoint};

/// A box of centres, and every point that makes a difference among them.
pub struct Part<'a, T> {
    /// The centres.
    pub region: Bounds,
    /// The weight of the points that all those centres cover. They are not among `points`.
    pub base: T,
    /// At least the points that some of the centres cover and others do not.
    pub points: Batch<'a>,
    pub(crate) statistics: InputStatistics,
    /// How far the points may be from their true places. The engines see only parts without blur.
    pub(crate) blur: Option<[f64; 2]>,
}

impl<'a, T: FixedPoint> Part<'a, T> {
    /// The whole problem.
    pub fn whole(input: &Input<'a>, region: Bounds) -> Self {
        Self { region, base: T::ZERO, points: input.batch(), statistics: input.statistics, blur: None }
    }

    /// At least the sum of the magnitudes of the points' weights.
    pub fn magnitude(&self) -> f64 {
        self.statistics.magnitude * (1.0 + 1e-12)
    }

    /// Reads the points at `indices`, and adds those inside `interior` to the base.
    pub(crate) fn read(
        input: &Input<'_>,
        region: Bounds,
        base: T,
        indices: &[u32],
        interior: Option<Interior>,
    ) -> Self {
        let read_block = |indices: &[u32]| {
            let (mut block, mut covered) = (Block::read(input.source, indices), T::ZERO);
            if let Some(interior) = interior {
                block.retain(|index, position, weight| {
                    let is_constant = interior.contains(position);
                    if is_constant {
                        covered = covered + input.total(index, weight);
                    }
                    !is_constant
                });
            }
            (InputStatistics::of(&block), covered, block)
        };
        let read = parallel::map(indices.len() >= SHARE_FROM, indices.chunks(Block::CAPACITY).collect(), read_block);
        Self {
            region,
            base: read.iter().fold(base, |base, (_, covered, _)| base + *covered),
            statistics: read.iter().fold(InputStatistics::EMPTY, |all, (statistics, ..)| all.merge(*statistics)),
            blur: None,
            points: Batch::Copied(read.into_iter().map(|(.., block)| block).collect()),
        }
    }

    pub(crate) fn blurred(region: Bounds, base: T, blocks: Vec<Block>, blur: [f64; 2]) -> Self {
        let statistics = blocks.iter().map(InputStatistics::of).fold(InputStatistics::EMPTY, InputStatistics::merge);
        Self { region, base, points: Batch::Copied(blocks), statistics, blur: Some(blur) }
    }

    /// Drops the centres that are far from all the points. If there were any, one stays: with
    /// negative weights, covering nothing may be best.
    pub(crate) fn shrink(&mut self, reach: [f64; 2]) {
        if self.points.count() > 0 {
            self.region = self.statistics.extent.grown(reach).clamped(self.region);
        }
    }
}
