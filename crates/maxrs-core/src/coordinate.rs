//! The types that can be coordinates.

use crate::Real;

/// The largest magnitude of a coordinate or a size. Every `i32`, `i64` and finite `f32` is below it.
pub const MAX_COORDINATE: f64 = 1e150;

/// A type of coordinate or length: `i32`, `i64`, `f32` or `f64`.
///
/// The trait is sealed, because exact answers depend on knowing each type's arithmetic.
pub trait Coordinate: sealed::Exact + Copy + Send + Sync {}

pub(crate) mod sealed {
    pub trait Exact {
        fn rounded(self) -> f64;
        fn exact(self) -> crate::Real;
    }
}

macro_rules! coordinates {
    ($($type:ty => $lossless:ty),*) => {$(
        impl Coordinate for $type {}

        impl sealed::Exact for $type {
            #[inline]
            fn rounded(self) -> f64 {
                self as f64
            }

            #[inline]
            fn exact(self) -> Real {
                Real::from(<$lossless>::from(self))
            }
        }
    )*};
}

coordinates!(i32 => f64, i64 => i64, f32 => f64, f64 => f64);
