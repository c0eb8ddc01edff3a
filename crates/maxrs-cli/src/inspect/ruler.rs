//! Distances in a file's own coordinates, in floats. No weight depends on them.

use maxrs::Globe;

/// A position. In two dimensions its height is zero.
pub(crate) type Place = [f64; 3];

/// Points with their weights, as one pass gives them.
pub(crate) type Weighed<'a> = Box<dyn Iterator<Item = std::io::Result<(Place, f64)>> + 'a>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ruler {
    /// A metric of this order.
    Plane(f64),
    /// Metres along the surface.
    Globe(Globe),
}

/// The same longitude, within 180° of another.
pub(crate) fn beside(longitude: f64, other: f64) -> f64 {
    longitude - 360.0 * ((longitude - other) / 360.0).round()
}

impl Ruler {
    /// Straight distances, or on a globe those along it, whatever the query's metric.
    pub(crate) fn straight(globe: Option<Globe>) -> Self {
        globe.map_or(Self::Plane(2.0), Self::Globe)
    }

    pub(crate) fn globe(self) -> Option<Globe> {
        if let Self::Globe(globe) = self {
            Some(globe)
        } else {
            None
        }
    }

    /// The length of a unit of y: on the globe, of a mean degree of latitude.
    pub(crate) fn unit(self) -> f64 {
        self.globe()
            .map_or(1.0, |globe| globe.radius().to_radians())
    }

    pub(crate) fn distance(self, from: Place, to: Place) -> f64 {
        let apart = [0, 1, 2].map(|axis| (to[axis] - from[axis]).abs());
        let longest = apart.into_iter().fold(0.0, f64::max);
        match self {
            Self::Plane(order) if order == f64::INFINITY || longest == 0.0 => longest,
            Self::Plane(2.0) => {
                longest
                    * apart
                        .iter()
                        .map(|it| (it / longest).powi(2))
                        .sum::<f64>()
                        .sqrt()
            }
            Self::Plane(order) => {
                longest
                    * apart
                        .iter()
                        .map(|it| (it / longest).powf(order))
                        .sum::<f64>()
                        .powf(order.recip())
            }
            Self::Globe(globe) => globe.distance([from[0], from[1]], [to[0], to[1]]),
        }
    }

    /// A length that the rounding of coordinates near a place, and of distances up to `size`, stays
    /// below. The library's own slack is 1e-9 of the size.
    pub(crate) fn noise(self, place: Place, size: f64) -> f64 {
        let magnitude = if self.globe().is_some() {
            180.0 * self.unit()
        } else {
            place.iter().map(|at| at.abs()).sum()
        };
        2e-9 * size + 4.0 * f64::EPSILON * magnitude
    }
}
