//! The types that can be weights.

use crate::Error;

/// What covering a point is worth: anything that adds up and is ordered.
///
/// All primitive integers but `u128` are weights, and so are `f32` and `f64`. A weight tells the
/// library its [`Amount`], and the library adds and compares amounts. Your own type therefore
/// runs on the same code as a primitive one, at the same speed.
///
/// # Laws
///
/// 1. The amount of a sum of weights is the sum of their amounts.
/// 2. A better weight has a greater amount.
/// 3. `from_amount(weight.to_amount())` gives `weight` back.
pub trait Weight: Copy + Send + Sync {
    /// `i128` for weights that add up exactly, `f64` for the others.
    type Amount: Amount;

    /// The weight as a number.
    fn to_amount(self) -> Self::Amount;

    /// The weight that a sum of amounts stands for, or `None` if it does not fit this type.
    fn from_amount(amount: Self::Amount) -> Option<Self>;
}

/// The numbers that a [`Weight`] can stand for: `i128` and `f64`. The trait is sealed.
pub trait Amount: sealed::Convert + Copy {}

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
        match self {
            Self::Integer(value) => value as f64,
            Self::Float(value) => value,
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

        fn from_number(number: Number) -> Self {
            number.rounded()
        }
    }
}

impl Amount for i128 {}
impl Amount for f64 {}

/// Turns a total back into the caller's weight type.
pub fn weight_from<W: Weight>(total: Number) -> Result<W, Error> {
    W::from_amount(sealed::Convert::from_number(total))
        .ok_or(Error::TotalOverflow { total: total.rounded(), weight_type: std::any::type_name::<W>() })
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
