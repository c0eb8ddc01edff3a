//! One quick pass that measures a set of points.

use crate::{Block, Bounds, Error, vectorised};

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
        let [x, y, weight] = [&block.xs, &block.ys, &block.weights].map(|column| vectorised(|| Column::of(column)));
        Self {
            extent: Bounds { min: [x.min, y.min], max: [x.max, y.max] },
            magnitude: weight.magnitude,
            lightest: weight.min,
            heaviest: weight.max,
            doubtful: (x.magnitude + y.magnitude).is_nan(),
        }
    }

    /// Refuses weights whose sums could overflow.
    pub fn require_addable(&self, integer_weights: bool) -> Result<(), Error> {
        let (limit, weight_type) = if integer_weights {
            (i128::MAX as f64, "the limit on all magnitudes together, i128::MAX / 4")
        } else {
            (f64::MAX, "the limit on all magnitudes together, f64::MAX / 4")
        };
        // The margin covers the rounding of the statistics's sum and the difference of two totals.
        if self.magnitude > limit / 4.0 {
            Err(Error::TotalOverflow { total: self.magnitude, weight_type })
        } else {
            Ok(())
        }
    }

    /// Whether every sum of these weights, if they are integers, fits an `i64`.
    pub fn is_narrow(&self) -> bool {
        self.magnitude < (i64::MAX / 4) as f64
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

struct Column {
    min: f64,
    max: f64,
    magnitude: f64,
}

impl Column {
    /// Independent lanes and bare comparisons are what lets this loop vectorise.
    #[inline(always)]
    fn of(values: &[f64]) -> Self {
        const LANES: usize = 8;
        let (mut min, mut max, mut magnitude) = ([f64::INFINITY; LANES], [f64::NEG_INFINITY; LANES], [0.0; LANES]);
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
