//! The cells and the columns along one axis.
//!
//! Every range of columns comes from [`Axis::column`] of a box that is rounded to the safe side.
//! That function never falls, so the ranges are sound however it rounds.

use std::ops::Range;

use maxrs_core::Bounds;
use maxrs_grid::Extent;
use maxrs_sweep::UprightWindow;

/// A cell's window starts in the first column, and one more at each end takes all that lies beyond.
const MARGIN: f64 = 1.25;
/// The most columns that the margins and the rounding of counts add to those that were planned.
pub(super) const EXTRA_COLUMNS: usize = 12;
/// A column is at least so many tolerances wide, so that rounding moves no edge out of its column.
const MIN_TOLERANCES: f64 = 16.0;

/// The columns that matter to one cell.
#[derive(Clone, Debug)]
pub(super) struct CellColumns {
    /// Those that a window can touch from any centre.
    pub(super) touched: Range<u32>,
    /// Those that it holds whole from the cell's middle.
    pub(super) from_middle: Range<u32>,
    /// Those that it holds whole from every centre.
    pub(super) always: Range<u32>,
}

pub(super) struct Axis {
    origin: f64,
    per_unit: f64,
    /// If the window is wider than the range of centres, no edge comes near the columns in its
    /// middle. So `merged` of them become one with column `middle`.
    middle: f64,
    merged: f64,
    pub(super) columns: usize,
    /// Cell `i` lies between edges `i` and `i + 1`.
    pub(super) edges: Vec<f64>,
    pub(super) cells: Vec<CellColumns>,
}

/// The length that needs even columns: what the two edges of a window sweep over.
pub(super) fn swept_length(window: &UprightWindow, busy: &Bounds, axis: usize) -> f64 {
    let length = busy.max[axis] - busy.min[axis];
    length + length.min(window.size()[axis].rounded)
}

impl Axis {
    /// About `count` columns, and even cells over the `busy` part of the `centers`. One cell on
    /// each side takes the rest. `None` if a window would hold no whole column.
    pub(super) fn new(
        window: &UprightWindow,
        [centers, busy]: [&Bounds; 2],
        axis: usize,
        count: usize,
    ) -> Option<Self> {
        let side = window.size()[axis].rounded;
        let least = (swept_length(window, busy, axis) / count as f64)
            .max(MIN_TOLERANCES * busy.tolerance(axis, side));
        // With half a column to spare, no edge of a window lies on the edge of a column. A cell
        // then touches only two columns more than its middle holds.
        let whole = (side / least - 0.5).floor();
        if whole < 1.0 {
            return None;
        }
        let step = side / (whole + 0.5);
        let even = ((busy.max[axis] - busy.min[axis]) / step).ceil().max(1.0);
        let middle = even + 3.0;
        let merged = (whole - middle).max(0.0);
        let mut laid_out = Self {
            origin: busy.min[axis] - side / 2.0 - MARGIN * step,
            per_unit: step.recip(),
            middle,
            merged,
            columns: (even + whole - merged) as usize + 4,
            edges: Vec::new(),
            cells: Vec::new(),
        };
        debug_assert!(laid_out.columns <= count + EXTRA_COLUMNS);
        let even_edges = (0..=even as usize)
            .map(|at| (busy.min[axis] + at as f64 * step).min(centers.max[axis]));
        laid_out.edges = std::iter::once(centers.min[axis])
            .chain(even_edges)
            .chain([centers.max[axis]])
            .collect();
        let cell = |(at, ends): (usize, &[f64])| {
            let is_even = (1..=even as usize).contains(&at);
            laid_out.cell(window, axis, [ends[0], ends[1]], is_even)
        };
        laid_out.cells = laid_out.edges.windows(2).enumerate().map(cell).collect();
        Some(laid_out)
    }

    /// The column of a rounded coordinate.
    #[inline]
    pub(super) fn column(&self, at: f64) -> usize {
        let even = (at - self.origin) * self.per_unit;
        let column = even.min(self.middle).max(even - self.merged);
        (column as u32 as usize).min(self.columns - 1)
    }

    /// The outer cells claim to hold nothing. Their middles may be far from their neighbours', and
    /// the sweep would have to keep all the rows between.
    fn cell(
        &self,
        window: &UprightWindow,
        axis: usize,
        [min, max]: [f64; 2],
        is_even: bool,
    ) -> CellColumns {
        let on_axis = |min: f64, max: f64| {
            let mut centers = Bounds {
                min: [0.0; 2],
                max: [0.0; 2],
            };
            (centers.min[axis], centers.max[axis]) = (min, max);
            centers
        };
        let ends =
            |points: Bounds| [points.min, points.max].map(|end| self.column(end[axis]) as u32);
        let held = |centers: Bounds| match window.always_covered(&centers).map(ends) {
            Some([first, last]) if is_even && first + 1 < last => first + 1..last,
            _ => 0..0,
        };
        // Each end gets its own tolerance, or a far one would blur the other.
        let [[first, _], [_, last]] = [min, max].map(|end| {
            let center = on_axis(end, end);
            ends(center.grown(window.reach(&center)))
        });
        CellColumns {
            touched: first..last + 1,
            from_middle: held(on_axis(min.midpoint(max), min.midpoint(max))),
            always: held(on_axis(min, max)),
        }
    }
}
