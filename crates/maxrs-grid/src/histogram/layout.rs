//! Where the cells of a grid lie, with margins that make rounding harmless.
//!
//! Centres and points use the same cell size, shifted by the window's reach: a centre in cell `i`
//! can cover only points in the columns `i + 1..=i + span`. Column 0 and the last column take the
//! points that no centre can reach.
//!
//! With `c` the cell size, `r` the reach and `t` the tolerance of the box of centres, cell `i`
//! starts at `low + i·c` and column `k` at `low - r - t + (k - 1)·c`. A point within `r` of a
//! centre in cell `i` therefore lies
//!
//! ```text
//! at least t after the start of column i + 1, and
//! at least 2t before the end of column i + span, since (span - 1)·c ≥ 2r + 3t.
//! ```
//!
//! `t` exceeds a dozen roundings, and placing a point and a cell's edge takes fewer.
//!
//! Among losses alone, a box should surely cover as many columns as it can. So a whole number of
//! them is `2r - 3t` wide, from `t` inside its edge, and the span has one more at either end.

use std::ops::Range;

use maxrs_core::{Block, Bounds, ROUNDER, vectorised};

/// Points are located in this many fine steps to a column.
pub(crate) const FINE: u32 = 32;

/// The tolerances that the columns add to the window's width: one before it and two after.
const WIDTH_TOLERANCES: f64 = 3.0;

/// The least size `c` of a cell, in tolerances `t`.
///
/// From any centre in cell `i`, column `i + 3` starts at least `c - t` inside the window, and
/// column `i + span - 2` ends at least `c - 2t` inside it. Rounding takes up to `t` more, so both
/// are surely covered if `c > 3t`. A larger minimum only ends the refinement sooner.
const MIN_CELL_TOLERANCES: f64 = 16.0;

/// The first column that every centre in cell 0 surely covers. The last is `span - 2`.
const FIRST_COVERED: usize = 3;

/// How many more columns than cells a span keeps when columns are merged.
///
/// All the centres cover the columns `cells + 2..=span - 2`. Those from `cells + 3` on become one,
/// which must still be `span - 2` afterwards.
const MERGED_SPAN_EXCESS: f64 = 5.0;

/// Covers the rounding of a fine step, as a share of the cell size `c`.
///
/// With `M` the largest coordinate in reach, locating a point and computing its step's middle err
/// by at most `8εM + 2εc ≤ max(16εM, 4εc)`. The first of those is the tolerance.
const FINE_STEP_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// The base-2 logarithms of the fewest and the most cells to a window's width `w`.
///
/// With `M` as above, the centres span at most `2M` and `48εM ≤ w`, so `2^-52` gives a single cell.
/// No cell is smaller than `256εM`, about `2^-45 · w` at the least, so `2^46` is never reached.
const LOG_STEPS: [f64; 2] = [-52.0, 46.0];

/// How often that range is halved. This finds the steps to within 1%; each halving costs a layout.
const BISECTIONS: usize = 13;

/// A block of cells or columns: `start..end` on each axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cells {
    pub(crate) start: [usize; 2],
    pub(crate) end: [usize; 2],
}

impl Cells {
    pub(crate) fn single(cell: [usize; 2]) -> Self {
        Self {
            start: cell,
            end: cell.map(|at| at + 1),
        }
    }

    pub(crate) fn side(&self, axis: usize) -> usize {
        self.end[axis] - self.start[axis]
    }

    pub(crate) fn area(&self) -> usize {
        self.side(0) * self.side(1)
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            start: [0, 1].map(|axis| self.start[axis].min(other.start[axis])),
            end: [0, 1].map(|axis| self.end[axis].max(other.end[axis])),
        }
    }
}

