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
    /// The Minkowski distance of order `p`, at least 1. Orders 1, 2 and infinity are
    /// the variants above.
    Lp(f64),
}
