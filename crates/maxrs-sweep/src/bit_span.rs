//! Fixed-point scales that lose nothing, for numbers that arrive one at a time.

use maxrs_core::{Error, FixedPoint, Number, Scale, total_overflow};

/// The exponent of the least positive `f64`.
pub const LOWEST_FLOAT_BIT: i32 = f64::MIN_EXP - f64::MANTISSA_DIGITS as i32;

/// The bits that some numbers use: each is a multiple of `2^lowest` below `2^highest` in magnitude.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitSpan {
    lowest: i32,
    highest: i32,
}

impl BitSpan {
    /// The span of no numbers, or of zeros.
    pub const EMPTY: Self = Self {
        lowest: i32::MAX,
        highest: i32::MIN,
    };

    /// Grows to hold a finite number.
    #[inline]
    pub fn include(&mut self, number: Number) {
        debug_assert!(number.rounded().is_finite());
        let (digits, exponent) = number.digits();
        if digits != 0 {
            let length = i128::BITS - digits.unsigned_abs().leading_zeros();
            self.lowest = self.lowest.min(exponent + digits.trailing_zeros() as i32);
            self.highest = self.highest.max(exponent + length as i32);
        }
    }

    /// The span of the sums of up to `count` such numbers, which are below `count * 2^highest`.
    pub(crate) fn of_sums(self, count: u64) -> Self {
        if self == Self::EMPTY {
            return self;
        }
        let carries = u64::BITS - count.leading_zeros();
        Self {
            highest: self.highest + carries as i32,
            ..self
        }
    }

    /// Whether `count` bits from `2^lowest` up hold the numbers.
    pub fn fits(self, lowest: i32, count: i32) -> bool {
        lowest <= self.lowest && self.highest <= lowest + count
    }

    /// The lowest of `count` bits that hold the numbers in their middle, if so many do.
    ///
    /// A span that outgrows them has used up the spare bits on one side, which were at least half
    /// of all. So it is centred again only O(log count) times.
    pub fn centered_in(self, count: i32) -> Option<i32> {
        let span = if self == Self::EMPTY {
            Self {
                lowest: 0,
                highest: 0,
            }
        } else {
            self
        };
        let spare = count - (span.highest - span.lowest);
        (spare >= 0).then_some((span.lowest - spare / 2).max(LOWEST_FLOAT_BIT))
    }

    /// The lowest of `count` bits that hold these weights. Integers keep their unit.
    pub fn weight_bit(self, count: i32, integer_weights: bool) -> Option<i32> {
        if integer_weights {
            self.fits(0, count).then_some(0)
        } else {
            self.centered_in(count)
        }
    }
}

/// A weight in units of `2^unit_bit`, of which it is a multiple that `T` holds.
#[inline]
pub fn total_of<T: FixedPoint>(weight: Number, unit_bit: i32) -> T {
    let (digits, exponent) = weight.digits();
    debug_assert!(digits == 0 || exponent + digits.trailing_zeros() as i32 >= unit_bit);
    T::shifted(digits, exponent - unit_bit)
}

/// The weight `total * 2^unit_bit`. A float is rounded once, to the nearest.
pub fn weight_of<T: FixedPoint>(
    total: T,
    unit_bit: i32,
    is_integer: bool,
) -> Result<Number, Error> {
    debug_assert!(unit_bit >= LOWEST_FLOAT_BIT && (unit_bit == 0 || !is_integer));
    let (bits, shift) = total.leading();
    if is_integer && shift == 0 {
        return Ok(Number::Integer(bits));
    }
    // Where bits were dropped, at least 63 lead. Setting the last of them then breaks a false tie
    // in the rounding to 53, and changes nothing else. The product is exact unless it overflows,
    // since a subnormal result has fewer than 53 bits.
    let sticky = i128::from(T::shifted(bits, shift) != total);
    let rounded = (bits | sticky) as f64 * Scale::of_bit(unit_bit + shift).unit();
    if is_integer {
        Err(total_overflow(rounded, "i128"))
    } else if rounded.is_finite() {
        Ok(Number::Float(rounded))
    } else {
        Err(total_overflow(rounded, "f64"))
    }
}
