//! Sizes, boxes and the rule for edges.

use crate::error::AXIS_NAMES;
use crate::{Coordinate, Error, MAX_COORDINATE, Real};

/// Whether a point exactly on a shape's edge counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Boundary {
    /// A point on the edge counts.
    Closed,
    /// A point on the edge does not count.
    Open,
}

/// The width and height of a rectangle, kept exactly as given.
///
/// Queries take `impl Into<Size>`, so `(2.0, 1.0)` and `[2, 1]` both work, whatever the points'
/// coordinate type. A size is checked when a query runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size(pub(crate) [Real; 2]);

impl Size {
    /// A size of `width` along x and `height` along y.
    pub fn new(width: impl Coordinate, height: impl Coordinate) -> Self {
        Self([width.exact(), height.exact()])
    }

    /// The extent along x, as the nearest `f64`.
    pub fn width(&self) -> f64 {
        self.0[0].rounded
    }

    /// The extent along y, as the nearest `f64`.
    pub fn height(&self) -> f64 {
        self.0[1].rounded
    }
}

impl<A: Coordinate, B: Coordinate> From<(A, B)> for Size {
    fn from((width, height): (A, B)) -> Self {
        Self::new(width, height)
    }
}

impl<C: Coordinate> From<[C; 2]> for Size {
    fn from([width, height]: [C; 2]) -> Self {
        Self::new(width, height)
    }
}

/// A length of any coordinate type, exactly.
pub fn exact_length(length: impl Coordinate) -> Real {
    length.exact()
}

/// The sides of a size, if both are valid.
pub fn exact_sides(size: Size) -> Result<[Real; 2], Error> {
    Ok([valid_length("width", size.0[0])?, valid_length("height", size.0[1])?])
}

pub(crate) fn valid_length(name: &'static str, length: Real) -> Result<Real, Error> {
    let value = length.rounded;
    if value > 0.0 && value <= MAX_COORDINATE { Ok(length) } else { Err(Error::InvalidSize { name, value }) }
}

/// A closed, upright box, kept exactly as given. It may be a line or a single point.
///
/// A box is checked when a query runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect<const D: usize = 2> {
    pub(crate) min: [Real; D],
    pub(crate) max: [Real; D],
}

impl<const D: usize> Rect<D> {
    /// The box from its lowest corner to its highest.
    pub fn new<C: Coordinate>(min: [C; D], max: [C; D]) -> Self {
        Self { min: min.map(C::exact), max: max.map(C::exact) }
    }

    /// The lowest corner, as the nearest `f64`s.
    pub fn min(&self) -> [f64; D] {
        self.min.map(|end| end.rounded)
    }

    /// The highest corner, as the nearest `f64`s.
    pub fn max(&self) -> [f64; D] {
        self.max.map(|end| end.rounded)
    }
}

/// The lowest and the highest corner of a closed box.
pub type Corners<const D: usize = 2> = [[Real; D]; 2];

/// The box with these corners.
pub fn rect_of([min, max]: Corners) -> Rect {
    Rect { min, max }
}

/// The corners of a box, if it is valid.
pub fn exact_corners<const D: usize>(rect: Rect<D>) -> Result<Corners<D>, Error> {
    for ((low, high), axis) in rect.min.into_iter().zip(rect.max).zip(AXIS_NAMES) {
        let (min, max) = (low.rounded, high.rounded);
        if !(-MAX_COORDINATE <= min && low <= high && max <= MAX_COORDINATE) {
            return Err(Error::InvalidBox { axis, min, max });
        }
    }
    Ok([rect.min, rect.max])
}

/// A closed box with `f64` corners, for use inside the engines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds<const D: usize = 2> {
    /// The lowest corner.
    pub min: [f64; D],
    /// The highest corner.
    pub max: [f64; D],
}

impl<const D: usize> Bounds<D> {
    /// The box that holds nothing, and is neutral in a union.
    pub const EMPTY: Self = Self { min: [f64::INFINITY; D], max: [f64::NEG_INFINITY; D] };

    /// The smallest box that holds the exact one.
    pub fn around([min, max]: [[Real; D]; 2]) -> Self {
        Self { min: min.map(Real::round_down), max: max.map(Real::round_up) }
    }

    /// The smallest box that holds both.
    pub fn union(self, other: Self) -> Self {
        Self {
            min: std::array::from_fn(|axis| self.min[axis].min(other.min[axis])),
            max: std::array::from_fn(|axis| self.max[axis].max(other.max[axis])),
        }
    }

    /// What the two boxes have in common. It is inverted if that is nothing.
    #[inline]
    pub fn intersection(self, other: Self) -> Self {
        Self {
            min: std::array::from_fn(|axis| self.min[axis].max(other.min[axis])),
            max: std::array::from_fn(|axis| self.max[axis].min(other.max[axis])),
        }
    }

    /// The box grown by at least `reach` on every side, however the arithmetic rounds.
    pub fn grown(self, reach: [f64; D]) -> Self {
        let by = |axis: usize| reach[axis] + self.tolerance(axis, reach[axis]);
        Self {
            min: std::array::from_fn(|axis| self.min[axis] - by(axis)),
            max: std::array::from_fn(|axis| self.max[axis] + by(axis)),
        }
    }

    /// The part of the box inside `frame`, or the nearest piece of the frame's border if there is none.
    pub fn clamped(self, frame: Self) -> Self {
        let clamp =
            |corner: [f64; D]| std::array::from_fn(|axis| corner[axis].max(frame.min[axis]).min(frame.max[axis]));
        Self { min: clamp(self.min), max: clamp(self.max) }
    }

    /// Whether the point is in the box.
    #[inline]
    pub fn contains(&self, point: [f64; D]) -> bool {
        (0..D).fold(true, |inside, axis| inside & (self.min[axis] <= point[axis]) & (point[axis] <= self.max[axis]))
    }

    /// Whether the two boxes have a point in common.
    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (0..D).fold(true, |meet, axis| meet & (self.min[axis] <= other.max[axis]) & (other.min[axis] <= self.max[axis]))
    }

    /// A length that exceeds the error of a dozen roundings of numbers within `reach` of the box.
    pub fn tolerance(&self, axis: usize, reach: f64) -> f64 {
        // The floor keeps reciprocals finite and absorbs underflow.
        (self.min[axis].abs().max(self.max[axis].abs()) + reach) * (16.0 * f64::EPSILON) + 1e-300
    }
}
