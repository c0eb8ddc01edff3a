//! Histograms of weights rounded to whole units, and their summed-area tables.

use maxrs_core::{Block, WeightUnits, vectorised};

use crate::histogram::layout::{Cells, FINE, Layout};
use crate::histogram::sorter::for_each_preloaded;

/// How a histogram's weights become units, and the range that they are clamped to first. That takes
/// either the gains or the losses, and can only raise a bound.
pub(crate) type UnitRounding = (WeightUnits, [f64; 2]);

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
        let (rounding, range) = self.rounding;
        rounding.of_each(&block.weights, range, &mut units);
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
