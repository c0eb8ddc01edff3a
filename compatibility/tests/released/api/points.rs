//! Points, coordinates and weights.

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Add;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;

use maxrs::{Amount, Coordinate, Error, Point, Weight, WeightedPoint, laws};

// What a generic function may rely on.
implements!(for[C: Coordinate] C: Copy + Debug + PartialOrd + Send + Sync + 'static);
implements!(for[A: Amount] A: Copy + Debug + PartialOrd + Send + Sync + 'static);
implements!(for[W: Weight] W: Copy + Send + Sync);
implements!(for[W: Weight] W::Amount: Amount);
implements!(for[P: Point<D>, const D: usize] P: Sync);
implements!(for[P: Point<D>, const D: usize] P::Coordinate: Coordinate);
implements!(for[P: Point<D>, const D: usize] P::Weight: Weight);
implements!(for[P: Point] P: Point<2>);

implements!(i32: Coordinate);
implements!(i64: Coordinate);
implements!(f32: Coordinate);
implements!(f64: Coordinate);

implements!(i128: Amount);
implements!(f64: Amount);

implements!(i8: Weight<Amount = i128>);
implements!(i16: Weight<Amount = i128>);
implements!(i32: Weight<Amount = i128>);
implements!(i64: Weight<Amount = i128>);
implements!(i128: Weight<Amount = i128>);
implements!(isize: Weight<Amount = i128>);
implements!(u8: Weight<Amount = i128>);
implements!(u16: Weight<Amount = i128>);
implements!(u32: Weight<Amount = i128>);
implements!(u64: Weight<Amount = i128>);
implements!(usize: Weight<Amount = i128>);
implements!(Duration: Weight<Amount = i128>);
implements!(f32: Weight<Amount = f64>);
implements!(f64: Weight<Amount = f64>);

implements!(for[C: Coordinate] (C, C): Point<2, Coordinate = C, Weight = usize>);
implements!(for[C: Coordinate, W: Weight] (C, C, W): Point<2, Coordinate = C, Weight = W>);
implements!(for[C: Coordinate, W: Weight] (C, C, C, W): Point<3, Coordinate = C, Weight = W>);
implements!(for[C: Coordinate, const D: usize] [C; D]: Point<D, Coordinate = C, Weight = usize>);
implements!(for[C: Coordinate, W: Weight, const D: usize]
    ([C; D], W): Point<D, Coordinate = C, Weight = W>);
implements!(for[P: Point<D>, const D: usize]
    &P: Point<D, Coordinate = P::Coordinate, Weight = P::Weight>);
implements!(for[C: Coordinate, W: Weight, const D: usize]
    WeightedPoint<C, W, D>: Point<D, Coordinate = C, Weight = W>);

inherits!(for[C, W; const D] WeightedPoint<C, W, D>: Clone, Copy, Debug, PartialEq, Eq, Hash);
inherits!(for[C, W; const D] WeightedPoint<C, W, D>: Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);

const fn weighted_point<C, W, const D: usize>(
    position: [C; D],
    weight: W,
) -> WeightedPoint<C, W, D> {
    let _: fn([C; D], W) -> WeightedPoint<C, W, D> = WeightedPoint::<C, W, D>::new;
    WeightedPoint::new(position, weight)
}

fn default_parameters(point: WeightedPoint) -> WeightedPoint<f64, f64, 2> {
    point
}

fn point<P: Point<D> + ?Sized, const D: usize>() {
    let _: fn(&P) -> [P::Coordinate; D] = <P as Point<D>>::position;
    let _: fn(&P) -> P::Weight = <P as Point<D>>::weight;
}

fn point_is_dyn_compatible(point: &dyn Point<Coordinate = f64, Weight = u8>) -> u8 {
    point.weight()
}

fn weight<W: Weight>() {
    let _: fn(W) -> W::Amount = <W as Weight>::to_amount;
    let _: fn(W::Amount) -> Option<W> = <W as Weight>::from_amount;
}

fn check_weight<W: Weight + Add<Output = W> + PartialOrd>() {
    let _: fn(&[W]) -> Result<(), Error> = laws::check_weight::<W>;
}

/// It has only the traits of `T`, so any new supertrait fails, and so does `'static`.
#[derive(Clone, Copy)]
struct Own<T, U>(T, U);

impl<T: Copy + Send + Sync, A: Amount> Weight for Own<T, A> {
    type Amount = A;

    fn to_amount(self) -> A {
        self.1
    }

    fn from_amount(_: A) -> Option<Self> {
        None
    }
}

impl<T: Sync, C: Coordinate, W: Weight, const D: usize> Point<D> for Own<T, ([C; D], W)> {
    type Coordinate = C;
    type Weight = W;

    fn position(&self) -> [C; D] {
        self.1.0
    }

    fn weight(&self) -> W {
        self.1.1
    }
}
