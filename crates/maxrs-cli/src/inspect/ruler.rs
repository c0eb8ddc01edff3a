//! Distances in a file's own coordinates, in floats. No weight depends on them.

/// Metres in a degree of latitude.
pub(crate) const DEGREE: f64 = maxrs::Globe::EARTH.radius() * std::f64::consts::PI / 180.0;

/// A position. In two dimensions its height is zero.
pub(crate) type Place = [f64; 3];

/// Points with their weights, as one pass gives them.
pub(crate) type Weighed<'a> = Box<dyn Iterator<Item = std::io::Result<(Place, f64)>> + 'a>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ruler {
    /// A metric of this order.
    Plane(f64),
    /// Metres along great circles.
    Globe,
}

/// The same longitude, within 180° of another.
pub(crate) fn beside(longitude: f64, other: f64) -> f64 {
    longitude - 360.0 * ((longitude - other) / 360.0).round()
}

impl Ruler {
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
            Self::Globe => {
                // The haversines of the distance and of what it lacks to half a turn are both
                // precise.
                let squared_sine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
                let parallels = from[1].to_radians().cos() * to[1].to_radians().cos();
                let near = squared_sine(apart[1]) + parallels * squared_sine(apart[0]);
                let far =
                    squared_sine(from[1] + to[1]) + parallels * squared_sine(180.0 - apart[0]);
                2.0 * near.sqrt().atan2(far.sqrt()).to_degrees() * DEGREE
            }
        }
    }

    /// A length that the rounding of coordinates near a place, and of distances up to `size`, stays
    /// below. The library's own slack is 1e-9 of the size.
    pub(crate) fn noise(self, place: Place, size: f64) -> f64 {
        let magnitude = if self == Self::Globe {
            180.0 * DEGREE
        } else {
            place.iter().map(|at| at.abs()).sum()
        };
        2e-9 * size + 4.0 * f64::EPSILON * magnitude
    }
}
