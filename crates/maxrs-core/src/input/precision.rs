//! Runs a search with as few bits as give the promised accuracy.
//!
//! Float weights become fixed-point integers. A second run is needed only where huge weights cancel
//! or are out of reach, so that the dropped bits decide.

use crate::input::checked::Input;
use crate::num::fixed_point::{FixedPoint, Scale};
use crate::num::wide::Wide;

/// How far a float answer may fall short of the optimum, relatively.
///
/// Each of n weights loses less than a unit, so optimum - found < n · unit, and a search is
/// accepted if n · unit ≤ `FLOAT_ACCURACY` · |found|. The promise of 10^-9 is ten times that, which
/// leaves room for the roundings in the test and in the reported weight.
const FLOAT_ACCURACY: f64 = 1e-10;

/// The bits that all magnitudes together take in an `i64`. Of the other three, one is the sign, one
/// is for the difference of two totals, and one for the rounding of the magnitudes and their sum.
const NARROW_BITS: i32 = 64 - 3;

/// The same in an `i128`.
const FULL_BITS: i32 = 128 - 3;

/// Up to this many float weights, 64 bits are tried first. Beyond, that run is often wasted.
///
/// If the heaviest point can be covered and none is negative, found ≥ magnitude / n. With
/// unit ≤ magnitude · 2^-60, the run is accepted if n² ≤ `FLOAT_ACCURACY` · 2^60, or n ≤ 10,737.
const NARROW_FLOATS: usize = 8192;

/// How far above a bound on the optimum weights are capped. Only points out of reach may be
/// capped, which any factor safely above 1 ensures. This one costs one bit of the scale.
const CEILING_FACTOR: f64 = 2.0;

/// A place and the weight that it captures.
#[derive(Clone, Copy, Debug)]
pub struct Found<T, S> {
    /// The captured weight.
    pub total: T,
    /// The place, in the form that its engine needs to stay exact.
    pub position: S,
}

impl<T: Ord, S> Found<T, S> {
    /// The better of the two. This one wins a tie.
    pub fn or_better(self, other: Self) -> Self {
        if other.total > self.total {
            other
        } else {
            self
        }
    }
}

/// A search that can add weights in any [`FixedPoint`].
pub trait Solver {
    /// Where the best place is.
    type Position;

    /// Finds the best place.
    fn solve<T: FixedPoint>(&self, input: &Input<'_>) -> Found<T, Self::Position>;
}

impl Scale {
    /// Whether the bits dropped from `count` weights are too few to matter beside `weight`.
    pub fn is_accurate(self, weight: f64, count: f64) -> bool {
        self.unit() * count <= FLOAT_ACCURACY * weight.abs()
    }
}

impl Input<'_> {
    /// The total that a place must exceed to beat the caller's rival, if there is one.
    pub fn rival<T: FixedPoint>(&self) -> Option<T> {
        self.rival_in(self.scale)
    }

    fn rival_in<T: FixedPoint>(&self, scale: Scale) -> Option<T> {
        // Beside negative weights, a poor place would say nothing about the bits that are needed.
        let rival = self
            .control
            .rival()
            .min(self.statistics.magnitude)
            .min(self.ceiling / CEILING_FACTOR);
        (rival > 0.0 && self.statistics.lightest >= 0.0).then(|| scale.total(rival))
    }

    /// Runs a solver on weights of any sign.
    pub fn solve<S: Solver>(&self, solver: &S) -> S::Position {
        if self.integer_weights {
            return if self.statistics.is_narrow() {
                solver.solve::<i64>(self).position
            } else {
                solver.solve::<i128>(self).position
            };
        }
        let narrow = (self.source.count() <= NARROW_FLOATS)
            .then(|| self.try_bits(NARROW_BITS, |input| solver.solve::<i64>(input)));
        narrow
            .and_then(Result::ok)
            .or_else(|| {
                self.try_bits(FULL_BITS, |input| solver.solve::<i128>(input))
                    .ok()
            })
            .unwrap_or_else(|| {
                solver
                    .solve::<Wide>(&Self {
                        scale: Scale::FINEST,
                        ..*self
                    })
                    .position
            })
    }

    /// Runs a search in 128 bits. Beside negative floats, which cannot be capped, it may fall short
    /// by `n · 2^-124` of all magnitudes together.
    pub fn solve_in_128_bits<S>(&self, search: &mut dyn FnMut(&Input<'_>) -> Found<i128, S>) -> S {
        if self.integer_weights {
            return search(self).position;
        } else if self.statistics.lightest < 0.0 {
            let scale = Scale::fitting(self.statistics.magnitude, FULL_BITS);
            return search(&Self { scale, ..*self }).position;
        }
        // A failed run's bound is below (10^10 + 1) · n · unit, and unit ≤ ceiling · n · 2^-124.
        // With n and the gap at most 10^9, each ceiling is below 0.95 of the last, and usually far
        // below. The loop therefore ends, at the latest in the finest scale, which drops nothing.
        let mut input = *self;
        loop {
            match input.try_bits(FULL_BITS, &mut *search) {
                Ok(position) => return position,
                Err(optimum) => {
                    // A point that outweighs the optimum is out of reach, so a cap changes nothing.
                    input.ceiling = CEILING_FACTOR * (optimum + self.control.allowance(optimum));
                }
            }
        }
    }

    /// Searches with weights cut to `bits` bits. If the dropped bits might have mattered, returns
    /// a bound on the true weight of an optimum instead.
    fn try_bits<T: FixedPoint, S>(
        &self,
        bits: i32,
        search: impl FnOnce(&Input<'_>) -> Found<T, S>,
    ) -> Result<S, f64> {
        let count = self.source.count() as f64;
        let scale = Scale::fitting(self.statistics.magnitude.min(self.ceiling * count), bits);
        let found = search(&Self { scale, ..*self });
        let (total, shift) = found.total.leading();
        debug_assert_eq!(
            shift, 0,
            "the widest totals drop no bits, and do not come here"
        );
        self.check_dropped_bits(scale, total)
            .map(|()| found.position)
    }

    fn check_dropped_bits(&self, scale: Scale, total: i128) -> Result<(), f64> {
        let count = self.source.count() as f64;
        let is_lossless = || {
            let survives = |&weight: &f64| {
                weight >= self.ceiling
                    || scale.weight_at_most(scale.total::<i128>(weight)) == weight
            };
            let mut lossless = true;
            self.batch()
                .for_each(|block| lossless = lossless && block.weights.iter().all(survives));
            lossless
        };
        let weight =
            scale.weight_at_most(self.rival_in(scale).map_or(total, |rival| total.max(rival)));
        if scale.is_accurate(weight, count) || self.control.has_stopped() || is_lossless() {
            Ok(())
        } else {
            Err(weight + scale.unit() * count)
        }
    }
}
