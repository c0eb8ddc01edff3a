//! The choice of method.

/// How a query is solved. Every algorithm finds the same weight; among ties they may pick differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest method for the query.
    #[default]
    Auto,
    /// For upright rectangles: one plane sweep over all the points, on one thread, with nothing discarded first.
    PlaneSweep,
    /// For a new site: the quadrant search on all the nearest-location circles.
    MaxFirst,
    /// For a new site: the points where circles cross, most overlapped circle first. It takes time
    /// quadratic in the number of clients per site, and neither a box nor the globe.
    MaxOverlap,
}
