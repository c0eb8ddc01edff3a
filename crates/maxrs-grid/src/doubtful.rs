//! The points that some centres of a box may cover and others not, in columns.

use maxrs_core::{Batch, Bounds, vectorised};

use crate::catchment::LONGITUDE_ROUNDING;
use crate::extent::{Extent, Interior};

/// A mask has a bit for each of so many points.
const RUN: usize = u64::BITS as usize;

/// Some points of an input.
#[derive(Default)]
pub struct Doubtful {
    /// Their indices.
    pub indices: Vec<u32>,
    /// Their weights, rounded.
    pub weights: Vec<f64>,
    xs: Vec<f64>,
    ys: Vec<f64>,
}

/// Visits the number of each set bit in some masks.
#[inline(always)]
pub fn for_each_bit(masks: impl Iterator<Item = u64>, mut visit: impl FnMut(usize)) {
    for (run, mut mask) in masks.enumerate() {
        while mask != 0 {
            visit(run * RUN + mask.trailing_zeros() as usize);
            mask &= mask - 1;
        }
    }
}

impl From<Batch<'_>> for Doubtful {
    fn from(batch: Batch<'_>) -> Self {
        let [weights, xs, ys] = [0; 3].map(|_| Vec::with_capacity(batch.count()));
        let mut all = Self {
            indices: Vec::with_capacity(batch.count()),
            weights,
            xs,
            ys,
        };
        batch.for_each(|block| {
            let count = block.indices.len();
            all.indices.extend(&block.indices[..]);
            all.weights.extend(&block.weights[..count]);
            all.xs.extend(&block.xs[..count]);
            all.ys.extend(&block.ys[..count]);
        });
        all
    }
}

impl Doubtful {
    /// Masks of the points that every centre in a box covers, and of the others that some may.
    pub fn masks(&self, window: &dyn Extent, centers: &Bounds) -> Vec<[u64; 2]> {
        let near = centers.grown(window.reach(centers));
        let interior = window.interior(centers);
        let mut masks = vec![[0; 2]; self.xs.len().div_ceil(RUN)];
        // A test for each kind of set keeps the loops free of branches.
        let mut fill = |slot: usize, set: Interior| match set {
            Interior::Box(bounds) => self.fill(&mut masks, slot, |[x, y]| {
                (bounds.min[0] <= x)
                    & (x <= bounds.max[0])
                    & (bounds.min[1] <= y)
                    & (y <= bounds.max[1])
            }),
            Interior::Ellipse(center, scales) => self.fill(&mut masks, slot, |at| {
                Interior::Ellipse(center, scales).contains(at)
            }),
        };
        interior.into_iter().for_each(|interior| fill(0, interior));
        if window.is_on_globe() {
            let width = near.max[0] - near.min[0] + 2.0 * LONGITUDE_ROUNDING;
            self.fill(&mut masks, 1, |[x, y]| {
                let east = x - near.min[0] + LONGITUDE_ROUNDING;
                (east - 360.0 * (east / 360.0).floor() <= width)
                    & (near.min[1] <= y)
                    & (y <= near.max[1])
            });
        } else {
            // Around a large box, the disc is the looser of the two.
            fill(
                1,
                interior
                    .and_then(|_| window.exterior(centers))
                    .unwrap_or(Interior::Box(near)),
            );
        }
        masks
            .iter_mut()
            .for_each(|[sure, possible]| *possible &= !*sure);
        masks
    }

    #[inline(always)]
    fn fill(&self, masks: &mut [[u64; 2]], slot: usize, test: impl Fn([f64; 2]) -> bool) {
        vectorised(
            #[inline(always)]
            || {
                for ((mask, xs), ys) in masks
                    .iter_mut()
                    .zip(self.xs.chunks(RUN))
                    .zip(self.ys.chunks(RUN))
                {
                    let mut bits = 0;
                    for (at, (&x, &y)) in xs.iter().zip(ys).enumerate() {
                        bits |= u64::from(test([x, y])) << (at % RUN);
                    }
                    mask[slot] = bits;
                }
            },
        );
    }

    /// The points in some masks.
    pub fn select(&self, masks: impl Iterator<Item = u64> + Clone) -> Self {
        let mut chosen =
            Vec::with_capacity(masks.clone().map(|mask| mask.count_ones() as usize).sum());
        for_each_bit(masks, |at| chosen.push(at as u32));
        let [weights, xs, ys] = [&self.weights, &self.xs, &self.ys]
            .map(|column| chosen.iter().map(|&at| column[at as usize]).collect());
        chosen
            .iter_mut()
            .for_each(|at| *at = self.indices[*at as usize]);
        Self {
            indices: chosen,
            weights,
            xs,
            ys,
        }
    }

    /// Roughly the sum of the positive weights.
    pub fn gains(&self) -> f64 {
        // Several sums do not wait for each other.
        let mut sums = [0.0; 8];
        for weights in self.weights.chunks(sums.len()) {
            sums.iter_mut()
                .zip(weights)
                .for_each(|(sum, &weight)| *sum += if weight > 0.0 { weight } else { 0.0 });
        }
        sums.iter().sum()
    }
}
