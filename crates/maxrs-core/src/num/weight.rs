//! The types that can be weights.

use crate::error::Error;

/// What covering a point is worth: anything that adds up and is ordered.
///
/// All primitive integers but `u128` are weights, and so are `f32`, `f64` and `Duration`. A weight
/// tells the library its [`Amount`], and the library adds and compares amounts. Your own type
/// therefore runs on the same code as a primitive one, in memory, in the indexes and on disk.
///
/// # Laws
///
/// 1. The amount of a sum of weights is the sum of their amounts.
/// 2. A better weight has a greater amount.
/// 3. `from_amount(weight.to_amount())` gives `weight` back.
///
/// `maxrs::laws::check_weight` tests the conversions on a sample, and `check_weight_operators` also
/// tests them against the type's own `+` and `<`. To rank by one number and then by another,
/// multiply the first by more than any sum of the second can reach, and add the second.
pub trait Weight: Copy + Send + Sync {
    /// `i128` for weights that add up exactly, `f64` for the others.
    type Amount: Amount;

    /// The weight as a number.
    fn to_amount(self) -> Self::Amount;

    /// The weight that a sum of amounts stands for, or `None` if it does not fit this type.
    fn from_amount(amount: Self::Amount) -> Option<Self>;
}

/// The numbers that a [`Weight`] can stand for: `i128` and `f64`. The trait is sealed.
pub trait Amount:
    sealed::Convert + Copy + std::fmt::Debug + PartialOrd + Send + Sync + 'static
{
}

/// An amount of either kind. Only amounts of one kind compare by value.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Number {
    /// An exact amount.
    Integer(i128),
    /// A floating-point amount.
    Float(f64),
}

impl Number {
    /// The nearest `f64`.
    #[inline]
    pub fn rounded(self) -> f64 {
        // Converting 128 bits is a library call, which the compiler would make on every path.
        #[cold]
        #[inline(never)]
        fn round_wide(value: i128) -> f64 {
            value as f64
        }
        match self {
            Self::Integer(value) => {
                i64::try_from(value).map_or_else(|_| round_wide(value), |narrow| narrow as f64)
            }
            Self::Float(value) => value,
        }
    }

    /// An `f64` that is not above the number, and close to it.
    pub fn at_most(self) -> f64 {
        match self {
            Self::Integer(value) => crate::Scale::WHOLE.weight_at_most(value),
            Self::Float(value) => value,
        }
    }

    /// The `digits` and the `exponent` for which the number is `digits * 2^exponent`.
    #[inline]
    pub fn digits(self) -> (i128, i32) {
        match self {
            Self::Integer(value) => (value, 0),
            Self::Float(value) => {
                let (mantissa, exponent) = crate::num::fixed_point::decompose(value);
                (mantissa.into(), exponent)
            }
        }
    }

    /// The greater of two numbers of one kind.
    pub fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
}

impl std::ops::Neg for Number {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        match self {
            Self::Integer(value) => Self::Integer(value.saturating_neg()),
            Self::Float(value) => Self::Float(0.0 - value),
        }
    }
}

pub(crate) mod sealed {
    use super::Number;

    pub trait Convert: Sized {
        const IS_INTEGER: bool;
        fn to_number(self) -> Number;
        fn from_number(number: Number) -> Self;
    }

    impl Convert for i128 {
        const IS_INTEGER: bool = true;

        #[inline]
        fn to_number(self) -> Number {
            Number::Integer(self)
        }

        #[inline]
        fn from_number(number: Number) -> Self {
            match number {
                Number::Integer(value) => value,
                Number::Float(value) => value as i128,
            }
        }
    }

    impl Convert for f64 {
        const IS_INTEGER: bool = false;

        #[inline]
        fn to_number(self) -> Number {
            Number::Float(self)
        }

        #[inline]
        fn from_number(number: Number) -> Self {
            number.rounded()
        }
    }
}

impl Amount for i128 {}
impl Amount for f64 {}

/// An amount as a number.
#[inline]
pub fn amount_as_number(amount: impl Amount) -> Number {
    amount.to_number()
}

/// A weight's amount.
#[inline]
pub fn number_of(weight: impl Weight) -> Number {
    sealed::Convert::to_number(weight.to_amount())
}

/// A number as an amount of either type.
pub fn amount_from<A: Amount>(number: Number) -> A {
    A::from_number(number)
}

/// Turns a total back into the caller's weight type.
pub fn weight_from<W: Weight>(total: Number) -> Result<W, Error> {
    W::from_amount(amount_from(total)).ok_or(Error::TotalOverflow {
        total: total.rounded(),
        weight_type: std::any::type_name::<W>(),
    })
}

macro_rules! integer_weights {
    ($($type:ty),*) => {$(
        impl Weight for $type {
            type Amount = i128;

            #[inline]
            fn to_amount(self) -> i128 {
                self as i128
            }

            fn from_amount(amount: i128) -> Option<Self> {
                Self::try_from(amount).ok()
            }
        }
    )*};
}

macro_rules! float_weights {
    ($($type:ty),*) => {$(
        impl Weight for $type {
            type Amount = f64;

            #[inline]
            fn to_amount(self) -> f64 {
                self.into()
            }

            fn from_amount(amount: f64) -> Option<Self> {
                Some(amount as Self).filter(|weight| weight.is_finite())
            }
        }
    )*};
}

integer_weights!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, usize);
float_weights!(f32, f64);

/// The amount is in nanoseconds.
impl Weight for std::time::Duration {
    type Amount = i128;

    #[inline]
    fn to_amount(self) -> i128 {
        self.as_nanos() as i128
    }

    fn from_amount(amount: i128) -> Option<Self> {
        const PER_SECOND: i128 = 1_000_000_000;
        Some(Self::new(
            amount.div_euclid(PER_SECOND).try_into().ok()?,
            amount.rem_euclid(PER_SECOND) as u32,
        ))
    }
}
