//! The types that can be coordinates.

use crate::DoubleDouble;


/// A type of coordinate or length: `i32`, `i64`, `f32` or `f64`.
///
/// The trait is sealed, because exact answers depend on knowing each type's arithmetic.
pub trait Coordinate: sealed::Exact + Copy + std::fmt::Debug + PartialOrd + Send + Sync + 'static {}

pub(crate) mod sealed {
    /// Which numbers a type holds.
    #[derive(Clone, Copy, Debug)]
    pub enum Grain {
        Integer,
        Single,
        Double,
    }

    pub trait Exact {
        const GRAIN: Grain;
        fn rounded(self) -> f64;
        fn exact(self) -> crate::DoubleDouble;
        /// An integer of the same width that sorts as the value does.
        fn key(self) -> i64;
        fn from_key(key: i64) -> Self;
    }
}

/// Turns a float's bits into an integer of the same order, and back.
#[inline]
fn reorder(bits: i64, magnitude_mask: i64) -> i64 {
    bits ^ bits >> 63 & magnitude_mask
}

macro_rules! coordinates {
    ($($type:ty => $lossless:ty, $grain:ident, $value:ident => $key:expr, $from_key:expr;)*) => {$(
        impl Coordinate for $type {}

        impl sealed::Exact for $type {
            const GRAIN: sealed::Grain = sealed::Grain::$grain;

            #[inline]
            fn rounded(self) -> f64 {
                self as f64
            }

            #[inline]
            fn exact(self) -> DoubleDouble {
                DoubleDouble::from(<$lossless>::from(self))
            }

            #[inline]
            fn key(self) -> i64 {
                let $value = self;
                $key
            }

            #[inline]
            fn from_key($value: i64) -> Self {
                $from_key
            }
        }
    )*};
}

coordinates! {
    i32 => f64, Integer, it => it.into(), it as i32;
    i64 => i64, Integer, it => it, it;
    f32 => f64, Single, it => reorder(((it + 0.0).to_bits() as i32).into(), i32::MAX.into()),
        f32::from_bits(reorder(it, i32::MAX.into()) as u32);
    f64 => f64, Double, it => reorder((it + 0.0).to_bits() as i64, i64::MAX),
        f64::from_bits(reorder(it, i64::MAX) as u64);
}
