//! Plans a histogram within the budget, and fills it.

use maxrs_core::{Bounds, Packed};
use maxrs_grid::Extent;
use maxrs_sweep::UprightWindow;

use super::axis::{Axis, EXTRA_COLUMNS, swept_length};
use super::bands::{Bands, Binned};
use super::units::WideUnits;
use crate::disk::Writer;
use crate::spool::Spool;

/// On even data, a cell's two bounds differ by `4 / √b` standard deviations of a window's weight,
/// for `b` bins to a point. One deviation leaves only the highest peaks.
const FINE_BINS_PER_POINT: u64 = 16;
/// A histogram in memory has at most one bin for so many points, so that its pass costs the most.
const POINTS_PER_COARSE_BIN: u64 = 2;
/// One in so many points of the sample may lie beyond the even cells on each side.
const OUTLIER_EVERY: usize = 4096;
/// A row or a column takes so many times a bin's bytes for its cell and the summed rows at hand.
const BINS_PER_COLUMN: usize = 32;

/// How many bins a histogram has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    /// As many as fit in memory.
    Coarse,
    /// Enough to tell windows apart on even data. They take a pass over about a quarter of the
    /// points' bytes to write, and two to read.
    Fine,
}

/// The layout of a histogram for one window.
pub struct DiskHistogram<'a> {
    pub(super) spool: &'a Spool,
    pub(super) axes: [Axis; 2],
    pub(super) has_losses: bool,
    /// The rows in a band, if the histogram is on disk.
    band_rows: Option<usize>,
}

impl<'a> DiskHistogram<'a> {
    /// Lays out the `centers` for `count` points that lie like the `sample`. `None` if the window
    /// is too small beside them.
    pub fn new(
        spool: &'a Spool,
        window: &UprightWindow,
        centers: &Bounds,
        (sample, count): (&[Packed], u64),
        resolution: Resolution,
    ) -> Option<Self> {
        let budget = spool.store.budget;
        let has_losses = spool.statistics.lightest < 0.0;
        let layers = 1 + usize::from(has_losses);
        let in_memory = budget.capacity_for(layers * size_of::<i64>());
        // The sweep holds two bands.
        let band = in_memory / 2;
        let bins = match resolution {
            Resolution::Coarse => (count / POINTS_PER_COARSE_BIN).min(in_memory as u64),
            Resolution::Fine => {
                (count * FINE_BINS_PER_POINT).min(budget.fan_out() as u64 * band as u64)
            }
        } as f64;
        let busy = bulk(spool, sample)
            .grown(window.reach(centers))
            .clamped(*centers);
        // The bounds are closest if a window has as many rows as columns.
        let [across, up] =
            [0, 1].map(|axis| swept_length(window, &busy, axis) / window.size()[axis].rounded);
        let longest = (in_memory / BINS_PER_COLUMN).max(2 * EXTRA_COLUMNS) as f64;
        let shortest = (2 * EXTRA_COLUMNS) as f64;
        let columns = (bins * across / up)
            .sqrt()
            .min(bins / shortest)
            .min(longest)
            .max(shortest);
        let rows = (bins / columns).min(longest);
        if rows < shortest {
            return None;
        }
        let axis = |axis: usize, count: f64| {
            Axis::new(
                window,
                [centers, &busy],
                axis,
                count as usize - EXTRA_COLUMNS,
            )
        };
        let axes = [axis(0, columns)?, axis(1, rows)?];
        let band_rows = (band / axes[0].columns).max(axes[1].columns.div_ceil(budget.fan_out()));
        Some(Self {
            spool,
            axes,
            has_losses,
            band_rows: (resolution == Resolution::Fine).then_some(band_rows),
        })
    }

    /// The bins in a row.
    pub(super) fn width(&self) -> usize {
        self.axes[0].columns * (1 + usize::from(self.has_losses))
    }

    /// Bins the points with these weights.
    pub(super) fn fill(
        &self,
        points: impl Iterator<Item = Packed>,
        weigh: impl Fn(i128) -> i64,
    ) -> Bands {
        let [across, up] = &self.axes;
        let width = self.width();
        let binned = points.map(|point| {
            let [x, y] = self.spool.packing.position(&point);
            let units = weigh(point.amount);
            let layer = usize::from(units < 0) * across.columns;
            (up.column(y), layer + across.column(x), units)
        });
        let Some(rows) = self.band_rows else {
            let mut bins = vec![0; width * up.columns];
            binned.for_each(|(row, place, units)| bins[row * width + place] += units);
            return Bands::InMemory(bins);
        };
        let mut writers: Vec<_> = (0..up.columns.div_ceil(rows))
            .map(|_| Writer::new(&self.spool.store))
            .collect();
        binned.for_each(|(row, place, units)| {
            let bin = row % rows * width + place;
            writers[row / rows].push(Binned { bin, units });
        });
        let tapes = writers.into_iter().map(Writer::finish).collect();
        Bands::OnDisk(tapes, rows)
    }

    pub(super) fn units(&self) -> WideUnits {
        WideUnits::of(self.spool)
    }
}

/// The box around all but the outermost points of a sample.
fn bulk(spool: &Spool, sample: &[Packed]) -> Bounds {
    let mut bulk = spool.statistics.extent;
    let skipped = sample.len() / OUTLIER_EVERY;
    for axis in (0..2).filter(|_| !sample.is_empty()) {
        let mut keys: Vec<_> = sample.iter().map(|point| point.keys[axis]).collect();
        let mut at_rank = |rank| spool.packing.rounded(*keys.select_nth_unstable(rank).1);
        bulk.min[axis] = at_rank(skipped);
        bulk.max[axis] = at_rank(sample.len() - 1 - skipped);
    }
    bulk
}
