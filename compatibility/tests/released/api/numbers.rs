//! Numbers of the caller's own, and the primitives that they stand for.

use std::fmt::Debug;
use std::ops::Add;

use maxrs::num_traits::{FromPrimitive, ToPrimitive};
use maxrs::{Coordinate, CoordinateNum, Error, Primitive, Weight, laws};

// What a generic function may rely on.
implements!(for[C: CoordinateNum] C: Coordinate + ToPrimitive + FromPrimitive);
implements!(for[C: CoordinateNum] C::Primitive: Primitive);
implements!(for[P: Primitive] P: Copy + Debug + PartialOrd + Send + Sync + 'static);

implements!(i8: Primitive + CoordinateNum<Primitive = i8>);
implements!(i16: Primitive + CoordinateNum<Primitive = i16>);
implements!(i32: Primitive + CoordinateNum<Primitive = i32>);
implements!(i64: Primitive + CoordinateNum<Primitive = i64>);
implements!(isize: Primitive + CoordinateNum<Primitive = isize>);
implements!(u8: Primitive + CoordinateNum<Primitive = u8>);
implements!(u16: Primitive + CoordinateNum<Primitive = u16>);
implements!(u32: Primitive + CoordinateNum<Primitive = u32>);
implements!(u64: Primitive + CoordinateNum<Primitive = u64>);
implements!(usize: Primitive + CoordinateNum<Primitive = usize>);
implements!(f32: Primitive + CoordinateNum<Primitive = f32>);
implements!(f64: Primitive + CoordinateNum<Primitive = f64>);

/// It has only the required traits, so any new supertrait fails.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Own<P>(P);

impl<P: Primitive> CoordinateNum for Own<P> {
    type Primitive = P;
}

impl<P> ToPrimitive for Own<P> {
    fn to_i64(&self) -> Option<i64> {
        None
    }

    fn to_u64(&self) -> Option<u64> {
        None
    }
}

impl<P> FromPrimitive for Own<P> {
    fn from_i64(_: i64) -> Option<Self> {
        None
    }

    fn from_u64(_: u64) -> Option<Self> {
        None
    }
}

fn check_coordinate<C: CoordinateNum>() {
    let _: fn(&[C]) -> Result<(), Error> = laws::check_coordinate::<C>;
}

fn check_weight<W: Weight + PartialEq>() {
    let _: fn(&[W]) -> Result<(), Error> = laws::check_weight::<W>;
}

fn check_weight_operators<W: Weight + Add<Output = W> + PartialOrd>() {
    let _: fn(&[W]) -> Result<(), Error> = laws::check_weight_operators::<W>;
}
