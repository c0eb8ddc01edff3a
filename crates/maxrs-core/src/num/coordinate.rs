//! The types that can be coordinates.

use std::fmt::Debug;

use num_traits::{FromPrimitive, ToPrimitive};

use crate::num::double_double::DoubleDouble;
use crate::num::primitive::Primitive;
use crate::num::primitive::sealed::{Grain, Keyed};

/// A type of coordinate or length: a primitive integer of up to 64 bits, `f32` or `f64`, or your
/// own type that implements [`CoordinateNum`].
///
/// Name this trait in bounds. Unlike `CoordinateNum`, it brings no conversions into scope.
#[diagnostic::on_unimplemented(note = "for a type of your own, implement `maxrs::CoordinateNum`")]
pub trait Coordinate: sealed::Lossless + Copy + Debug + PartialOrd + Send + Sync + 'static {}

impl<C: CoordinateNum> Coordinate for C {}

/// Makes your own type a [`Coordinate`], by naming the primitive number that it stands for.
///
/// ```
/// # use maxrs_core as maxrs;
/// use maxrs::num_traits::{FromPrimitive, ToPrimitive};
///
/// #[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
/// struct Millimetres(i64);
///
/// impl maxrs::CoordinateNum for Millimetres {
///     type Primitive = i64;
/// }
///
/// impl ToPrimitive for Millimetres {
///     fn to_i64(&self) -> Option<i64> {
///         Some(self.0)
///     }
///
///     fn to_u64(&self) -> Option<u64> {
///         self.0.to_u64()
///     }
/// }
///
/// impl FromPrimitive for Millimetres {
///     fn from_i64(number: i64) -> Option<Self> {
///         Some(Self(number))
///     }
///
///     fn from_u64(number: u64) -> Option<Self> {
///         number.to_i64().map(Self)
///     }
/// }
/// ```
///
/// The library converts with the two methods that are named after the primitive, here `to_i64`
/// and `from_i64`, and never calculates in your type. Answers are therefore as exact as for the
/// primitive, and centres are in its unit. A type that stands for a float must write `to_f64` and
/// `from_f64` itself, because their defaults drop the fraction.
///
/// # Laws
///
/// 1. Every value converts to the primitive, and to the same one each time.
/// 2. Converting that primitive back gives the value.
/// 3. A greater value converts to a greater primitive.
///
/// `maxrs::laws::check_coordinate` tests them on a sample. A value that does not convert, or
/// that comes back as a different one, counts as NaN, so a query refuses it with an error.
pub trait CoordinateNum:
    ToPrimitive + FromPrimitive + Copy + Debug + PartialOrd + Send + Sync + 'static
{
    /// An integer of up to 64 bits, `f32` or `f64`.
    type Primitive: Primitive;
}

macro_rules! stand_for_themselves {
    ($($type:ty),*) => {$(
        impl CoordinateNum for $type {
            type Primitive = Self;
        }
    )*};
}

stand_for_themselves!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize, f32, f64);

/// The primitive that a value converts to, and the value that this converts back to.
#[inline]
pub fn round_trip<C: CoordinateNum>(value: C) -> Option<(C::Primitive, Option<C>)> {
    let primitive = C::Primitive::read(value)?;
    Some((primitive, primitive.write()))
}

/// The primitive that stands for a value, unless the conversion fails or loses something.
#[inline]
fn primitive_of<C: CoordinateNum>(value: C) -> Option<C::Primitive> {
    let (primitive, back) = round_trip(value)?;
    let back = back?;
    // Unlike `!=`, this is false for a float and itself even if that is NaN. For a primitive the
    // compiler therefore removes the whole check, and the loops over the input vectorise.
    #[allow(clippy::double_comparisons, reason = "the two differ for NaN")]
    let differs = back < value || back > value;
    (!differs).then_some(primitive)
}

pub(crate) mod sealed {
    use super::{DoubleDouble, Grain};

    /// What the library needs of a coordinate.
    ///
    /// These names are in scope wherever a caller writes `C: Coordinate`, so a new one could
    /// clash with a method of the caller's own trait. Add none.
    pub trait Lossless: Sized {
        const GRAIN: Grain;
        /// The nearest `f64`, or NaN for a value that breaks its type's laws.
        fn rounded(self) -> f64;
        /// The value itself, or NaN likewise.
        fn exact(self) -> DoubleDouble;
        /// An integer of the same width that sorts as the value does.
        fn key(self) -> Option<i64>;
        fn from_key(key: i64) -> Option<Self>;
    }
}

impl<C: CoordinateNum> sealed::Lossless for C {
    const GRAIN: Grain = <C::Primitive as Keyed>::KEY_GRAIN;

    #[inline]
    fn rounded(self) -> f64 {
        primitive_of(self).map_or(f64::NAN, Keyed::nearest_float)
    }

    #[inline]
    fn exact(self) -> DoubleDouble {
        primitive_of(self).map_or(f64::NAN.into(), Keyed::double_double)
    }

    #[inline]
    fn key(self) -> Option<i64> {
        primitive_of(self).map(Keyed::to_key)
    }

    #[inline]
    fn from_key(key: i64) -> Option<Self> {
        C::Primitive::of_key(key).write()
    }
}
