//! The choice of method.

/// How a query is solved. Every algorithm finds the same weight; ties may fall differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest method for the query.
    #[default]
    Auto,
    /// For upright rectangles: one plane sweep over all the points, on one thread, with nothing
    /// discarded first.
    PlaneSweep,
    /// For upright rectangles on a stream: ExactMaxRS on all the points, with none discarded.
    DistributionSweep,
    /// For a new site: the quadrant search on all the nearest-location circles.
    MaxFirst,
    /// For a new site: the points where circles cross, most overlapped circle first. It takes time
    /// quadratic in the number of clients per site, and neither a box nor the globe.
    MaxOverlap,
    /// For a new site in L1 or L∞ in the plane, and for a `LocationIndex`: a
    /// sweep over all the clients that an R*-tree retrieves for the box.
    RTree,
    /// Likewise: a partition of the plane that stores the pieces of the clients' buffers. They can
    /// be quadratic in number, and more than 50 million are refused.
    OlTree,
    /// Likewise: the partition without its pieces. It is what the live indexes use by default.
    VolTree,
}