/// What a grid has to hold.
pub(crate) struct GridSpec {
    /// The centres.
    pub(crate) region: Bounds,
    /// How far from a centre points matter.
    pub(crate) reach: [f64; 2],
    /// Whether all points within reach count, so that their place does not matter in the middle.
    pub(crate) is_box: bool,
    /// Whether no point gains, so that the bounds rest on the columns that are surely covered.
    pub(crate) only_loses: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct GridAxis {
    low: f64,
    high: f64,
    tolerance: f64,
    /// Where column 1 starts.
    origin: f64,
    pub(crate) cell_size: f64,
    /// How many cells of centres there are.
    pub(crate) cells: usize,
    /// How many columns the window can touch from one cell.
    pub(crate) span: usize,
    /// How many columns were merged away from those that every centre covers.
    merged: f64,
}

impl GridAxis {
    /// An axis with about `steps` cells to the window's width.
    fn new(spec: &GridSpec, axis: usize, steps: f64) -> Self {
        let GridSpec {
            region,
            reach,
            is_box,
            only_loses,
        } = spec;
        let reach = reach[axis];
        let low = region.min[axis];
        let high = region.max[axis];
        let tolerance = region.tolerance(axis, reach);
        debug_assert!(low <= high && reach >= 0.0 && steps > 0.0);
        let width = 2.0 * reach + WIDTH_TOLERANCES * tolerance;
        let steps = steps.min(width / (MIN_CELL_TOLERANCES * tolerance));
        // A whole number of steps leaves no column half used.
        let steps = if steps > 1.0 { steps.floor() } else { steps };
        let is_inset = *is_box && *only_loses && steps >= 2.0;
        let cell_size = if is_inset {
            (2.0 * reach - WIDTH_TOLERANCES * tolerance) / steps
        } else {
            width / steps
        };
        let cells = ((high - low) / cell_size).ceil().max(1.0);
        let span = steps.ceil() + if is_inset { 3.0 } else { 1.0 };
        let merged = if *is_box {
            (span - cells - MERGED_SPAN_EXCESS).max(0.0)
        } else {
            0.0
        };
        Self {
            low,
            high,
            tolerance,
            origin: low - reach
                + if is_inset {
                    tolerance - cell_size
                } else {
                    -tolerance
                },
            cell_size,
            cells: cells as usize,
            span: (span - merged) as usize,
            merged,
        }
    }

    /// How many columns there are, with the two for unreachable points.
    pub(crate) fn columns(&self) -> usize {
        // The layouts that `fitting` tries and rejects can have more than 2^32.
        self.cells.saturating_add(self.span).saturating_add(1)
    }

    fn edge(&self, cell: usize) -> f64 {
        if cell == self.cells {
            self.high
        } else {
            (self.low + cell as f64 * self.cell_size).min(self.high)
        }
    }

    /// The least and the greatest offset of a point in `columns` from a centre in the first cell.
    pub(crate) fn offsets(&self, columns: Range<usize>) -> [f64; 2] {
        let at = |column: f64| self.origin - self.low + column * self.cell_size;
        // Column `k` starts at `at(k - 1)`, and the centre lies up to one cell beyond `low`.
        [
            at(columns.start as f64 - 2.0) - self.tolerance,
            at(columns.end as f64 - 1.0) + self.tolerance,
        ]
    }

    /// The columns that hold the points at these offsets from a centre in the first cell.
    pub(crate) fn columns_at(&self, [low, high]: [f64; 2]) -> Range<usize> {
        let column =
            |offset: f64| ((offset - (self.origin - self.low)) / self.cell_size).floor() + 1.0;
        let clamp = |column: f64| column.clamp(1.0, self.span as f64 + 1.0) as usize;
        // The end is exclusive, and the centre lies up to one cell beyond the first edge.
        clamp(column(low - self.tolerance))..clamp(column(high + self.tolerance) + 2.0)
    }

    /// From a fine step to the coordinate in its middle, if no columns were merged.
    pub(crate) fn fine_middles(&self) -> impl Fn(u32) -> f64 + use<> {
        debug_assert!(self.merged == 0.0);
        let step = self.cell_size / f64::from(FINE);
        let first = self.origin - self.cell_size + step / 2.0;
        move |fine| first + f64::from(fine as i32) * step
    }

