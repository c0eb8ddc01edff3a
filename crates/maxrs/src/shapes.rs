//! The shapes that queries place.

use crate::{Globe, Size};

/// A shape that a query has placed. The trait is sealed.
pub trait Shape: sealed::Sealed {
    /// `[f64; 2]` in the plane and on the globe, `[f64; 3]` in space.
    type Position;

    /// Where the shape is.
    fn center(&self) -> Self::Position;
}

pub(crate) mod sealed {
    pub trait Sealed {}
}

/// A placed rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rectangle {
    pub(crate) center: [f64; 2],
    pub(crate) size: Size,
    pub(crate) angle: f64,
    pub(crate) globe: Option<Globe>,
}

impl Rectangle {
    /// The size that the query asked for.
    pub fn size(&self) -> Size {
        self.size
    }

    /// The angle from the x axis to the `width` side, anticlockwise in radians: from 0 up to π, or
    /// up to π/2 for a square.
    pub fn angle(&self) -> f64 {
        self.angle
    }

    /// The four corners, anticlockwise from the one that is lower left before turning.
    ///
    /// On the globe they are in degrees. Longitudes then run on beyond ±180°, and latitudes stop at the poles.
    pub fn corners(&self) -> [[f64; 2]; 4] {
        let ([x, y], (sine, cosine)) = (self.center, self.angle.sin_cos());
        [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]].map(|[right, up]| {
            let (along, across) = (right * self.size.width(), up * self.size.height());
            let Some(globe) = self.globe else {
                return [x + (along * cosine - across * sine), y + (along * sine + across * cosine)];
            };
            let [east, north] =
                [along / y.to_radians().cos(), across].map(|length| (length / globe.radius()).to_degrees());
            [x + east.clamp(-180.0, 180.0), (y + north).clamp(-90.0, 90.0)]
        })
    }
}

impl sealed::Sealed for Rectangle {}

impl Shape for Rectangle {
    type Position = [f64; 2];

    fn center(&self) -> [f64; 2] {
        self.center
    }
}

/// A placed circle, or for `D = 3` a sphere, in the query's metric.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle<const D: usize = 2> {
    pub(crate) center: [f64; D],
    pub(crate) radius: f64,
}

impl<const D: usize> Circle<D> {
    /// The radius that the query asked for.
    pub fn radius(&self) -> f64 {
        self.radius
    }
}

impl<const D: usize> sealed::Sealed for Circle<D> {}

impl<const D: usize> Shape for Circle<D> {
    type Position = [f64; D];

    fn center(&self) -> [f64; D] {
        self.center
    }
}
