//! What the search needs to know about the thing being placed.

use maxrs_core::Bounds;
use maxrs_grid::Extent;

use crate::geometry::cell::Cell;
use crate::search::search_space::SearchSpace;

/// The thing being placed. Its [`Extent`] describes its projection on the first two axes.
pub(crate) trait Window<const D: usize>: Extent + Send {
    /// For each of some points, the placements that capture it.
    type Space: SearchSpace<D>;

    /// The region of each point, with the point's weight.
    fn space(&self, positions: Vec<[f64; D]>, weights: Vec<i128>) -> Self::Space;

    /// If it is a circle on the globe, more than the radius that any count uses, in degrees.
    fn cap_radius(&self) -> Option<f64> {
        None
    }

    /// Allowed centres that include a best one, for points in `extent`.
    fn centers(&self, extent: &Bounds<D>, within: Option<Cell<D>>) -> Cell<D> {
        // From any other centre the window captures nothing.
        within.unwrap_or_else(|| {
            let [width, height] = self.reach(&Cell::from(*extent).flat_bounds());
            Cell::around(extent, width.max(height))
        })
    }
}
