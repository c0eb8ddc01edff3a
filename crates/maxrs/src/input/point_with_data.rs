//! A point that carries something besides its weight.

use crate::Point;

/// Any point together with any data, such as a name or a category.
///
/// ```
/// use maxrs::PointWithData;
///
/// let towns = [
///     PointWithData::new((0, 0, 300), "Ashby"),
///     PointWithData::new((1, 1, 400), "Birchley"),
///     PointWithData::new((9, 9, 500), "Cowden"),
/// ];
/// let best = maxrs::exact_max_rs(&towns, (2, 2))?;
/// let names: Vec<_> = best.covered().iter().map(|&index| towns[index].data).collect();
/// assert_eq!((best.weight(), names), (700, vec!["Ashby", "Birchley"]));
/// # Ok::<(), maxrs::Error>(())
/// ```
///
/// Searches see only the point, and an [`Aggregate`](crate::Aggregate) sees both. Streams and live
/// indexes keep only the position and the weight, so look the data up by the index or the id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct PointWithData<P, T> {
    /// The position and the weight.
    pub point: P,
    /// What the point carries.
    pub data: T,
}

impl<P, T> PointWithData<P, T> {
    /// Attaches `data` to `point`.
    pub const fn new(point: P, data: T) -> Self {
        Self { point, data }
    }
}

impl<P: Point<D>, T: Sync, const D: usize> Point<D> for PointWithData<P, T> {
    type Coordinate = P::Coordinate;
    type Weight = P::Weight;

    #[inline]
    fn position(&self) -> [P::Coordinate; D] {
        self.point.position()
    }

    #[inline]
    fn weight(&self) -> P::Weight {
        self.point.weight()
    }
}
