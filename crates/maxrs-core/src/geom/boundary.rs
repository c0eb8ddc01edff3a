//! The rule for edges.

/// Whether a point exactly on a shape's edge counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Boundary {
    /// A point on the edge counts.
    Closed,
    /// A point on the edge does not count.
    Open,
}
