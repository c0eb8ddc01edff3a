//! Bounds from the table of prepared points, and the points that may be in a winning window.
//!
//! The points that a window covers fit a box of twice its reach. If the leftmost lies in one column
//! and the lowest in one row, they all lie in a known block of the table, whose sum bounds them.

use std::ops::Range;

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Bounds, Prepared, set_bits, sort, vectorised};

use crate::extent::Extent;

/// Columns are taken together up to this share of the window's width. A larger share gives fewer
/// blocks and looser bounds.
const GROUPED_SHARE: f64 = 1.0 / 32.0;

/// The highest bound is kept for each stretch of this many blocks, so that few are summed twice.
const STRETCH: usize = 128;

/// How many rows of blocks a thread sums at a time.
const BAND_ROWS: usize = 64;

/// The search for candidates is given up after marking one row of a block for so many points that
/// it may return. By then they are nearly always too many.
const POINTS_PER_MARK: usize = 2;

/// A new range is joined with one of this many before it, if it can be. Overlaps only cost time.
const RECENT_RANGES: usize = 4;

/// The bounds of all the blocks for one window.
pub struct BlockBounds<'a> {
    table: &'a Prepared,
    /// On each axis, the columns of each block.
    spans: [Vec<Range<u16>>; 2],
    /// Row by row, the highest bound in each stretch.
    maxima: Vec<u32>,
}

impl<'a> BlockBounds<'a> {
    /// For a window with its centre in `centers`; `None` if it may reach across the map's seam.
    pub fn new(table: &'a Prepared, window: &dyn Extent, centers: &Bounds) -> Option<Self> {
        let extent = table.statistics.extent;
        // From any other latitude, a centre covers nothing.
        let reach = window.reach(&extent.grown([0.0, window.reach(&extent)[1]]));
        let mut reached = centers.grown(reach);
        if window.is_on_globe() {
            let map = extent.grown(reach);
            (reached.min[0], reached.max[0]) = (map.min[0], map.max[0]);
            if map.max[0] - map.min[0] >= 360.0 {
                return None;
            }
        }
        let spans = [0, 1].map(|axis| {
            // The tolerance covers the rounding of the coordinates and their sum with the width.
            let width = 2.0 * reach[axis] + 2.0 * extent.tolerance(axis, reach[axis]);
            spans_of(
                table.columns(axis),
                width,
                [reached.min[axis], reached.max[axis]],
            )
        });
        let mut bounds = Self {
            table,
            spans,
            maxima: Vec::new(),
        };
        let per_row = bounds.spans[0].len().div_ceil(STRETCH);
        // Runs of blocks that each lie one column on: the stretch, the first block, and how many.
        let mut runs = Vec::new();
        for (stretch, blocks) in bounds.spans[0].chunks(STRETCH).enumerate() {
            for run in blocks.chunk_by(|a, b| a.start + 1 == b.start && a.end + 1 == b.end) {
                runs.push((
                    stretch,
                    [run[0].start, run[0].end].map(usize::from),
                    run.len(),
                ));
            }
        }
        let bands = parallel::map(
            table.count() >= SHARE_FROM,
            bounds.spans[1].chunks(BAND_ROWS).collect(),
            |band| {
                let mut maxima = vec![0; band.len() * per_row];
                for (rows, maxima) in band.iter().zip(maxima.chunks_mut(per_row.max(1))) {
                    let [below, above] =
                        [rows.start, rows.end].map(|row| table.sums_before(row.into()));
                    vectorised(
                        #[inline(always)]
                        || {
                            for &(stretch, [start, end], length) in &runs {
                                let strip = |column: usize| {
                                    above[column..][..length]
                                        .iter()
                                        .zip(&below[column..][..length])
                                        .map(|(above, below)| above - below)
                                };
                                let sums = strip(end)
                                    .zip(strip(start))
                                    .map(|(right, left)| right - left);
                                maxima[stretch] = sums.fold(maxima[stretch], u32::max);
                            }
                        },
                    );
                }
                maxima
            },
        );
        bounds.maxima = bands.concat();
        Some(bounds)
    }

    /// The highest bound.
    pub fn highest(&self) -> f64 {
        f64::from(self.maxima.iter().copied().fold(0, u32::max)) / self.table.per_unit()
    }

    /// The points of the most promising blocks, ascending: of up to `blocks` of them, until their
    /// bounds add up to `share` of all the weight.
    pub fn promising(&self, blocks: usize, share: f64) -> Vec<u32> {
        let mut stretches: Vec<usize> = Vec::with_capacity(2 * blocks);
        let mut least = 0;
        let keep_best = |stretches: &mut Vec<usize>| {
            sort::by(stretches, |&a, &b| self.maxima[b].cmp(&self.maxima[a]));
            stretches.truncate(blocks);
        };
        for (stretch, &units) in self.maxima.iter().enumerate() {
            if units > least {
                stretches.push(stretch);
                if stretches.len() == 2 * blocks {
                    keep_best(&mut stretches);
                    least = self.maxima[stretches[blocks - 1]];
                }
            }
        }
        keep_best(&mut stretches);
        let mut allowance = share * self.table.statistics.magnitude * self.table.per_unit();
        let mut marks = CellMarks::new(self.table);
        for stretch in stretches {
            if let Some(block) = self.blocks_from(stretch, self.maxima[stretch]).first() {
                marks.mark(block);
            }
            allowance -= f64::from(self.maxima[stretch]);
            if allowance < 0.0 {
                break;
            }
        }
        marks.points()
    }

