//! What the queries take as a point.

use crate::num::coordinate::Coordinate;
use crate::num::weight::Weight;

/// A weighted point in `D` dimensions.
///
/// | Type | Meaning |
/// |---|---|
/// | `(x, y, weight)` | a weighted point in the plane |
/// | `(x, y)`, `[x, y]` | a point in the plane of weight `1_usize` |
/// | `(x, y, z, weight)`, `[x, y, z]` | the same in space |
/// | `([x, y], weight)` | a weighted point, in as many dimensions as the array has |
/// | `&P` | the same as `P` |
///
/// Implement it for your own struct to search a slice of those without copying it. Queries call
/// both methods several times per point, so they should be cheap and must always return the same.
pub trait Point<const D: usize = 2>: Sync {
    /// The type of the coordinates.
    type Coordinate: Coordinate;
    /// The type of the weight, and of the totals that queries return.
    type Weight: Weight;

    /// Where the point is.
    fn position(&self) -> [Self::Coordinate; D];

    /// What covering the point is worth.
    fn weight(&self) -> Self::Weight;
}

macro_rules! points {
    ($(
        [$($generics:tt)*] $type:ty, $dimensions:tt, $weight:ty:
        $point:ident => $position:expr, $value:expr;
    )*) => {$(
        impl<C: Coordinate, $($generics)*> Point<$dimensions> for $type {
            type Coordinate = C;
            type Weight = $weight;

            #[inline]
            fn position(&self) -> [C; $dimensions] {
                let $point = self;
                $position
            }

            #[inline]
            fn weight(&self) -> $weight {
                #[allow(unused_variables, reason = "unit weights ignore the point")]
                let $point = self;
                $value
            }
        }
    )*};
}

points! {
    [] (C, C), 2, usize: point => [point.0, point.1], 1;
    [W: Weight] (C, C, W), 2, W: point => [point.0, point.1], point.2;
    [W: Weight] (C, C, C, W), 3, W: point => [point.0, point.1, point.2], point.3;
    [const D: usize] [C; D], D, usize: point => *point, 1;
    [W: Weight, const D: usize] ([C; D], W), D, W: point => point.0, point.1;
}

impl<P: Point<D>, const D: usize> Point<D> for &P {
    type Coordinate = P::Coordinate;
    type Weight = P::Weight;

    #[inline]
    fn position(&self) -> [Self::Coordinate; D] {
        P::position(self)
    }

    #[inline]
    fn weight(&self) -> Self::Weight {
        P::weight(self)
    }
}