    /// The fine step of each coordinate.
    #[inline(always)]
    fn locate(&self, coordinates: &[f64], columns: &mut [u32]) {
        let fine = f64::from(FINE);
        let origin = self.origin;
        let per_length = fine / self.cell_size;
        // The middle of the column that takes the merged ones.
        let merge_into = ((self.cells + FIRST_COVERED) as f64 + 0.5) * fine;
        let merged = self.merged * fine;
        let last = self.columns() as f64 * fine - 1.0;
        let lesser = |a: f64, b: f64| if a < b { a } else { b };
        let greater = |a: f64, b: f64| if a > b { a } else { b };
        for (column, &coordinate) in columns.iter_mut().zip(coordinates) {
            // Column 1 starts at step `fine`. Less a half, rounding to nearest rounds down.
            let place = (coordinate - origin) * per_length + (fine - 0.5);
            let place = greater(lesser(place, merge_into), place - merged);
            *column = (lesser(greater(place, 0.0), last) + ROUNDER).to_bits() as u32;
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub(crate) axes: [GridAxis; 2],
    /// About how many cells there are to the window's width.
    pub(crate) steps: f64,
}

impl Layout {
    pub(crate) fn new(spec: &GridSpec, steps: f64) -> Self {
        Self {
            axes: [0, 1].map(|axis| GridAxis::new(spec, axis, steps)),
            steps,
        }
    }

    /// The finest layout whose table has at most `entries` entries, or nearly so.
    pub(crate) fn fitting(spec: &GridSpec, entries: usize) -> Self {
        let [mut coarse, mut fine] = LOG_STEPS;
        for _ in 0..BISECTIONS {
            let middle = (coarse + fine) / 2.0;
            if Self::new(spec, middle.exp2()).entries() <= entries {
                coarse = middle
            } else {
                fine = middle
            }
        }
        Self::new(spec, coarse.exp2())
    }

    pub(crate) fn entries(&self) -> usize {
        self.axes[0]
            .columns()
            .saturating_mul(self.axes[1].columns())
    }

    /// About what share of the columns that a cell reaches the window's box fills.
    pub(crate) fn filled_share(&self) -> f64 {
        self.axes
            .iter()
            .map(|axis| self.steps.min(axis.span as f64 - 1.0) / axis.span as f64)
            .product()
    }

    /// Whether all columns have the same size.
    pub(crate) fn is_even(&self) -> bool {
        self.axes.iter().all(|axis| axis.merged == 0.0)
    }

    /// How far a point may lie from the middle of its fine step.
    pub(crate) fn blur(&self) -> [f64; 2] {
        self.axes.map(|axis| {
            let rounding = axis.tolerance.max(axis.cell_size * FINE_STEP_ROUNDING);
            axis.cell_size / f64::from(2 * FINE) + rounding
        })
    }

    pub(crate) fn all_cells(&self) -> Cells {
        Cells {
            start: [0, 0],
            end: self.axes.map(|axis| axis.cells),
        }
    }

    /// The centres in some cells.
    pub(crate) fn region(&self, cells: Cells) -> Bounds {
        let corner = |cell: [usize; 2]| [0, 1].map(|axis| self.axes[axis].edge(cell[axis]));
        Bounds {
            min: corner(cells.start),
            max: corner(cells.end),
        }
    }

    /// The columns that hold every point which some centre in the cells can cover.
    pub(crate) fn reachable(&self, cells: Cells) -> Cells {
        Cells {
            start: cells.start.map(|cell| cell + 1),
            end: [0, 1].map(|axis| cells.end[axis] + self.axes[axis].span),
        }
    }

    /// The columns whose points every centre in the first cell covers, whatever the boundary rule.
    pub(crate) fn surely_covered(&self) -> Option<Cells> {
        let cells = Cells {
            start: [FIRST_COVERED; 2],
            end: self.axes.map(|axis| axis.span - 1),
        };
        cells
            .end
            .iter()
            .all(|&end| end > FIRST_COVERED)
            .then_some(cells)
    }

    /// The columns that hold every point in a box.
    pub(crate) fn columns_of(&self, bounds: &Bounds) -> Cells {
        let [x, y] = [0, 1].map(|axis| {
            let mut ends = [0; 2];
            self.axes[axis].locate(&[bounds.min[axis], bounds.max[axis]], &mut ends);
            ends.map(|fine| (fine / FINE) as usize)
        });
        Cells {
            start: [x[0], y[0]],
            end: [x[1] + 1, y[1] + 1],
        }
    }

    /// The fine step of each of the block's points, on both axes.
    pub(crate) fn locate(&self, block: &Block, columns: &mut [[u32; Block::CAPACITY]; 2]) {
        vectorised(|| self.axes[0].locate(&block.xs, &mut columns[0]));
        vectorised(|| self.axes[1].locate(&block.ys, &mut columns[1]));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_blur_holds_in_cells_far_larger_than_the_coordinates() {
        let spec = GridSpec {
            region: Bounds {
                min: [0.0; 2],
                max: [1e9, 0.0],
            },
            reach: [0.3; 2],
            is_box: true,
            only_loses: false,
        };
        for number in 1..200 {
            let layout = Layout::new(&spec, 1e-8 * f64::from(number));
            let mut step = [0];
            layout.axes[1].locate(&[-0.3], &mut step);
            let middle = layout.axes[1].fine_middles()(step[0]);
            let beyond = maxrs_core::expansion::sign([middle, 0.3, -layout.blur()[1]]);
            assert!(beyond.is_le(), "{number}");
        }
    }

    #[test]
    fn a_count_of_cells_that_saturates_fits_no_table() {
        let spec = GridSpec {
            region: Bounds {
                min: [0.0; 2],
                max: [1e12; 2],
            },
            reach: [1.0; 2],
            is_box: true,
            only_loses: false,
        };
        let mut layout = Layout::fitting(&spec, 1000);
        assert!(layout.entries() <= 1000 && layout.axes[0].cells <= 1000);
        layout.axes[0].cells = usize::MAX;
        assert_eq!(layout.entries(), usize::MAX);
    }
}
