//! A whole optimal region, as results offer it.

use maxrs_core::DoubleDouble;

use crate::region::boundary::Edge;

/// The positions that win some clients.
pub trait OptimalRegion: std::fmt::Debug + Send + Sync {
    /// The same without its allowed area, if it has one.
    fn uncut(&self) -> Option<std::sync::Arc<dyn OptimalRegion>> {
        None
    }

    /// Whether a valid position is one of them. In two dimensions its z is ignored.
    fn contains(&self, position: [DoubleDouble; 3]) -> bool;

    /// Clients whose balls alone give the region, ascending.
    fn bounding_clients(&self) -> Vec<usize>;

    /// The boundary in the plane, anticlockwise, if the metric has a closed form for it.
    fn edges(&self) -> Option<Vec<Edge>>;

    /// Points of the boundary in two dimensions, anticlockwise, about `steps` to a full turn. On
    /// the globe their longitudes lie around `center_x`.
    fn polygon(&self, steps: usize, center_x: f64) -> Vec<[f64; 2]>;
}
