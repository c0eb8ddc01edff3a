//! Builds the table of prepared points.

use crate::error::Error;
use crate::input::block::Block;
use crate::input::checked::Input;
use crate::input::source::{Source, forward_points, forward_spread};
use crate::input::sources::prepared::Prepared;
use crate::num::double_double::DoubleDouble;
use crate::num::units::WeightUnits;
use crate::num::weight::Number;
use crate::run::control::Control;
use crate::run::sort;

/// The columns of the table, for each root of the number of points. With more, it bounds a window
/// that holds about one point more tightly, and takes more memory and longer to scan.
const COLUMNS_PER_ROOT: f64 = 2.3;

/// The most columns, which makes a table of 64 MiB.
const MAX_COLUMNS: usize = 4096;

/// An axis is cut into this many pieces of equally many points, and each piece into equal columns.
/// More follow clusters more closely. Fewer give longer runs of equal columns, which vectorise.
const PIECES: usize = 64;

/// The pieces are laid out from this many points each, which evens them out to about a twentieth.
const SAMPLED_PER_PIECE: usize = 400;

/// A source that has been checked and indexed.
pub struct PreparedSource<'a> {
    source: Box<dyn Source + Send + 'a>,
    prepared: Prepared,
}

impl<'a> PreparedSource<'a> {
    /// Checks and indexes the points, in O(n log n).
    pub fn new(source: Box<dyn Source + Send + 'a>) -> Result<Self, Error> {
        let prepared = table_of(&Input::new(&*source, &Control::default())?);
        Ok(Self { source, prepared })
    }
}

impl Source for PreparedSource<'_> {
    forward_points!(self => self.source);
    forward_spread!(self => self.source, index => index);

    fn prepared(&self) -> Option<&Prepared> {
        Some(&self.prepared)
    }
}

fn table_of(input: &Input<'_>) -> Prepared {
    let count = input.source.count();
    let side = (((count as f64).sqrt() * COLUMNS_PER_ROOT) as usize).min(MAX_COLUMNS);
    // An odd step does not fall in step with the rows of most rasters.
    let sample =
        Vec::from_iter((0..count as u32).step_by((count / (PIECES * SAMPLED_PER_PIECE)) | 1));
    let Block { xs, ys, .. } = Block::read(input.source, &sample);
    let starts = [xs, ys].map(|mut values| {
        sort::by(&mut values, f64::total_cmp);
        let per_piece = side.div_ceil(PIECES);
        let mut starts = Vec::with_capacity(PIECES * per_piece);
        for piece in 0..PIECES {
            let [low, high] =
                [piece, piece + 1].map(|end| values[end * (values.len() - 1) / PIECES]);
            let start = |at: usize| (low + (high - low) * (at as f64 / per_piece as f64)).min(high);
            starts.extend((0..per_piece).map(start));
        }
        starts.dedup();
        starts[0] = f64::MIN;
        starts
    });
    let unit = WeightUnits::fitting(input.statistics.magnitude).for_rounded(input.rounds_weights());
    let mut axes = starts
        .each_ref()
        .map(|starts| Vec::from_iter(starts.iter().map(|&start| [start; 2])));
    let stride = axes[0].len() + 1;
    let mut sums = vec![0_u32; stride * (axes[1].len() + 1)];
    let mut cells = Vec::with_capacity(count);
    input.batch().for_each(|block| {
        for (_, position, weight) in block.points() {
            let [column, row] = [0, 1].map(|axis| {
                let at = starts[axis].partition_point(|&start| start <= position[axis]) - 1;
                axes[axis][at][1] = axes[axis][at][1].max(position[axis]);
                at
            });
            sums[(row + 1) * stride + column + 1] += unit.of(weight.max(0.0)) as u32;
            cells.push([column as u16, row as u16]);
        }
    });
    for row in 1..=axes[1].len() {
        let mut along = 0;
        for at in row * stride..(row + 1) * stride {
            along += sums[at];
            sums[at] = along + sums[at - stride];
        }
    }
    let (by_column, _) = counting_sort(0..count as u32, axes[0].len(), &|point| {
        cells[point as usize][0]
    });
    let (by_row, row_starts) = counting_sort(by_column.iter().copied(), axes[1].len(), &|point| {
        cells[point as usize][1]
    });
    let points = by_row
        .iter()
        .map(|&point| (cells[point as usize][0].into(), point))
        .collect();
    Prepared {
        statistics: input.statistics,
        axes,
        sums,
        per_unit: unit.per_unit(),
        points,
        row_starts,
    }
}

/// Points in the stable order of their keys, and where each key's start.
fn counting_sort(
    points: impl Iterator<Item = u32> + Clone,
    keys: usize,
    key: &dyn Fn(u32) -> u16,
) -> (Vec<u32>, Vec<u32>) {
    let mut starts = vec![0_u32; keys + 2];
    points
        .clone()
        .for_each(|point| starts[usize::from(key(point)) + 2] += 1);
    for at in 1..starts.len() {
        starts[at] += starts[at - 1];
    }
    let mut sorted = vec![0; starts[keys + 1] as usize];
    for point in points {
        let slot = &mut starts[usize::from(key(point)) + 1];
        sorted[*slot as usize] = point;
        *slot += 1;
    }
    (sorted, starts)
}
