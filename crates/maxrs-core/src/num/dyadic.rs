//! Exact sums and products of floats: the last stage of every predicate.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use Digits::{Big, Small};

use crate::num::big_int::BigInt;
use crate::num::double_double::DoubleDouble;
use crate::num::fixed_point::{decompose, times_power_of_two};

/// The most bits in a small number's magnitude before a sum: 2 · 2^126 ≤ 2^127, so the sum of two
/// fits an `i128`. A product with this many bits does too, and so does the negative of either.
const SMALL_BITS: u32 = 126;

/// A quotient of leading digits lies within 2^±128, and floats within 2^±1074. Any exponent beyond
/// 1074 + 128 therefore gives zero or infinity, and this one is safe for `times_power_of_two`.
const SATURATING_EXPONENT: i32 = 2000;

/// An integer times a power of two. It stays in 128 bits while it can, and allocates only beyond.
#[derive(Clone, Debug)]
pub struct Dyadic {
    digits: Digits,
    exponent: i32,
}

#[derive(Clone, Debug)]
enum Digits {
    Small(i128),
    Big(BigInt),
}

impl Dyadic {
    /// Zero.
    pub const ZERO: Self = Self {
        digits: Small(0),
        exponent: 0,
    };
    /// One.
    pub const ONE: Self = Self {
        digits: Small(1),
        exponent: 0,
    };

    /// How the number compares with zero.
    pub fn sign(&self) -> Ordering {
        match &self.digits {
            Small(digits) => digits.cmp(&0),
            Big(digits) => digits.sign(),
        }
    }

    /// The magnitude.
    pub fn abs(self) -> Self {
        if self.sign().is_lt() { -self } else { self }
    }

    /// The number times `2^shift`.
    pub fn shifted(self, shift: i32) -> Self {
        Self {
            exponent: self.exponent + shift,
            ..self
        }
    }

    /// An `e` such that the number is a whole multiple of `2^e`.
    pub fn grain(&self) -> i32 {
        self.exponent
    }

    /// `self / divisor`, within `2 * f64::EPSILON` of it, relatively, unless it underflows.
    ///
    /// Both operands and the quotient are rounded, each by at most half of `f64::EPSILON`, and a
    /// big operand loses 2^-64 more.
    pub fn ratio(&self, divisor: &Self) -> f64 {
        let (top, top_exponent) = self.leading();
        let (bottom, bottom_exponent) = divisor.leading();
        let exponent = top_exponent - bottom_exponent;
        times_power_of_two(
            top / bottom,
            exponent.clamp(-SATURATING_EXPONENT, SATURATING_EXPONENT),
        )
    }

    /// The number, within a unit in the last place unless it underflows.
    pub fn rounded(&self) -> f64 {
        self.ratio(&Self::ONE)
    }

    fn leading(&self) -> (f64, i32) {
        match &self.digits {
            Small(digits) => (*digits as f64, self.exponent),
            Big(digits) => {
                let (leading, exponent) = digits.leading();
                (leading, self.exponent + exponent)
            }
        }
    }

    fn big(&self) -> BigInt {
        match &self.digits {
            Small(digits) => BigInt::from(*digits),
            Big(digits) => digits.clone(),
        }
    }

    /// Adds `other`, or subtracts it.
    fn combine(&self, other: &Self, subtract: bool) -> Self {
        let exponent = match (&self.digits, &other.digits) {
            (_, Small(0)) => return self.clone(),
            (Small(0), _) => {
                return if subtract {
                    -other.clone()
                } else {
                    other.clone()
                };
            }
            _ => self.exponent.min(other.exponent),
        };
        let shifts = [self, other].map(|number| (number.exponent - exponent) as u32);
        let digits = match (&self.digits, &other.digits) {
            (&Small(a), &Small(b))
                if (bits(a) + shifts[0]).max(bits(b) + shifts[1]) <= SMALL_BITS =>
            {
                Small((a << shifts[0]) + (if subtract { -b } else { b } << shifts[1]))
            }
            _ => {
                let term = other.big().shifted(shifts[1]);
                let term = if subtract { term.negated() } else { term };
                Big(self.big().shifted(shifts[0]).plus(term))
            }
        };
        Self { digits, exponent }
    }

