//! An ellipse as a window.

use maxrs_core::{ConvexShape, Coordinate, Error, Rect, exact_length, float_length};

/// An ellipse around the origin, for [`MaxShape`](crate::MaxShape).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ellipse {
    half: [f64; 2],
    per_half: [f64; 2],
}

impl Ellipse {
    /// An ellipse with these full axes, along x and y until it turns.
    ///
    /// # Errors
    ///
    /// If an axis is not a valid size.
    pub fn new(width: impl Coordinate, height: impl Coordinate) -> Result<Self, Error> {
        let half = [
            float_length("width", exact_length(width))?,
            float_length("height", exact_length(height))?,
        ]
        .map(|axis| axis / 2.0);
        Ok(Self {
            half,
            per_half: half.map(f64::recip),
        })
    }
}

impl ConvexShape for Ellipse {
    /// The factor by which it must grow to hold the point, in lengths of its shorter half axis.
    #[inline]
    fn signed_distance(&self, point: [f64; 2]) -> (f64, [f64; 2]) {
        let shorter = self.half[0].min(self.half[1]);
        let [x, y] = [0, 1].map(|axis| point[axis] * self.per_half[axis]);
        let squared = x * x + y * y;
        let factor = if squared.is_normal() {
            squared.sqrt()
        } else {
            x.hypot(y)
        };
        let per_factor = 1.0 / factor.max(f64::MIN_POSITIVE);
        (
            (factor - 1.0) * shorter,
            [
                x * per_factor * (shorter * self.per_half[0]),
                y * per_factor * (shorter * self.per_half[1]),
            ],
        )
    }

    fn extent(&self) -> Rect {
        Rect::new(self.half.map(|half| -half), self.half)
    }

    fn symmetry(&self) -> u32 {
        // A circle looks the same at every angle.
        if self.half[0] == self.half[1] {
            u32::MAX
        } else {
            2
        }
    }
}
