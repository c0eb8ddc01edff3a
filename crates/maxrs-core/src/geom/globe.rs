//! The surface on which coordinates are degrees.

use crate::geom::spheroid::Spheroid;

/// A sphere or the WGS 84 ellipsoid, on which x is longitude and y is latitude, in degrees. Lengths
/// are in the unit of its radius.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(from = "StoredGlobe", into = "StoredGlobe")
)]
pub struct Globe {
    radius: f64,
    is_wgs84: bool,
}

impl Globe {
    /// A sphere with the Earth's mean radius, 6,371,008.8 metres. Its distances differ from those
    /// on the ellipsoid by up to 0.6%.
    pub const EARTH: Self = Self::with_radius(6_371_008.8);

    /// The ellipsoid of GPS, with lengths in metres along its geodesics. Only circles take it.
    pub const WGS84: Self = Self {
        is_wgs84: true,
        ..Self::EARTH
    };

    /// Another sphere, or the Earth in another unit. The radius is checked when a query runs.
    pub const fn with_radius(radius: f64) -> Self {
        Self {
            radius,
            is_wgs84: false,
        }
    }

    /// The sphere's radius, or the ellipsoid's mean radius.
    pub const fn radius(&self) -> f64 {
        self.radius
    }

    /// The length of the shortest way between two places.
    ///
    /// ```
    /// # use maxrs_core::Globe;
    /// let to_pole = Globe::WGS84.distance([0.0, 0.0], [0.0, 90.0]);
    /// assert_eq!(to_pole.round(), 10_001_966.0);
    /// ```
    pub fn distance(&self, from: [f64; 2], to: [f64; 2]) -> f64 {
        let spheroid = Spheroid::from(*self);
        spheroid
            .distance(&spheroid.locate(from), &spheroid.locate(to), |_| 0.0)
            .0
    }
}

impl Default for Globe {
    fn default() -> Self {
        Self::EARTH
    }
}

impl From<Globe> for Spheroid {
    fn from(globe: Globe) -> Self {
        if globe.is_wgs84 {
            Self::WGS84
        } else {
            Self::sphere(globe.radius)
        }
    }
}

/// Results hold a globe and have no version, so its form cannot gain a field. The ellipsoid is
/// written as minus its equatorial radius, which no valid sphere has.
#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(rename = "Globe")]
struct StoredGlobe {
    radius: f64,
}

#[cfg(feature = "serde")]
impl From<Globe> for StoredGlobe {
    fn from(globe: Globe) -> Self {
        Self {
            radius: if globe.is_wgs84 {
                -Spheroid::WGS84.equator
            } else {
                globe.radius
            },
        }
    }
}

#[cfg(feature = "serde")]
impl From<StoredGlobe> for Globe {
    fn from(StoredGlobe { radius }: StoredGlobe) -> Self {
        if radius == -Spheroid::WGS84.equator {
            Self::WGS84
        } else {
            Self::with_radius(radius)
        }
    }
}

/// The sine of an angle within a quarter turn of zero, in radians, to within 8u of itself.
///
/// Unlike the library's, it has no branch, and so vectorises. The first term that the series leaves
/// out is below `(π/2)^22 / 23! < 1e-18` of the first.
#[inline(always)]
pub fn sine(radians: f64) -> f64 {
    const TERMS: [f64; 11] = {
        let mut terms = [1.0; 11];
        let mut at = 1;
        while at < terms.len() {
            terms[at] = -terms[at - 1] / (2 * at * (2 * at + 1)) as f64;
            at += 1;
        }
        terms
    };
    let square = radians * radians;
    radians
        * TERMS[..10]
            .iter()
            .rfold(TERMS[10], |sum, term| sum * square + term)
}

/// The length of a parallel as a share of the equator's, from its distance to the pole.
#[inline]
pub fn parallel_length(to_pole: f64) -> f64 {
    sine(to_pole.clamp(0.0, 90.0).to_radians())
}
