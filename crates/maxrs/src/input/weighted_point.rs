//! A ready-made point type.

use maxrs_core::{Coordinate, Point, Weight};

/// A position and a weight, for code that prefers names to tuples.
///
/// ```
/// use maxrs::WeightedPoint;
///
/// let points = [WeightedPoint::new([0.0, 0.0], 2.5), WeightedPoint::new([1.0, 1.0], 1.5)];
/// assert_eq!(maxrs::exact_max_rs(&points, (1, 1))?.weight(), 4.0);
/// # Ok::<(), maxrs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(bound(serialize = "C: serde::Serialize, W: serde::Serialize"))
)]
#[cfg_attr(
    feature = "serde",
    serde(bound(deserialize = "C: serde::Deserialize<'de>, W: serde::Deserialize<'de>"))
)]
pub struct WeightedPoint<C = f64, W = f64, const D: usize = 2> {
    #[cfg_attr(feature = "serde", serde(with = "crate::stored::array"))]
    position: [C; D],
    weight: W,
}

impl<C, W, const D: usize> WeightedPoint<C, W, D> {
    /// The point at `position` that is worth `weight`.
    pub const fn new(position: [C; D], weight: W) -> Self {
        Self { position, weight }
    }
}

impl<C: Coordinate, W: Weight, const D: usize> Point<D> for WeightedPoint<C, W, D> {
    type Coordinate = C;
    type Weight = W;

    #[inline]
    fn position(&self) -> [C; D] {
        self.position
    }

    #[inline]
    fn weight(&self) -> W {
        self.weight
    }
}