    /// The points of every block whose bound is above `weight`, or with `takes_ties` at least that,
    /// ascending; `None` if they are more than `max_points`, or would take as long to find.
    pub fn candidates(&self, weight: f64, takes_ties: bool, max_points: usize) -> Option<Vec<u32>> {
        let units = weight * self.table.per_unit();
        let least = if takes_ties {
            units.ceil()
        } else {
            units.floor() + 1.0
        } as u32;
        let mut marks = CellMarks::new(self.table);
        let mut allowance = max_points / POINTS_PER_MARK + STRETCH;
        for stretch in (0..self.maxima.len()).filter(|&at| self.maxima[at] >= least) {
            for block in self.blocks_from(stretch, least) {
                allowance = allowance.checked_sub(block[1].len())?;
                marks.mark(&block);
            }
        }
        Some(marks.points()).filter(|points| points.len() <= max_points)
    }

    /// The blocks of a stretch with at least so many units. Those that overlap are joined.
    fn blocks_from(&self, stretch: usize, least: u32) -> Vec<[Range<u16>; 2]> {
        let per_row = self.spans[0].len().div_ceil(STRETCH);
        let rows = &self.spans[1][stretch / per_row];
        let [below, above] = [rows.start, rows.end].map(|row| self.table.sums_before(row.into()));
        let before = |column: u16| above[usize::from(column)] - below[usize::from(column)];
        let mut blocks: Vec<[Range<u16>; 2]> = Vec::new();
        for columns in self.spans[0][stretch % per_row * STRETCH..]
            .iter()
            .take(STRETCH)
        {
            if before(columns.end) - before(columns.start) >= least {
                match blocks.last_mut() {
                    Some([last, _]) if last.end >= columns.start => last.end = columns.end,
                    _ => blocks.push([columns.clone(), rows.clone()]),
                }
            }
        }
        blocks
    }
}

/// For each group of first columns, the columns that points at most `width` apart can lie in. Only
/// those that meet the `reached` coordinates count.
fn spans_of(columns: &[[f64; 2]], width: f64, reached: [f64; 2]) -> Vec<Range<u16>> {
    let end = columns.partition_point(|column| column[0] <= reached[1]);
    let mut first = columns.partition_point(|column| column[1] < reached[0]);
    let mut spans = Vec::new();
    let mut after = first;
    while first < end {
        let mut last = first;
        while last + 1 < end && columns[last + 1][1] <= columns[first][1] + width * GROUPED_SHARE {
            last += 1;
        }
        while after < end && columns[after][0] <= columns[last][1] + width {
            after += 1;
        }
        spans.push(first as u16..after as u16);
        first = last + 1;
    }
    spans
}

/// A set of the table's cells.
struct CellMarks<'a> {
    table: &'a Prepared,
    /// For each row, some ranges of columns.
    rows: Vec<Vec<Range<u16>>>,
}

impl<'a> CellMarks<'a> {
    fn new(table: &'a Prepared) -> Self {
        Self {
            table,
            rows: vec![Vec::new(); table.columns(1).len()],
        }
    }

    fn mark(&mut self, [columns, rows]: &[Range<u16>; 2]) {
        for ranges in &mut self.rows[rows.start.into()..rows.end.into()] {
            // Blocks come row by row, so one that overlaps this is most likely among the last.
            let meets =
                |other: &&mut Range<u16>| other.start <= columns.end && columns.start <= other.end;
            match ranges.iter_mut().rev().take(RECENT_RANGES).find(meets) {
                Some(other) => *other = other.start.min(columns.start)..other.end.max(columns.end),
                None => ranges.push(columns.clone()),
            }
        }
    }

    /// The points in the cells, ascending.
    fn points(&self) -> Vec<u32> {
        let mut bits = vec![0_u64; self.table.count().div_ceil(64)];
        for (row, ranges) in self.rows.iter().enumerate() {
            for columns in ranges {
                for &(_, point) in self
                    .table
                    .points_in(columns.start.into()..columns.end.into(), row)
                {
                    bits[point as usize / 64] |= 1 << (point % 64);
                }
            }
        }
        let mut points = Vec::new();
        for (word, first) in bits.into_iter().zip((0..).step_by(64)) {
            points.extend(set_bits(word).map(|at| first + at as u32));
        }
        points
    }
}
