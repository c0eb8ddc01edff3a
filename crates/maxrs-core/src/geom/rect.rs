//! Sizes and boxes, exactly as the caller gave them.

use crate::error::{AXIS_NAMES, Error};
use crate::num::coordinate::Coordinate;
use crate::num::double_double::DoubleDouble;
use crate::ranges::MAX_COORDINATE;

/// The width and height of a rectangle, kept exactly as given.
///
/// Queries take `impl Into<Size>`, so `(2.0, 1.0)` and `[2, 1]` both work, whatever the points'
/// coordinate type. A size is checked when a query runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size(pub(crate) [DoubleDouble; 2]);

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
pub fn exact_length(length: impl Coordinate) -> DoubleDouble {
    length.exact()
}

/// The sides of a size, if both are valid.
pub fn exact_sides(size: Size) -> Result<[DoubleDouble; 2], Error> {
    Ok([
        valid_length("width", size.0[0])?,
        valid_length("height", size.0[1])?,
    ])
}

pub(crate) fn valid_length(
    name: &'static str,
    length: DoubleDouble,
) -> Result<DoubleDouble, Error> {
    let value = length.rounded;
    if value > 0.0 && value <= MAX_COORDINATE {
        Ok(length)
    } else {
        Err(Error::InvalidSize { name, value })
    }
}

/// A closed, upright box, kept exactly as given. It may be a line or a single point.
///
/// A box is checked when a query runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect<const D: usize = 2> {
    pub(crate) min: [DoubleDouble; D],
    pub(crate) max: [DoubleDouble; D],
}

impl<const D: usize> Rect<D> {
    /// The box from its lowest corner to its highest.
    pub fn new<C: Coordinate>(min: [C; D], max: [C; D]) -> Self {
        Self {
            min: min.map(C::exact),
            max: max.map(C::exact),
        }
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
pub type Corners<const D: usize = 2> = [[DoubleDouble; D]; 2];

/// The box with these corners.
pub fn rect_of([min, max]: Corners) -> Rect {
    Rect { min, max }
}

/// The corners of a box, if it is valid.
pub fn exact_corners<const D: usize>(rect: Rect<D>) -> Result<Corners<D>, Error> {
    for ((low, high), axis) in rect.min.into_iter().zip(rect.max).zip(AXIS_NAMES) {
        let min = low.rounded;
        let max = high.rounded;
        // NaN fails every comparison, so it is refused too.
        if !(-MAX_COORDINATE <= min && low <= high && max <= MAX_COORDINATE) {
            return Err(Error::InvalidBox { axis, min, max });
        }
    }
    Ok([rect.min, rect.max])
}
