//! Finds the points in a block of columns without another pass over them.
//!
//! Each run of the points is sorted on its own, which keeps the sort inside the cache and lets
//! threads work apart. An entry also knows roughly where its point is and what it weighs. That is
//! enough to build the next grid, and spares a cache miss per point in the caller's slice.

use std::ops::Range;

use maxrs_core::Block;

use crate::histogram::layout::{Cells, FINE, Layout};
use crate::histogram::sorter::{FINE_SIDE, IndexEntry, SIDE, SortedRun, from_bfloat, squares};

/// The most squares to a side of a blurred part, which numbers them in one byte for each axis.
const MAX_BLURRED_SQUARES: usize = 256;

/// What an index knows about the weights.
#[derive(Clone, Copy)]
pub(crate) enum IndexedWeights {
    /// None is above this.
    AtMost(f64),
    /// The runs keep them, multiplied by this.
    Scaled(f64),
}

/// A batch of points, by square.
pub(crate) struct PointIndex {
    pub(crate) layout: Layout,
    weights: Option<IndexedWeights>,
    stride: usize,
    runs: Vec<SortedRun>,
    /// How many points lie in the squares before each one.
    before: Vec<u32>,
}

impl PointIndex {
    pub(crate) fn new(
        layout: Layout,
        weights: Option<IndexedWeights>,
        runs: Vec<SortedRun>,
    ) -> Self {
        let [stride, rows] = squares(&layout);
        let mut before = vec![0; stride * rows + 1];
        for run in &runs {
            before
                .iter_mut()
                .zip(&run.starts)
                .for_each(|(before, start)| *before += start);
        }
        Self {
            layout,
            weights,
            stride,
            runs,
            before,
        }
    }

    /// How many points lie in the squares that `columns` meet.
    pub(crate) fn count_around(&self, columns: Cells) -> usize {
        let [across, up] = square_ranges(columns);
        up.map(|y| {
            (self.before[y * self.stride + across.end]
                - self.before[y * self.stride + across.start]) as usize
        })
        .sum()
    }

    /// The indices of the points in `columns`, in an order that does not depend on the threads.
    pub(crate) fn points_in(&self, columns: Cells) -> Vec<u32> {
        let [across, up] = square_ranges(columns);
        let last = across.end - 1;
        let inner = (across.start + 1).min(last);
        // A square's mask has one byte for each row, and the product repeats the first row's.
        let side_mask = |x: usize| mask(columns, 0, x, 1) * 0x0101_0101_0101_0101;
        let strips = [
            (across.start..inner, side_mask(across.start)),
            (inner..last, u64::MAX),
            (last..across.end, side_mask(last)),
        ];
        let in_row = |y: usize| {
            let row = y * self.stride;
            let row_mask = mask(columns, 1, y, SIDE);
            strips
                .iter()
                .filter(|(strip, _)| !strip.is_empty())
                .map(move |(strip, side_mask)| {
                    (row + strip.start, row + strip.end, row_mask & side_mask)
                })
        };
        let strips: Vec<_> = up.flat_map(in_row).collect();
        let mut found = vec![0; self.count_around(columns)];
        let mut len = 0;
        for run in &self.runs {
            let done = len;
            for &(first, end, places) in &strips {
                for &entry in &run.entries[run.starts[first] as usize..run.starts[end] as usize] {
                    let [x, y] = IndexEntry(entry).fine().map(|fine| fine / FINE);
                    found[len] = entry;
                    len += (places >> (y * SIDE as u32 + x) & 1) as usize;
                }
            }
            run.indices.resolve(&mut found[done..len]);
        }
        found.truncate(len);
        found
    }

    /// At least the points in `columns`, each moved by up to the layout's blur and made no lighter;
    /// `None` if the index knows too little for that.
    pub(crate) fn blurred(&self, columns: Cells) -> Option<Vec<Block>> {
        let [across, up] = square_ranges(columns);
        let known = self.weights.filter(|_| {
            self.layout.is_even() && across.len().max(up.len()) <= MAX_BLURRED_SQUARES
        })?;
        let count = self.count_around(columns);
        let mut entries = Vec::with_capacity(count);
        let mut squares = vec![0_u16; count + SPILL];
        let mut weights = Vec::new();
        let mut indices = Vec::with_capacity(count);
        for run in &self.runs {
            let done = entries.len();
            for y in up.clone() {
                let starts = &run.starts[y * self.stride..][across.start..=across.end];
                let strip = starts[0] as usize..starts[starts.len() - 1] as usize;
                for (ends, x) in starts.windows(2).zip(0..) {
                    let from = entries.len() + ends[0] as usize - strip.start;
                    fill_at_least(
                        &mut squares[from..],
                        (ends[1] - ends[0]) as usize,
                        ((y - up.start) << 8 | x) as u16,
                    );
                }
                entries.extend_from_slice(&run.entries[strip.clone()]);
                weights.extend_from_slice(run.weights.get(strip).unwrap_or_default());
            }
            indices.extend_from_slice(&entries[done..]);
            run.indices.resolve(&mut indices[done..]);
        }
        let corner = [across.start, up.start].map(|square| square as u32 * FINE_SIDE);
        let block = |first: usize| {
            let range = first..count.min(first + Block::CAPACITY);
            let [xs, ys] = [0, 1].map(|axis| {
                let shift = 8 * axis as u32;
                let corner = corner[axis];
                let place = self.layout.axes[axis].fine_middles();
                let fine = move |(&entry, &square): (&u32, &u16)| {
                    corner
                        + (u32::from(square) >> shift & 0xff) * FINE_SIDE
                        + (entry >> shift & 0xff)
                };
                entries[range.clone()]
                    .iter()
                    .zip(&squares[range.clone()])
                    .map(fine)
                    .map(place)
                    .collect()
            });
            let weights = match known {
                IndexedWeights::Scaled(scale) => weights[range.clone()]
                    .iter()
                    .map(move |&half| from_bfloat(half) / scale)
                    .collect(),
                IndexedWeights::AtMost(weight) => vec![weight; range.len()],
            };
            Block {
                indices: indices[range].to_vec(),
                xs,
                ys,
                weights,
            }
        };
        Some((0..count).step_by(Block::CAPACITY).map(block).collect())
    }
}

/// How far [`fill_at_least`] may write beyond what it is asked to.
const SPILL: usize = 16;

/// Most squares hold a few points, and one write of a fixed length does not branch on how many.
#[inline]
fn fill_at_least(values: &mut [u16], count: usize, value: u16) {
    values[..SPILL].fill(value);
    if count > SPILL {
        values[..count].fill(value);
    }
}

fn square_ranges(columns: Cells) -> [Range<usize>; 2] {
    [0, 1].map(|axis| columns.start[axis] / SIDE..columns.end[axis].div_ceil(SIDE))
}

/// `bits` set bits for each of a square's columns, along one axis, that lies among `columns`.
fn mask(columns: Cells, axis: usize, square: usize, bits: usize) -> u64 {
    let below = |column: usize| {
        ((1_u128 << (column.saturating_sub(square * SIDE).min(SIDE) * bits)) - 1) as u64
    };
    below(columns.end[axis]) - below(columns.start[axis])
}
