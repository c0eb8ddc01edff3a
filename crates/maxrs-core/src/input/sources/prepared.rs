//! What is worth knowing about points before any window is given.

use std::ops::Range;

use crate::input::statistics::InputStatistics;

/// Checked points in a table whose columns and rows are narrow where the points are dense.
pub struct Prepared {
    /// What the check found.
    pub statistics: InputStatistics,
    /// For each axis, where each column starts and the greatest coordinate up to its end.
    pub(super) axes: [Vec<[f64; 2]>; 2],
    /// The gains before each corner, in units that round up. Row and column 0 hold zeros.
    pub(super) sums: Vec<u32>,
    pub(super) per_unit: f64,
    /// The points' columns and indices, row by row and in each row ascending.
    pub(super) points: Vec<(u32, u32)>,
    pub(super) row_starts: Vec<u32>,
}

impl Prepared {
    /// How many points there are.
    pub fn count(&self) -> usize {
        self.points.len()
    }

    /// For each column of an axis, a coordinate that none of its points is below, and one that none
    /// is above. Both rise.
    pub fn columns(&self, axis: usize) -> &[[f64; 2]] {
        &self.axes[axis]
    }

    /// For each column and one more, the units in the columns before it and the rows before `row`.
    pub fn sums_before(&self, row: usize) -> &[u32] {
        let stride = self.axes[0].len() + 1;
        &self.sums[row * stride..][..stride]
    }

    /// How many units a weight of 1 is: a power of two.
    pub fn per_unit(&self) -> f64 {
        self.per_unit
    }

    /// The points in some columns of one row, each as its column and its index.
    pub fn points_in(&self, columns: Range<usize>, row: usize) -> &[(u32, u32)] {
        let points = &self.points[self.row_starts[row] as usize..self.row_starts[row + 1] as usize];
        let points = &points[points.partition_point(|point| (point.0 as usize) < columns.start)..];
        &points[..points
            .iter()
            .take_while(|point| (point.0 as usize) < columns.end)
            .count()]
    }
}
