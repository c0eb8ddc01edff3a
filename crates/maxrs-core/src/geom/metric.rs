//! Ways to measure distance.

/// A way to measure distance in the plane or in space.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Metric {
    /// The sum of the differences: distance on a street grid. Its circle is a diamond.
    L1,
    /// The straight line.
    #[default]
    L2,
    /// The greatest difference. Its circle is a square.
    LInf,
    /// The Minkowski distance of order `p`, at least 1. Orders 1, 2 and infinity are the variants
    /// above.
    Lp(f64),
}

/// A sphere on which x is longitude and y is latitude, in degrees. Lengths are in the unit of its
/// radius.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Globe {
    radius: f64,
}

impl Globe {
    /// The Earth's mean radius, 6,371,008.8 metres.
    pub const EARTH: Self = Self::with_radius(6_371_008.8);

    /// Another sphere, or the Earth in another unit. The radius is checked when a query runs.
    pub const fn with_radius(radius: f64) -> Self {
        Self { radius }
    }

    /// The sphere's radius.
    pub const fn radius(&self) -> f64 {
        self.radius
    }
}

impl Default for Globe {
    fn default() -> Self {
        Self::EARTH
    }
}
