//! A sum that does not depend on the order of its terms, unless they span over 100 bits.

use maxrs_core::expansion::{sum_at_least, two_sum};
use maxrs_core::{Number, Weight, amount_as_number, amount_from};

/// No sum of at most 10^9 values of this size overflows.
const MAX_VALUE: f64 = 1e298;

/// A value, if it is NaN or so large that a sum might overflow.
pub(super) fn unless_summable(value: f64) -> Option<f64> {
    Some(value).filter(|value| !(-MAX_VALUE..=MAX_VALUE).contains(value))
}

/// A state that callers can hold and cannot name, so that it may change.
///
/// Its terms are all of one kind. The two words are an `i128`, or else a float and its error; a
/// capped sum keeps one for each group, and is faster the smaller they are.
#[derive(Clone, Copy, Debug, Default)]
pub struct RunningSum([u64; 2]);

impl RunningSum {
    #[inline]
    fn whole(&self) -> i128 {
        i128::from(self.0[0]) << 64 | i128::from(self.0[1])
    }

    #[inline]
    fn floats(&self) -> [f64; 2] {
        [f64::from_bits(self.0[0]), f64::from_bits(self.0[1])]
    }

    #[inline]
    pub(super) fn add(&mut self, value: f64) {
        let [sum, error] = self.floats();
        let (sum, more) = two_sum(sum, value);
        self.0 = [sum.to_bits(), (error + more).to_bits()];
    }

    /// Integers saturate.
    #[inline]
    pub(super) fn add_number(&mut self, value: Number) {
        match value {
            Number::Integer(value) => {
                let sum = self.whole().saturating_add(value);
                self.0 = [(sum >> 64) as u64, sum as u64];
            }
            Number::Float(value) => self.add(value),
        }
    }

    #[inline]
    pub(super) fn float(&self) -> f64 {
        let [sum, error] = self.floats();
        sum + error
    }

    /// The sum, if its terms were the numbers of such weights.
    #[inline]
    pub(super) fn number<W: Weight>(&self) -> Number {
        match amount_as_number(amount_from::<W::Amount>(Number::Integer(0))) {
            Number::Integer(_) => Number::Integer(self.whole()),
            Number::Float(_) => Number::Float(self.float()),
        }
    }

    /// A float that is not below that. One that was rounded might pass for an exact whole number.
    pub(super) fn at_least<W: Weight>(&self) -> f64 {
        let [sum, error] = self.floats();
        match self.number::<W>() {
            Number::Float(_) => sum_at_least(sum, error),
            whole => whole.rounded(),
        }
    }

    /// The quotient of two sums of floats, rounded once. Equal quotients are then equal floats, so
    /// that a tie between a bound and a score is seen as one.
    pub(super) fn over(&self, divisor: &Self) -> f64 {
        let [(above, above_error), (below, below_error)] = [self, divisor]
            .map(Self::floats)
            .map(|[sum, error]| two_sum(sum, error));
        let quotient = above / below;
        let rest = quotient.mul_add(-below, above) + above_error - quotient * below_error;
        if rest.is_finite() {
            quotient + rest / below
        } else {
            quotient
        }
    }
}
