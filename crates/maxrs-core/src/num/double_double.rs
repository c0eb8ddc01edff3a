//! One exact form for every coordinate type.

use crate::num::expansion::two_sum;

/// A coordinate or a length held without loss: the nearest `f64`, and what that leaves over.
///
/// Among inputs, only integers beyond 2^53 have a residual. The derived order is the true one.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct DoubleDouble {
    /// The nearest `f64`; never `-0.0`.
    pub rounded: f64,
    /// The true value minus `rounded`.
    pub residual: f64,
}

impl DoubleDouble {
    /// A `u64`, exactly.
    #[inline]
    pub(crate) fn of_unsigned(value: u64) -> Self {
        let rounded = value as f64;
        // `rounded` may be 2^64, so the difference needs more bits. It is at most 2^10.
        Self {
            rounded,
            residual: (i128::from(value) - rounded as i128) as f64,
        }
    }

    /// The value, if it is an integer that an `i64` or a `u64` holds.
    pub(crate) fn to_integer(self) -> Option<i128> {
        let is_whole = self.rounded.fract() == 0.0 && self.residual.fract() == 0.0;
        let whole = (self.rounded as i128).saturating_add(self.residual as i128);
        let fits = (i64::MIN.into()..=u64::MAX.into()).contains(&whole);
        (is_whole && fits).then_some(whole)
    }

    /// The greatest `f64` that is not above the value.
    pub(crate) fn round_down(self) -> f64 {
        if self.residual < 0.0 {
            self.rounded.next_down()
        } else {
            self.rounded
        }
    }

    /// The least `f64` that is not below the value.
    pub fn round_up(self) -> f64 {
        if self.residual > 0.0 {
            self.rounded.next_up()
        } else {
            self.rounded
        }
    }

    /// The value plus `step`, within 2^-104 of the greater of the value and the result.
    ///
    /// Only the sum of the two small parts rounds. Each is about 2^-53 of one of those numbers,
    /// so the error is about 2 · 2^-53 · 2^-53 of the greater.
    #[inline]
    pub fn plus(self, step: f64) -> Self {
        let (sum, error) = two_sum(self.rounded, step);
        let (rounded, residual) = two_sum(sum, error + self.residual);
        Self {
            rounded: rounded + 0.0,
            residual,
        }
    }

    /// `self - other`, rounded three times. To first order, the error is at most `f64::EPSILON`
    /// times the magnitudes of the result and of the two residuals together.
    #[inline]
    pub fn minus(self, other: Self) -> f64 {
        (self.rounded - other.rounded) + (self.residual - other.residual)
    }

    /// The nearest value in `low..=high`.
    pub fn clamp(self, low: Self, high: Self) -> Self {
        if self < low {
            low
        } else if self > high {
            high
        } else {
            self
        }
    }
}

impl From<f64> for DoubleDouble {
    #[inline]
    fn from(value: f64) -> Self {
        // Adding zero turns -0.0 into 0.0.
        Self {
            rounded: value + 0.0,
            residual: 0.0,
        }
    }
}

impl From<i64> for DoubleDouble {
    #[inline]
    fn from(value: i64) -> Self {
        let rounded = value as f64;
        Self {
            rounded,
            residual: (i128::from(value) - rounded as i128) as f64,
        }
    }
}
