//! A piece of the problem that can be solved alone.

use std::sync::{Mutex, PoisonError};

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Batch, Block, Bounds, FixedPoint, Input, InputStatistics, above_true_sum};

use crate::extent::{Extent, Interior};
use crate::histogram::layout::GridSpec;

/// Takes the indices and rounded weights of points that every centre covers.
type SetAside<'a> = dyn Fn(&[(u32, f64)]) + Sync + 'a;

/// A box of centres, and every point that makes a difference among them. The weight of the
/// points that all the centres cover, its base, travels beside it.
pub struct Part<'a> {
    /// The centres.
    pub region: Bounds,
    /// At least the points that some of the centres cover and others do not.
    pub points: Batch<'a>,
    pub(crate) statistics: InputStatistics,
    /// How far the points may be from their true places. The engines see only parts without blur.
    pub(crate) blur: Option<[f64; 2]>,
}

impl<'a> Part<'a> {
    /// The whole problem.
    pub fn whole(input: &Input<'a>, region: Bounds) -> Self {
        Self {
            region,
            points: input.batch(),
            statistics: input.statistics,
            blur: None,
        }
    }

    /// At least the sum of the magnitudes of the points' weights.
    pub fn magnitude(&self) -> f64 {
        // A weight is converted, summed in its block, and added to each other block at most once.
        let roundings = Block::CAPACITY + self.points.block_count();
        above_true_sum(self.statistics.magnitude, roundings as u64)
    }

    /// Reads the points at `indices`. Those inside `interior` are set aside, and their weight
    /// is returned too.
    pub(crate) fn read<T: FixedPoint>(
        input: &Input<'_>,
        region: Bounds,
        indices: &[u32],
        interior: Option<Interior>,
    ) -> (Self, T) {
        let covered = Mutex::new(T::ZERO);
        // Sums of integers do not depend on the order in which the threads arrive.
        let add = |points: &[(u32, f64)]| {
            let sum = points.iter().fold(T::ZERO, |sum, &(index, weight)| {
                sum + input.total(index, weight)
            });
            let mut covered = covered.lock().unwrap_or_else(PoisonError::into_inner);
            *covered = *covered + sum;
        };
        let part = Self::read_outside(input, region, indices, interior, &add);
        (
            part,
            covered.into_inner().unwrap_or_else(PoisonError::into_inner),
        )
    }

    fn read_outside(
        input: &Input<'_>,
        region: Bounds,
        indices: &[u32],
        interior: Option<Interior>,
        set_aside: &SetAside<'_>,
    ) -> Self {
        let read_block = |indices: &[u32]| {
            let mut block = Block::read(input.source, indices);
            if let Some(interior) = interior {
                let mut covered = [(0, 0.0); Block::CAPACITY];
                let mut count = 0;
                block.retain(|index, position, weight| {
                    let is_covered = interior.contains(position);
                    covered[count] = (index, weight);
                    count += usize::from(is_covered);
                    !is_covered
                });
                set_aside(&covered[..count]);
            }
            (InputStatistics::of(&block), block)
        };
        let read = parallel::map(
            indices.len() >= SHARE_FROM,
            indices.chunks(Block::CAPACITY).collect(),
            read_block,
        );
        Self {
            region,
            statistics: read
                .iter()
                .fold(InputStatistics::EMPTY, |all, (statistics, _)| {
                    all.merge(*statistics)
                }),
            blur: None,
            points: Batch::Copied(read.into_iter().map(|(_, block)| block).collect()),
        }
    }

    /// A part whose points lie up to `blur` from their true places, and are no lighter.
    pub(crate) fn blurred(region: Bounds, blocks: Vec<Block>, blur: [f64; 2]) -> Self {
        let statistics = blocks
            .iter()
            .map(InputStatistics::of)
            .fold(InputStatistics::EMPTY, InputStatistics::merge);
        Self {
            region,
            points: Batch::Copied(blocks),
            statistics,
            blur: Some(blur),
        }
    }

    /// What a grid over it has to hold, if points matter up to `reach`.
    pub(crate) fn spec(&self, window: &dyn Extent, reach: [f64; 2]) -> GridSpec {
        GridSpec {
            region: self.region,
            reach,
            is_box: window.is_box(),
            only_loses: self.statistics.lightest < 0.0 && self.statistics.heaviest <= 0.0,
        }
    }

    /// Drops the centres that are far from all the points. If there were any, one stays: with
    /// negative weights, covering nothing may be best.
    pub(crate) fn shrink(&mut self, reach: [f64; 2]) {
        if self.points.count() > 0 {
            self.region = self.statistics.extent.grown(reach).clamped(self.region);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_magnitude_covers_what_a_long_sum_drops() {
        let block = |weight: f64| Block {
            indices: vec![0],
            xs: vec![0.0],
            ys: vec![0.0],
            weights: vec![weight],
        };
        // Adding any one of the light blocks to 1 leaves 1.
        let mut blocks = vec![block(1.0)];
        blocks.extend((0..20_000).map(|_| block(f64::EPSILON / 2.0)));
        let part = Part::blurred(Bounds::EMPTY, blocks, [0.0; 2]);
        assert_eq!(part.statistics.magnitude, 1.0);
        assert!(part.magnitude() >= 1.0 + 10_000.0 * f64::EPSILON);
    }
}
