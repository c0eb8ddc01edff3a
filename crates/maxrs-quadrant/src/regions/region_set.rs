//! The geometry of numbered regions, one for each point.

use std::any::Any;

use maxrs_core::DoubleDouble;

use crate::bounds::quadric::{BATCH, Quadrics};
use crate::geometry::cell::{Cell, View};
use crate::geometry::certified::COINCIDENT;
use crate::geometry::position::ExactPosition;
use crate::geometry::relation::{CellTest, EdgePair, GroupRelation};
use crate::regions::pencils::Pencils;
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;

/// A half-space that holds a region's part of a cell, as `(at_middle, slopes)` in radii.
///
/// With the cell scaled to run from -1 to 1, each position `t` in the region has
/// `at_middle + slopes · t ≤ 0`. That holds with at least 16u to spare, once each slope is
/// corrected by at most 110u of itself. Users must allow for that correction.
pub type Tangent<const D: usize> = (f64, [f64; D]);

/// The geometry that a window must give: for each of some numbered points, the centres that capture
/// it. They need not be convex.
///
/// The search is compiled once and calls these through a trait object. The methods that it calls
/// most take groups of regions, so their loops are still compiled for each kind.
pub trait RegionGeometry<const D: usize>: Any + Send + Sync {
    /// How a group of at most 64 regions lies to the cell, whose middle is the probe.
    fn relate(&self, view: &View<D>, group: &[u32]) -> GroupRelation;

    /// Keeps those of `regions` that hold a position, as the result reports it.
    fn retain_holding(&self, position: &ExactPosition<D>, regions: &mut Vec<u32>);

    /// A copy of these regions, numbered anew in this order.
    fn select(&self, regions: &[u32]) -> Box<dyn RegionSet<D>>;

    /// How far a position lies outside a region, roughly as a length, and the gradient of that.
    fn signed_distance(&self, region: u32, position: [DoubleDouble; D]) -> (f64, [f64; D]);

    /// A region's radius, in the units of [`RegionSet::extent`].
    fn radius(&self, region: u32) -> f64;
}

/// The tuning that a window may add: sharper bounds, better splits and steps for ties.
///
/// Every method has a sound default. With those alone a search is slower, and ends its ties only if
/// the geometry has a certified slack.
pub trait RegionSet<const D: usize>: RegionGeometry<D> {
    /// How the edges of two regions that cross a cell lie to each other there.
    fn edge_pair(&self, _cell: &Cell<D>, _a: u32, _b: u32) -> EdgePair {
        EdgePair::Unknown
    }

    /// Half the cell's extent, in units that are alike on all axes.
    fn extent(&self, view: &View<D>) -> [f64; D] {
        view.half
    }

    /// How much moving across the cell along each axis can matter to a region that crosses it.
    fn variation(&self, _region: u32, view: &View<D>) -> [f64; D] {
        self.extent(view)
    }

    /// Writes each region's tangent, unless the cell is too large or too small beside the region
    /// `sample` for that to tell much. Returns whether it did.
    fn tangents(
        &self,
        _view: &View<D>,
        _sample: u32,
        _regions: &[u32],
        _tangents: &mut [Tangent<D>],
    ) -> bool {
        false
    }

    /// The same for each region's quadric.
    fn quadrics(
        &self,
        _view: &View<D>,
        _sample: u32,
        _regions: &[u32],
        _quadrics: &mut Quadrics<D>,
    ) -> bool {
        false
    }

    /// The regions as pencils, if each was made to pass through a site.
    fn pencils(&self) -> Option<&dyn Pencils<D>> {
        None
    }

    /// What trying to part two regions takes from the budget for ties, if it costs so much that a
    /// node's own price does not cover it.
    fn pair_steps(&self) -> usize {
        0
    }

    /// Whether two regions surely have no position in common.
    fn are_disjoint(&self, _a: u32, _b: u32) -> bool {
        false
    }

    /// Lowers the node's bound by what is special to these regions. It offers no position for a
    /// node without stalls.
    fn bound(&self, _weights: &[i128], _node: &mut Node<Cell<D>>, _best: &mut Incumbent<'_, D>) {}

    /// Decides a tie that splitting would never resolve, by offering positions and lowering the
    /// bound. `is_last` says that the cell cannot be split. In any other cell, it offers no
    /// position for a node without stalls.
    fn settle(
        &self,
        _weights: &[i128],
        _node: &mut Node<Cell<D>>,
        _is_last: bool,
        _best: &mut Incumbent<'_, D>,
    ) {
    }

    /// A box outside which none of the regions reaches, if one is known.
    fn hull(&self, _regions: &[u32], _view: &View<D>) -> Option<Cell<D>> {
        None
    }
}

/// The quadrics of regions that are known only by their tangents.
pub fn flat_quadrics<const D: usize>(
    set: &impl RegionSet<D>,
    view: &View<D>,
    sample: u32,
    regions: &[u32],
    quadrics: &mut Quadrics<D>,
) -> bool {
    let mut tangents = [(0.0, [0.0; D]); BATCH];
    let is_known = set.tangents(view, sample, regions, &mut tangents);
    for (at, &(at_middle, slopes)) in tangents.iter().enumerate().take(regions.len()) {
        quadrics.set(at, at_middle, slopes, [0.0; D]);
    }
    is_known
}

/// The pair of two regions whose signed distances are convex functions of the position.
///
/// A convex function is greatest at a corner. The sum of the two is convex, and so is their
/// difference if the first is linear. It is so, to within `2^D` times the allowance, if its value
/// at the middle is the mean of those at the corners.
pub fn convex_edge_pair<const D: usize>(
    set: &impl RegionSet<D>,
    cell: &Cell<D>,
    [a, b]: [u32; 2],
) -> EdgePair {
    let value = |region, at| set.signed_distance(region, at).0 / set.radius(a);
    let is_flat = || {
        let mean = cell.corners().map(|at| value(a, at)).sum::<f64>() / f64::from(1 << D);
        mean - value(a, cell.view().middle) <= COINCIDENT
    };
    if cell
        .corners()
        .all(|at| value(a, at) + value(b, at) <= COINCIDENT)
    {
        EdgePair::Complements
    } else if cell
        .corners()
        .all(|at| value(b, at) - value(a, at) <= COINCIDENT)
        && is_flat()
    {
        EdgePair::Implies
    } else {
        EdgePair::Unknown
    }
}

/// The test of a set's regions against one cell, whose middle is the probe.
pub(crate) struct RegionTest<'a, const D: usize>(
    pub(crate) &'a dyn RegionSet<D>,
    pub(crate) View<D>,
);

impl<const D: usize> CellTest for RegionTest<'_, D> {
    fn relate(&self, group: &[u32]) -> GroupRelation {
        self.0.relate(&self.1, group)
    }
}