    fn times(&self, other: &Self) -> Self {
        let digits = match (&self.digits, &other.digits) {
            (&Small(a), &Small(b)) if bits(a) + bits(b) <= SMALL_BITS => Small(a * b),
            (Big(a), Big(b)) => Big(a.times(b)),
            (Big(a), &Small(b)) | (&Small(b), Big(a)) => Big(a.times(&b.into())),
            (&Small(a), &Small(b)) => Big(BigInt::from(a).times(&b.into())),
        };
        Self {
            digits,
            exponent: self.exponent + other.exponent,
        }
    }
}

fn bits(digits: i128) -> u32 {
    128 - digits.unsigned_abs().leading_zeros()
}

impl From<f64> for Dyadic {
    fn from(value: f64) -> Self {
        let (mantissa, exponent) = decompose(value);
        if mantissa == 0 {
            return Self::ZERO;
        }
        let zeros = mantissa.trailing_zeros();
        Self {
            digits: Small((mantissa >> zeros).into()),
            exponent: exponent + zeros as i32,
        }
    }
}

impl From<DoubleDouble> for Dyadic {
    fn from(value: DoubleDouble) -> Self {
        Self::from(value.rounded) + Self::from(value.residual)
    }
}

impl Neg for Dyadic {
    type Output = Self;

    fn neg(self) -> Self {
        let digits = match self.digits {
            Small(digits) => Small(-digits),
            Big(digits) => Big(digits.negated()),
        };
        Self { digits, ..self }
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident |$a:ident, $b:ident| $body:expr;)*) => {$(
        operators!(@one $trait $method Dyadic, Dyadic, |$a, $b| $body);
        operators!(@one $trait $method Dyadic, &Dyadic, |$a, $b| $body);
        operators!(@one $trait $method &Dyadic, Dyadic, |$a, $b| $body);
        operators!(@one $trait $method &Dyadic, &Dyadic, |$a, $b| $body);
    )*};
    (@one $trait:ident $method:ident $left:ty, $right:ty, |$a:ident, $b:ident| $body:expr) => {
        impl $trait<$right> for $left {
            type Output = Dyadic;

            #[inline(never)]
            fn $method(self, other: $right) -> Dyadic {
                let $a: &Dyadic = &self;
                let $b: &Dyadic = &other;
                $body
            }
        }
    };
}

operators! {
    Add add |a, b| a.combine(b, false);
    Sub sub |a, b| a.combine(b, true);
    Mul mul |a, b| a.times(b);
}

impl std::iter::Sum for Dyadic {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        (self - other).sign()
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Dyadic {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Dyadic {}

#[cfg(test)]
mod tests {
    use super::*;
    use num_bigint::BigInt;
    use num_traits::ToPrimitive;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn arithmetic_matches_big_integers() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(3);
        for _ in 0..20_000 {
            let [(a, big_a), (b, big_b), (c, big_c)] = [0; 3].map(|_| {
                let digits = rng.random::<i64>() >> rng.random_range(11..64);
                let shift = rng.random_range(0..90);
                (
                    Dyadic::from(digits as f64 * 2f64.powi(shift)),
                    BigInt::from(digits) << shift,
                )
            });
            let result = (&a - &b) * (&a + &c) - &b * &c;
            let expected = (&big_a - &big_b) * (&big_a + &big_c) - &big_b * &big_c;
            assert_eq!(result.big().as_reference() << result.exponent, expected);
            assert_eq!(a.cmp(&b), big_a.cmp(&big_b));
            assert!(
                (result.rounded() - expected.to_f64().unwrap()).abs()
                    <= result.rounded().abs() * f64::EPSILON
            );
        }
    }
}
