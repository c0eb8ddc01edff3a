//! One quick pass that measures a set of points.

use crate::error::Error;
use crate::geom::bounds::Bounds;
use crate::input::block::Block;
use crate::run::vector::vectorised;

/// How many times the measured magnitude of all weights a type must hold.
///
/// The measure is a float sum of n terms, so the true one is at most 1 + n · 2^-52 times it. The
/// difference of two totals is at most twice that, and 2 (1 + n · 2^-52) ≤ 4 up to n = 2^52.
const HEADROOM: f64 = 4.0;

/// How many running results a column's loop keeps. Eight fill two AVX2 registers, which hides part
/// of the latency of an addition; more would take longer to combine for each block.
const LANES: usize = 8;

/// Where some points lie and how much they weigh, from their rounded values.
#[derive(Clone, Copy, Debug)]
pub struct InputStatistics {
    /// The box around the points.
    pub extent: Bounds,
    /// The sum of the weights' magnitudes. It is not finite if a weight is not.
    pub magnitude: f64,
    /// The least weight.
    pub lightest: f64,
    /// The greatest weight.
    pub heaviest: f64,
    /// Whether a coordinate may be NaN, which the extent would hide.
    pub(crate) doubtful: bool,
}

impl InputStatistics {
    /// The statistics of no points.
    pub const EMPTY: Self = Self {
        extent: Bounds::EMPTY,
        magnitude: 0.0,
        lightest: f64::INFINITY,
        heaviest: f64::NEG_INFINITY,
        doubtful: false,
    };

    /// Measures a block.
    pub fn of(block: &Block) -> Self {
        let [x, y, weight] = [&block.xs, &block.ys, &block.weights]
            .map(|column| vectorised(|| ColumnSummary::of(column)));
        Self {
            extent: Bounds {
                min: [x.min, y.min],
                max: [x.max, y.max],
            },
            magnitude: weight.magnitude,
            lightest: weight.min,
            heaviest: weight.max,
            doubtful: (x.magnitude + y.magnitude).is_nan(),
        }
    }

    /// Refuses weights whose sums could overflow.
    pub fn require_addable(&self, integer_weights: bool) -> Result<(), Error> {
        let (limit, weight_type) = if integer_weights {
            (
                i128::MAX as f64,
                "the limit on all magnitudes together, i128::MAX / 4",
            )
        } else {
            (
                f64::MAX,
                "the limit on all magnitudes together, f64::MAX / 4",
            )
        };
        if self.magnitude > limit / HEADROOM {
            Err(Error::TotalOverflow {
                total: self.magnitude,
                weight_type,
            })
        } else {
            Ok(())
        }
    }

    /// Whether every sum of these weights, if they are integers, fits an `i64`.
    pub fn is_narrow(&self) -> bool {
        self.magnitude < i64::MAX as f64 / HEADROOM
    }

    /// The statistics of both sets together.
    pub fn merge(self, other: Self) -> Self {
        Self {
            extent: self.extent.union(other.extent),
            magnitude: self.magnitude + other.magnitude,
            lightest: self.lightest.min(other.lightest),
            heaviest: self.heaviest.max(other.heaviest),
            doubtful: self.doubtful | other.doubtful,
        }
    }
}

/// The extremes of some values, and the sum of their magnitudes. Only the sum shows a NaN for sure.
struct ColumnSummary {
    min: f64,
    max: f64,
    magnitude: f64,
}

impl ColumnSummary {
    /// Independent lanes and bare comparisons are what lets this loop vectorise.
    #[inline(always)]
    fn of(values: &[f64]) -> Self {
        let mut min = [f64::INFINITY; LANES];
        let mut max = [f64::NEG_INFINITY; LANES];
        let mut magnitude = [0.0; LANES];
        let mut take = |group: &[f64]| {
            for (lane, &value) in group.iter().enumerate() {
                min[lane] = if min[lane] < value { min[lane] } else { value };
                max[lane] = if max[lane] > value { max[lane] } else { value };
                magnitude[lane] += value.abs();
            }
        };
        let (groups, rest) = values.as_chunks::<LANES>();
        groups.iter().for_each(|group| take(group));
        take(rest);
        Self {
            min: min.into_iter().fold(f64::INFINITY, f64::min),
            max: max.into_iter().fold(f64::NEG_INFINITY, f64::max),
            magnitude: magnitude.iter().sum(),
        }
    }
}
