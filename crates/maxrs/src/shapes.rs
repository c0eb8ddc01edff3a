//! The shapes that queries place.

use crate::Size;

/// A shape that a query has placed. The trait is sealed.
pub trait Shape: sealed::Sealed {
    /// `[f64; 2]` in the plane.
    type Position;

    /// Where the shape is.
    fn center(&self) -> Self::Position;
}

mod sealed {
    pub trait Sealed {}
}

/// A placed rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rectangle {
    pub(crate) center: [f64; 2],
    pub(crate) size: Size,
}

impl Rectangle {
    /// The size that the query asked for.
    pub fn size(&self) -> Size {
        self.size
    }

    /// The four corners, anticlockwise from the lower left.
    pub fn corners(&self) -> [[f64; 2]; 4] {
        let [x, y] = self.center;
        [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]]
            .map(|[right, up]| [x + right * self.size.width(), y + up * self.size.height()])
    }
}

impl sealed::Sealed for Rectangle {}

impl Shape for Rectangle {
    type Position = [f64; 2];

    fn center(&self) -> [f64; 2] {
        self.center
    }
}
