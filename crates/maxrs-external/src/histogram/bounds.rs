//! Sweeps a histogram for the bounds of its cells, and keeps the highest in each block of cells.

use std::ops::Range;

use maxrs_core::{Bounds, Control, Number, Packed};

use super::axis::CellColumns;
use super::bands::{Bands, SummedRows};
use super::layout::DiskHistogram;
use super::units::WideUnits;
use crate::disk::Tape;

/// The blocks' bounds take this share of what the histogram may.
const BLOCKS_SHARE: usize = 8;

/// Upper bounds for blocks of centres, and a weight that some centre reaches.
pub struct CenterBounds {
    units: WideUnits,
    /// On each axis, block `i` lies between edges `i` and `i + 1`.
    edges: [Vec<f64>; 2],
    /// Row by row.
    upper: Vec<i64>,
    lower: i64,
    /// The block that reaches `lower`.
    witness: usize,
}

impl DiskHistogram<'_> {
    /// The bounds for some points. They mean nothing if the search was stopped or the store failed.
    pub fn bounds(&self, points: &Tape<Packed>, control: &Control) -> CenterBounds {
        let units = self.units();
        let bands = self.fill(points.read_while(control), |amount| units.of_amount(amount));
        self.sweep(&bands, units.error(points.count()), control)
    }

    /// The bounds for a sample, widened by so many `deviations` of the sampling error in the
    /// fullest window's weight. `None` unless that window holds at `least` so many of the sample's
    /// points.
    pub fn estimate(&self, sample: &[Packed], least: f64, deviations: f64) -> Option<CenterBounds> {
        let bounds = |weigh: &dyn Fn(i128) -> i64, error| {
            self.sweep(
                &self.fill(sample.iter().copied(), weigh),
                error,
                &Control::default(),
            )
        };
        let fullest = bounds(&|_| 1, 0).lower as f64;
        let units = self.units();
        let squares = sample
            .iter()
            .map(|point| (units.of_amount(point.amount) as f64).powi(2));
        let deviation = (squares.sum::<f64>() * fullest / sample.len() as f64).sqrt();
        // The error applies to both bounds.
        let error = (deviations * deviation / 2.0) as i64;
        (fullest >= least).then(|| bounds(&|amount| units.of_amount(amount), error))
    }

    /// A cell's weight is at most the gains that it touches and the losses that it always holds.
    /// Its middle has at least the gains that it holds and the losses that the cell touches.
    fn sweep(&self, bands: &Bands, error: i64, control: &Control) -> CenterBounds {
        let [across, up] = &self.axes;
        let blocks = self
            .spool
            .store
            .budget
            .capacity_for(BLOCKS_SHARE * size_of::<i64>());
        let side = ((across.cells.len() * up.cells.len()) as f64 / blocks as f64)
            .sqrt()
            .ceil() as usize;
        let edges = [across, up].map(|axis| {
            let (&last, rest) = axis.edges.split_last().unwrap_or((&0.0, &[]));
            rest.iter()
                .copied()
                .step_by(side)
                .chain([last])
                .collect::<Vec<_>>()
        });
        let per_row = edges[0].len() - 1;
        let mut bounds = CenterBounds {
            units: self.units(),
            upper: vec![i64::MIN; per_row * (edges[1].len() - 1)],
            edges,
            lower: i64::MIN,
            witness: 0,
        };
        let mut passes = [0, 1].map(|_| SummedRows::new(bands, self.width()));
        let needed = needed_rows(&up.cells);
        let mut upper = vec![0; across.cells.len()];
        let mut lower = upper.clone();
        for (y, row) in up
            .cells
            .iter()
            .enumerate()
            .take_while(|_| !control.should_stop())
        {
            for (pass, [first, last]) in passes.iter_mut().zip(needed[y]) {
                pass.advance(first as usize, last as usize);
            }
            let add = |sums: &mut [i64], layer: usize, part: fn(&CellColumns) -> &Range<u32>| {
                if part(row).is_empty() {
                    return;
                }
                let below = &passes[0].row(part(row).start as usize)[layer * across.columns..];
                let above = &passes[1].row(part(row).end as usize)[layer * across.columns..];
                let before = |column: u32| above[column as usize] - below[column as usize];
                for (sum, cell) in sums.iter_mut().zip(&across.cells) {
                    *sum += before(part(cell).end) - before(part(cell).start);
                }
            };
            upper.fill(error);
            lower.fill(-error);
            add(&mut upper, 0, |cell| &cell.touched);
            add(&mut lower, 0, |cell| &cell.from_middle);
            if self.has_losses {
                add(&mut upper, 1, |cell| &cell.always);
                add(&mut lower, 1, |cell| &cell.touched);
            }
            let first = y / side * per_row;
            for (block, (upper, lower)) in (first..).zip(upper.chunks(side).zip(lower.chunks(side)))
            {
                let highest = |sums: &[i64]| sums.iter().copied().fold(i64::MIN, i64::max);
                bounds.upper[block] = bounds.upper[block].max(highest(upper));
                if highest(lower) > bounds.lower {
                    (bounds.lower, bounds.witness) = (highest(lower), block);
                }
            }
        }
        bounds
    }
}

/// For each cell, and for the starts and the ends of its ranges: the first summed row that it or a
/// later cell needs, and the last one that it needs.
fn needed_rows(cells: &[CellColumns]) -> Vec<[[u32; 2]; 2]> {
    let mut first = [u32::MAX; 2];
    let needs = |cell: &CellColumns| {
        let mut last = [0; 2];
        for range in [&cell.touched, &cell.from_middle, &cell.always] {
            for (end, row) in [range.start, range.end].into_iter().enumerate() {
                if !range.is_empty() {
                    first[end] = first[end].min(row);
                    last[end] = last[end].max(row);
                }
            }
        }
        [0, 1].map(|end| [first[end], last[end]])
    };
    let mut needed: Vec<_> = cells.iter().rev().map(needs).collect();
    needed.reverse();
    needed
}

impl CenterBounds {
    /// How many blocks there are on each axis.
    pub fn shape(&self) -> [usize; 2] {
        [0, 1].map(|axis| self.edges[axis].len() - 1)
    }

    /// Whether a best centre has to be looked for in this block. That is true for at least one.
    pub fn may_win(&self, block: [usize; 2]) -> bool {
        self.upper[self.place(block)] > self.lower || self.place(block) == self.witness
    }

    /// A weight that no centre in the block exceeds.
    pub fn upper_bound(&self, block: [usize; 2]) -> Number {
        self.units.weight_at_least(self.upper[self.place(block)])
    }

    /// The centres of the blocks from `first` to `last`.
    pub fn region(&self, [first, last]: [[usize; 2]; 2]) -> Bounds {
        Bounds {
            min: [0, 1].map(|axis| self.edges[axis][first[axis]]),
            max: [0, 1].map(|axis| self.edges[axis][last[axis] + 1]),
        }
    }

    fn place(&self, [x, y]: [usize; 2]) -> usize {
        y * self.shape()[0] + x
    }
}
