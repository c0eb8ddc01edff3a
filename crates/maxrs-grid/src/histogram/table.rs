//! Histograms of weights rounded to whole units, and their summed-area tables.

use maxrs_core::{Block, vectorised};

use crate::histogram::layout::{Cells, FINE, Layout, ROUNDER};
use crate::histogram::sorter::for_each_preloaded;

/// Which weights a histogram takes, and the factor that turns them into units. Both directions of
/// rounding can only raise a bound.
#[derive(Clone, Copy)]
pub(crate) enum UnitRounding {
    /// The positive ones, rounded up.
    Gains(f64),
    /// The magnitudes of the negative ones, up to a cap, rounded down.
    Losses(f64, f64),
}

impl UnitRounding {
    #[inline(always)]
    fn apply(self, weights: &[f64], units: &mut [i32]) {
        let pairs = units.iter_mut().zip(weights);
        match self {
            Self::Gains(per_unit) => pairs.for_each(|(units, &weight)| {
                // A product that underflows must still count.
                let exact = if weight > 0.0 {
                    weight * per_unit + f64::MIN_POSITIVE
                } else {
                    0.0
                };
                let nearest = exact + ROUNDER;
                *units =
                    (nearest + if nearest - ROUNDER < exact { 1.0 } else { 0.0 }).to_bits() as i32;
            }),
            Self::Losses(per_unit, cap) => pairs.for_each(|(units, &weight)| {
                let exact = if weight < 0.0 {
                    (if -weight < cap { -weight } else { cap }) * per_unit
                } else {
                    0.0
                };
                let nearest = exact + ROUNDER;
                *units =
                    (nearest - if nearest - ROUNDER > exact { 1.0 } else { 0.0 }).to_bits() as i32;
            }),
        }
    }
}

/// The units in each column.
pub(crate) struct Histogram {
    rounding: UnitRounding,
    units: Vec<i32>,
    stride: usize,
}

impl Histogram {
    pub(crate) fn new(layout: &Layout, rounding: UnitRounding) -> Self {
        Self {
            rounding,
            units: vec![0; layout.entries()],
            stride: layout.axes[0].columns(),
        }
    }

    pub(crate) fn add(&mut self, block: &Block, [xs, ys]: [&[u32]; 2]) {
        let mut units = [0; Block::CAPACITY];
        let mut places = [0; Block::CAPACITY];
        vectorised(|| self.rounding.apply(&block.weights, &mut units));
        let stride = self.stride as u32;
        let columns = places.iter_mut().zip(xs).zip(ys);
        vectorised(move || {
            columns.for_each(|((place, x), y)| *place = y / FINE * stride + x / FINE)
        });
        let histogram = &mut self.units[..];
        for_each_preloaded(&places[..xs.len()], |at, place| {
            histogram[place as usize] += units[at % Block::CAPACITY]
        });
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        debug_assert_eq!(self.units.len(), other.units.len());
        self.units
            .iter_mut()
            .zip(&other.units)
            .for_each(|(sum, units)| *sum += units);
    }

    pub(crate) fn into_table(self) -> SummedAreaTable {
        let Self {
            units: mut sums,
            stride,
            ..
        } = self;
        accumulate(&mut sums, stride);
        SummedAreaTable { sums, stride }
    }
}

/// The sum over any block of columns in four look-ups.
pub(crate) struct SummedAreaTable {
    sums: Vec<i32>,
    stride: usize,
}

impl SummedAreaTable {
    /// The sum of everything.
    pub(crate) fn whole(&self) -> i32 {
        self.sums.last().copied().unwrap_or(0)
    }

    /// The sums over `columns` moved up by `row` and right by each of `0..count`.
    #[inline(always)]
    pub(crate) fn sliding_sums(
        &self,
        columns: Cells,
        row: usize,
        count: usize,
    ) -> impl Iterator<Item = i32> {
        debug_assert!(columns.start[0] > 0 && columns.start[1] > 0);
        let run = |x: usize, y: usize| &self.sums[(y + row - 1) * self.stride + x - 1..][..count];
        let strip = |y: usize| {
            run(columns.end[0], y)
                .iter()
                .zip(run(columns.start[0], y))
                .map(|(right, left)| right - left)
        };
        strip(columns.end[1])
            .zip(strip(columns.start[1]))
            .map(|(top, bottom)| top - bottom)
    }
}

/// Replaces each entry of a table by the sum of those in no later row and no later column.
pub fn accumulate(table: &mut [i32], stride: usize) {
    debug_assert!(table.len().is_multiple_of(stride));
    let mut below = &vec![0; stride][..];
    for row in table.chunks_exact_mut(stride) {
        let mut along = 0;
        for (sum, below) in row.iter_mut().zip(below) {
            along += *sum;
            *sum = along + below;
        }
        below = row;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gains_round_up_and_losses_down() {
        let rounded = |rounding: UnitRounding| {
            let mut units = [0; 9];
            rounding.apply(
                &[0.0, 5e-324, 2.0, 2.5, 3.5, -5e-324, -2.0, -2.5, -3.5],
                &mut units,
            );
            units
        };
        assert_eq!(
            rounded(UnitRounding::Gains(0.5)),
            [0, 1, 1, 2, 2, 0, 0, 0, 0]
        );
        assert_eq!(
            rounded(UnitRounding::Losses(0.5, 9.0)),
            [0, 0, 0, 0, 0, 0, 1, 1, 1]
        );
    }
}
