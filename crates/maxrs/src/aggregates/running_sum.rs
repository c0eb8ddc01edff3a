//! A sum that does not depend on the order of its terms, unless they span over 100 bits.

use maxrs_core::Number;
use maxrs_core::expansion::two_sum;

/// No sum of at most 10^9 values of this size overflows.
const MAX_VALUE: f64 = 1e298;

/// A value, if it is NaN or so large that a sum might overflow.
pub(super) fn unless_summable(value: f64) -> Option<f64> {
    Some(value).filter(|value| !(-MAX_VALUE..=MAX_VALUE).contains(value))
}

/// A state that callers can hold and cannot name, so that it may change.
#[derive(Clone, Copy, Debug, Default)]
pub struct RunningSum {
    whole: i128,
    rounded: f64,
    error: f64,
}

impl RunningSum {
    #[inline]
    pub(super) fn add(&mut self, value: f64) {
        let (rounded, error) = two_sum(self.rounded, value);
        self.rounded = rounded;
        self.error += error;
    }

    /// Integers saturate.
    #[inline]
    pub(super) fn add_number(&mut self, value: Number) {
        match value {
            Number::Integer(value) => self.whole = self.whole.saturating_add(value),
            Number::Float(value) => self.add(value),
        }
    }

    #[inline]
    pub(super) fn float(&self) -> f64 {
        self.rounded + self.error
    }

    /// The sum, if all its terms were of the same kind as this number.
    #[inline]
    pub(super) fn like(&self, kind: Number) -> Number {
        match kind {
            Number::Integer(_) => Number::Integer(self.whole),
            Number::Float(_) => Number::Float(self.float()),
        }
    }

    #[inline]
    pub(super) fn number(&self) -> Number {
        if self.whole == 0 {
            Number::Float(self.float())
        } else {
            Number::Integer(self.whole)
        }
    }

    /// The quotient of two sums of floats, rounded once. Equal quotients are then equal floats, so
    /// that a tie between a bound and a score is seen as one.
    pub(super) fn over(&self, divisor: &Self) -> f64 {
        let [(above, above_error), (below, below_error)] =
            [self, divisor].map(|sum| two_sum(sum.rounded, sum.error));
        let quotient = above / below;
        let rest = quotient.mul_add(-below, above) + above_error - quotient * below_error;
        if rest.is_finite() {
            quotient + rest / below
        } else {
            quotient
        }
    }
}
