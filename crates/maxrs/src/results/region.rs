//! Where a new site may go.

use std::sync::Arc;

use maxrs_core::{Coordinate, Error, MAX_COORDINATE, Weight, exact_length, resized};
use maxrs_solve::{Edge, OptimalRegion, SiteSolution};

use crate::results::placement::Placement;
use crate::results::shapes::Shape;
use crate::results::shapes::sealed::Sealed;

/// All the places where a new site wins a result's clients: the part of the allowed centres that is
/// in all their nearest-location circles. It is convex, except on the globe or in an area.
///
/// From [`deepest_in_boxes`](crate::deepest_in_boxes) and
/// [`deepest_in_discs`](crate::deepest_in_discs), the clients are the caller's boxes or discs.
///
/// ```
/// let best = maxrs::max_brnn(&[[0, 0], [4, 0]], &[[-3, 0], [7, 0]])?;
/// let lens = best.shape();
/// assert!(lens.contains([2, 2]) && !lens.contains([1, 0]));
/// assert_eq!(lens.edges().map(|arcs| arcs.len()), Some(2));
/// # Ok::<(), maxrs::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Region<const D: usize = 2> {
    pub(crate) center: [f64; D],
    pub(crate) optimal_region: Arc<dyn OptimalRegion>,
}

impl<const D: usize> Region<D> {
    /// Whether a site at this position wins all the result's clients, as exactly as the query
    /// counts.
    pub fn contains(&self, position: [impl Coordinate; D]) -> bool {
        let position = position.map(exact_length);
        position.iter().all(|at| at.rounded.abs() <= MAX_COORDINATE)
            && self.optimal_region.contains(resized(position, 0.0.into()))
    }

    /// The region before the allowed areas and discs cut it, for callers who clip it themselves.
    pub fn uncut(&self) -> Self {
        let optimal_region = self
            .optimal_region
            .uncut()
            .unwrap_or_else(|| self.optimal_region.clone());
        Self {
            optimal_region,
            ..*self
        }
    }

    /// The clients whose circles bound the region, ascending. A few whose circles pass close by may
    /// be among them; the others make no difference to it.
    pub fn bounding_clients(&self) -> Vec<usize> {
        self.optimal_region.bounding_clients()
    }
}

impl Region {
    /// The boundary, anticlockwise and rounded: arcs for L2, with lines where the allowed box cuts
    /// it, and lines for L1 and L∞. `None` for other metrics, on the globe, and where an allowed
    /// area cuts it or comes close.
    ///
    /// It is empty if the region is a single point, or is everything because no client can be won.
    pub fn edges(&self) -> Option<Vec<Edge>> {
        self.optimal_region.edges()
    }

    /// Points on the boundary, anticlockwise, without the first repeated at the end.
    ///
    /// Curves get about `steps` points to a full turn, from 4 to 65,536. A region that is a single
    /// point gives that point, and one that is everything gives none. On the globe, longitudes run
    /// on around the centre's, beyond ±180° if need be. Of a region that is not convex, it has what
    /// rays from the centre find.
    pub fn to_polygon(&self, steps: usize) -> Vec<[f64; 2]> {
        self.optimal_region
            .polygon(steps.clamp(4, 1 << 16), self.center[0])
    }
}

/// Regions are equal if they have the same centre and the same bounding clients.
impl<const D: usize> PartialEq for Region<D> {
    fn eq(&self, other: &Self) -> bool {
        self.center == other.center && self.bounding_clients() == other.bounding_clients()
    }
}

impl<const D: usize> Sealed for Region<D> {}

impl<const D: usize> Shape for Region<D> {
    type Position = [f64; D];

    fn center(&self) -> [f64; D] {
        self.center
    }
}

/// A result in the caller's types.
pub(crate) fn placement<W: Weight, const D: usize>(
    (solution, optimal_region): SiteSolution,
) -> Result<Placement<W, Region<D>>, Error> {
    let center = resized(solution.capture.center, 0.0);
    Placement::new(
        Region {
            center,
            optimal_region,
        },
        solution,
    )
}
