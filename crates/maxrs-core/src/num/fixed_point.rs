//! The integers in which the engines add weights. Floats become fixed-point, so no sum drifts.

use std::fmt::Debug;
use std::ops::{Add, Sub};

/// A signed integer wide enough for every sum in one query.
pub trait FixedPoint:
    Copy + Debug + Ord + Add<Output = Self> + Sub<Output = Self> + Send + Sync + 'static
{
    /// The sum of nothing.
    const ZERO: Self;
    /// A value below every sum.
    const LOWEST: Self;

    /// `value * 2^shift`, rounded down. The caller makes sure that it fits.
    fn shifted(value: i128, shift: i32) -> Self;

    /// Leading bits and a shift such that `bits * 2^shift` is at most the value, and close to it.
    fn leading(self) -> (i128, i32);

    /// The value modulo 2^64.
    fn lowest_bits(self) -> u64;
}

macro_rules! totals {
    ($($type:ty),*) => {$(
        impl FixedPoint for $type {
            const ZERO: Self = 0;
            const LOWEST: Self = Self::MIN;

            #[inline]
            fn shifted(value: i128, shift: i32) -> Self {
                let places = shift.unsigned_abs().min(i128::BITS - 1);
                (if shift >= 0 { value << places } else { value >> places }) as Self
            }

            #[inline]
            fn leading(self) -> (i128, i32) {
                (self.into(), 0)
            }

            #[inline]
            fn lowest_bits(self) -> u64 {
                self as u64
            }
        }
    )*};
}

totals!(i64, i128);

/// The place of the binary point: a [`FixedPoint`] of one stands for a weight of `2^exponent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    exponent: i32,
}

impl Scale {
    /// The scale of integer weights.
    pub const WHOLE: Self = Self { exponent: 0 };
    /// The scale in which every `f64` is an integer.
    pub const FINEST: Self = Self { exponent: -1074 };

    /// The scale whose unit is `2^exponent`.
    #[inline]
    pub fn of_bit(exponent: i32) -> Self {
        Self { exponent }
    }

    /// The finest scale in which `magnitude` takes at most `bits` bits.
    pub fn fitting(magnitude: f64, bits: i32) -> Self {
        // The mantissa is below 2^53, so magnitude < 2^(exponent + 53) = 2^bits units.
        let (_, exponent) = decompose(magnitude);
        Self {
            exponent: (exponent + 53 - bits).max(Self::FINEST.exponent),
        }
    }

    /// The weight that a total of one stands for.
    pub fn unit(self) -> f64 {
        times_power_of_two(1.0, self.exponent)
    }

    /// The weight in this scale, rounded down.
    #[inline]
    pub fn total<T: FixedPoint>(self, weight: f64) -> T {
        let (mantissa, exponent) = decompose(weight);
        T::shifted(mantissa.into(), exponent - self.exponent)
    }

    /// A weight that is at most the one the total stands for, and equal to it if an `f64` can be.
    #[inline]
    pub fn weight_at_most(self, total: impl FixedPoint) -> f64 {
        // Shifting right rounds down for either sign, and leaves 53 bits, which convert exactly.
        let (bits, shift) = total.leading();
        let excess = (128 - 53 - bits.unsigned_abs().leading_zeros() as i32).max(0);
        times_power_of_two(
            (bits >> excess) as i64 as f64,
            self.exponent + shift + excess,
        )
    }
}

/// The integer `mantissa` and the `exponent` with `value = mantissa * 2^exponent`.
#[inline]
pub(crate) fn decompose(value: f64) -> (i64, i32) {
    let bits = value.to_bits();
    let biased = (bits >> 52 & 0x7ff) as i32;
    let mantissa = (bits & ((1 << 52) - 1) | u64::from(biased != 0) << 52) as i64;
    (
        if value < 0.0 { -mantissa } else { mantissa },
        biased.max(1) - 1075,
    )
}

/// Exact whenever the result is an `f64`. Two steps, because the power alone may not be one.
#[inline]
pub(crate) fn times_power_of_two(value: f64, exponent: i32) -> f64 {
    debug_assert!(
        (-2044..=2046).contains(&exponent),
        "both halves must give normal floats"
    );
    let power = |exponent: i32| f64::from_bits(((exponent + 1023) as u64) << 52);
    value * power(exponent / 2) * power(exponent - exponent / 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conversions_round_down() {
        assert_eq!(Scale::WHOLE.total::<i64>(-2.5), -3);
        assert_eq!(
            Scale::WHOLE.weight_at_most(i64::MAX),
            (i64::MAX as f64).next_down()
        );
        assert_eq!(
            Scale::WHOLE.weight_at_most(-(1_i64 << 53) - 1),
            -9_007_199_254_740_994.0
        );
        assert_eq!(Scale::fitting(1.5, 10).total::<i64>(1.5), 768);
    }
}
