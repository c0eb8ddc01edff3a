//! The primitive numbers that coordinates stand for, and their keys: `i64`s in the same order.

use std::fmt::Debug;

use num_traits::{FromPrimitive, ToPrimitive};

use self::sealed::{Grain, Keyed};
use crate::num::double_double::DoubleDouble;

/// The numbers that a coordinate can stand for: integers of up to 64 bits, `f32` and `f64`.
///
/// The trait is sealed, because exact answers depend on knowing each type's arithmetic.
pub trait Primitive: Keyed + Copy + Debug + PartialOrd + Send + Sync + 'static {}

pub(crate) mod sealed {
    use super::{DoubleDouble, FromPrimitive, ToPrimitive};

    /// How to read a key, once its type is forgotten.
    #[derive(Clone, Copy, Debug)]
    pub enum Grain {
        /// The key is the number.
        Integer,
        /// The key is the number minus 2^31, so that it takes four bytes on disk.
        Unsigned32,
        /// The key is the number minus 2^63.
        Unsigned64,
        Single,
        Double,
    }

    pub trait Keyed: Sized {
        const KEY_GRAIN: Grain;
        fn read(value: impl ToPrimitive) -> Option<Self>;
        fn write<C: FromPrimitive>(self) -> Option<C>;
        fn nearest_float(self) -> f64;
        fn double_double(self) -> DoubleDouble;
        fn to_key(self) -> i64;
        fn of_key(key: i64) -> Self;
    }
}

impl Grain {
    /// The number that a key stands for.
    #[inline]
    pub(crate) fn exact(self, key: i64) -> DoubleDouble {
        match self {
            Self::Integer => key.into(),
            Self::Unsigned64 => u64::of_key(key).double_double(),
            Self::Unsigned32 | Self::Single | Self::Double => self.rounded(key).into(),
        }
    }

    /// The nearest `f64` to the number that a key stands for.
    #[inline]
    pub(crate) fn rounded(self, key: i64) -> f64 {
        match self {
            Self::Integer => key as f64,
            Self::Unsigned32 => u32::of_key(key).into(),
            Self::Unsigned64 => u64::of_key(key) as f64,
            Self::Single => f32::of_key(key).into(),
            Self::Double => f64::of_key(key),
        }
    }
}

/// Turns a float's bits into an integer of the same order, and back.
#[inline]
fn reorder(bits: i64, magnitude_mask: i64) -> i64 {
    bits ^ bits >> 63 & magnitude_mask
}

macro_rules! primitives {
    (
        $($type:ident $to:ident $from:ident),*: $grain:ident,
        exact: |$value:ident| $exact:expr,
        to_key: $to_key:expr,
        of_key: |$key:ident| $of_key:expr,
    ) => {$(
        impl Primitive for $type {}

        impl Keyed for $type {
            const KEY_GRAIN: Grain = Grain::$grain;

            #[inline]
            fn read(value: impl ToPrimitive) -> Option<Self> {
                value.$to()
            }

            #[inline]
            fn write<C: FromPrimitive>(self) -> Option<C> {
                C::$from(self)
            }

            #[inline]
            fn nearest_float(self) -> f64 {
                self as f64
            }

            #[inline]
            fn double_double(self) -> DoubleDouble {
                let $value = self;
                $exact
            }

            #[inline]
            fn to_key(self) -> i64 {
                let $value = self;
                $to_key
            }

            #[inline]
            fn of_key($key: i64) -> Self {
                $of_key
            }
        }
    )*};
}

primitives! {
    i8 to_i8 from_i8, i16 to_i16 from_i16, i32 to_i32 from_i32,
    u8 to_u8 from_u8, u16 to_u16 from_u16: Integer,
    exact: |value| f64::from(value).into(),
    to_key: value.into(),
    of_key: |key| key as Self,
}

primitives! {
    i64 to_i64 from_i64, isize to_isize from_isize: Integer,
    exact: |value| (value as i64).into(),
    to_key: value as i64,
    of_key: |key| key as Self,
}

primitives! {
    u32 to_u32 from_u32: Unsigned32,
    exact: |value| f64::from(value).into(),
    to_key: i64::from(value) - (1 << 31),
    of_key: |key| (key + (1 << 31)) as Self,
}

primitives! {
    u64 to_u64 from_u64, usize to_usize from_usize: Unsigned64,
    exact: |value| DoubleDouble::of_unsigned(value as u64),
    to_key: value as i64 ^ i64::MIN,
    of_key: |key| (key ^ i64::MIN) as Self,
}

// Adding zero turns -0.0 into 0.0, so that equal floats have equal keys.
primitives! {
    f32 to_f32 from_f32: Single,
    exact: |value| f64::from(value).into(),
    to_key: reorder(((value + 0.0).to_bits() as i32).into(), i32::MAX.into()),
    of_key: |key| Self::from_bits(reorder(key, i32::MAX.into()) as u32),
}

primitives! {
    f64 to_f64 from_f64: Double,
    exact: |value| value.into(),
    to_key: reorder((value + 0.0).to_bits() as i64, i64::MAX),
    of_key: |key| Self::from_bits(reorder(key, i64::MAX) as u64),
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check<P: Primitive + ToPrimitive>(rising: [P; 4]) {
        assert!(
            rising.map(P::to_key).is_sorted_by(|a, b| a < b),
            "{rising:?}"
        );
        for value in rising {
            let key = value.to_key();
            assert_eq!(P::of_key(key), value);
            assert_eq!(P::KEY_GRAIN.exact(key), value.double_double());
            assert_eq!(P::KEY_GRAIN.rounded(key), value.nearest_float());
            assert_eq!(value.double_double().to_integer(), value.to_i128());
            // The key of a `usize` is as wide on every platform.
            let is_wide = size_of::<P>() > 4 || matches!(P::KEY_GRAIN, Grain::Unsigned64);
            assert!(is_wide || i32::try_from(key).is_ok(), "{value:?}");
        }
    }

    #[test]
    fn keys_keep_the_order_and_the_value_at_the_ends_of_every_range() {
        macro_rules! check_integers {
            ($($type:ident),*) => {
                $(check([$type::MIN, $type::MIN + 1, $type::MAX - 1, $type::MAX]);)*
            };
        }
        check_integers!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);
        check([f32::MIN, -1.0, 0.0, f32::MAX]);
        check([f64::MIN, -1.0, 0.0, f64::MAX]);
    }
}
