//! Distances on a sphere or an ellipsoid, from chords where those tell enough.

use std::sync::LazyLock;

use geographiclib_rs::{Geodesic, InverseGeodesic};

use crate::geom::bounds::Bounds;

/// Below this sine, three terms of the series of its arc err by less than `x^6 / 20 < 1e-19`.
const SMALL_SINE: f64 = 1e-3;

/// No distance errs by more than this share of the radius through rounding.
///
/// A point in space is within `3ε` of the radius on each axis. The geodesics of GeographicLib are
/// within 15 nm, or 2.4e-15.
const ROUNDING: f64 = 3e-15;

/// An ellipsoid of revolution.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spheroid {
    pub(crate) equator: f64,
    /// The square of its eccentricity.
    squared: f64,
}

/// A place on a spheroid.
#[derive(Clone, Copy, Debug, Default)]
pub struct SurfacePoint {
    /// Its longitude and latitude.
    pub degrees: [f64; 2],
    /// Where it is in space.
    pub space: [f64; 3],
}

impl SurfacePoint {
    /// The straight step to another.
    #[inline]
    pub fn chord_to(&self, other: &Self) -> [f64; 3] {
        [0, 1, 2].map(|axis| other.space[axis] - self.space[axis])
    }
}

/// The scalar product.
#[inline]
pub fn dot<const D: usize>(a: [f64; D], b: [f64; D]) -> f64 {
    (0..D).map(|axis| a[axis] * b[axis]).sum()
}

impl Spheroid {
    const FLATTENING: f64 = 1.0 / 298.257_223_563;
    pub(crate) const WGS84: Self = Self {
        equator: 6_378_137.0,
        squared: Self::FLATTENING * (2.0 - Self::FLATTENING),
    };

    pub(crate) fn sphere(radius: f64) -> Self {
        Self {
            equator: radius,
            squared: 0.0,
        }
    }

    /// Whether it is a sphere.
    pub fn is_sphere(&self) -> bool {
        self.squared == 0.0
    }

    /// The least and the greatest radius of curvature, in any direction at any place. A way is
    /// between so many times as long as the same one on a sphere of radius 1.
    pub fn radii(&self) -> [f64; 2] {
        [
            self.equator * (1.0 - self.squared),
            self.equator / (1.0 - self.squared).sqrt(),
        ]
    }

    /// More than the rounding of any distance.
    pub fn rounding(&self) -> f64 {
        self.equator * ROUNDING
    }

    /// The place with these degrees.
    pub fn locate(&self, degrees: [f64; 2]) -> SurfacePoint {
        let [(east, ahead), (up, out)] = degrees.map(|angle| angle.to_radians().sin_cos());
        let normal = self.equator / (1.0 - self.squared * up * up).sqrt();
        SurfacePoint {
            degrees,
            space: [
                normal * out * ahead,
                normal * out * east,
                normal * (1.0 - self.squared) * up,
            ],
        }
    }

    /// The directions east and north at a place, and the length of a degree in each.
    pub fn compass(&self, degrees: [f64; 2]) -> [([f64; 3], f64); 2] {
        let [(east, ahead), (up, out)] = degrees.map(|angle| angle.to_radians().sin_cos());
        let rest = 1.0 - self.squared * up * up;
        let normal = (self.equator / rest.sqrt()).to_radians();
        [
            ([-east, ahead, 0.0], normal * out),
            (
                [-up * ahead, -up * east, out],
                normal * (1.0 - self.squared) / rest,
            ),
        ]
    }

    /// On each axis, at least the length of a degree anywhere in a box.
    pub fn degree_lengths(&self, places: &Bounds) -> [f64; 2] {
        let nearest = places.min[1].max(-places.max[1]).clamp(0.0, 90.0);
        let degree = self.radii()[1].to_radians();
        [degree * nearest.to_radians().cos(), degree]
    }

    /// The distance between two places, and a bound on its error beyond the rounding. `allowed`
    /// says, for an estimate, how much error will do.
    ///
    /// A geodesic bends no more and no less than the surface, so it is between the arcs of the two
    /// [`radii`](Self::radii) over its chord. At 200 m those differ by 2e-10 m.
    #[inline]
    pub fn distance(
        &self,
        from: &SurfacePoint,
        to: &SurfacePoint,
        allowed: impl Fn(f64) -> f64,
    ) -> (f64, f64) {
        let chord = from.chord_to(to).map(|part| part / self.equator);
        let length = dot(chord, chord).sqrt();
        if length > 1.0 {
            return (self.exactly(from, to), 0.0);
        }
        let [longest, shortest] = self.radii().map(|radius| {
            let sine = length * self.equator / (2.0 * radius);
            let square = sine * sine;
            2.0 * radius
                * if sine < SMALL_SINE {
                    sine * (1.0 + square / 6.0 + square * square * 0.075)
                } else {
                    sine.asin()
                }
        });
        let estimate = shortest.midpoint(longest);
        let error = (longest - shortest).abs() / 2.0;
        if error <= self.rounding() || error <= allowed(estimate) {
            (estimate, error)
        } else {
            (self.exactly(from, to), 0.0)
        }
    }

    fn exactly(&self, from: &SurfacePoint, to: &SurfacePoint) -> f64 {
        static GEODESIC: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);
        if self.is_sphere() {
            let [apart, together] = [-1.0, 1.0].map(|sign| {
                let sum =
                    [0, 1, 2].map(|axis| (to.space[axis] + sign * from.space[axis]) / self.equator);
                dot(sum, sum).sqrt()
            });
            return 2.0 * self.equator * apart.atan2(together);
        }
        let [from_x, from_y] = from.degrees;
        let [to_x, to_y] = to.degrees;
        GEODESIC.inverse(from_y, from_x, to_y, to_x)
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn a_chord_gives_the_geodesic_to_within_its_error() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
        let earth = Spheroid::WGS84;
        for _ in 0..20_000 {
            let from = [
                rng.random_range(-180.0..180.0),
                rng.random_range(-90.0..90.0),
            ];
            let step = 10_f64.powf(rng.random_range(-6.0..2.0));
            let [x, y]: [f64; 2] = from.map(|at| at + rng.random_range(-step..step));
            let [from, to] = [from, [x, y.clamp(-90.0, 90.0)]].map(|at| earth.locate(at));
            let (estimate, error) = earth.distance(&from, &to, |_| f64::MAX);
            assert!(
                (estimate - earth.exactly(&from, &to)).abs() <= error + earth.rounding(),
                "{from:?} {to:?}"
            );
        }
    }
}
