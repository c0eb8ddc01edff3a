//! What the search needs to know about the regions and the positions.

use maxrs_core::{AllowedArea, AllowedPart, Bounds, resized};

use crate::geometry::cell::Cell;
use crate::geometry::position::ExactPosition;
use crate::geometry::relation::{CellTest, EdgePair};
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;

/// If the deepest is not allowed, so many positions between it and the one found are tried.
const RETREATS: i32 = 12;
/// And so many of the allowed floats around the one found.
const NUDGES: usize = 8;

/// Numbered, weighted regions, and a way to cut up the positions among which to find the deepest.
pub(crate) trait SearchSpace<const D: usize>: Sync {
    /// A set of positions.
    type Cell: From<Cell<D>> + Clone + Send + Sync;

    /// Each region's weight, which is not negative.
    fn weights(&self) -> &[i128];

    /// One position of the cell if any is known, as its probe, and a test for each region.
    fn relation(&self, cell: &Self::Cell) -> (Option<ExactPosition<D>>, impl CellTest);

    /// Works harder on a node that may still win. It may lower the node's bound, shrink its cell
    /// and offer positions. A bound of zero closes the node.
    fn tighten(&self, node: &mut Node<Self::Cell>, best: &mut Incumbent<'_, D>);

    /// Adds cells that together hold the node's positions.
    fn split(&self, node: &Node<Self::Cell>, parts: &mut Vec<Self::Cell>);

    /// Roughly, a cell's size as a share of a region's.
    fn share(&self, cell: &Self::Cell, region: u32) -> f64;

    /// A box around a cell's centres, on the first two axes.
    fn centers(&self, cell: &Self::Cell) -> Bounds;

    /// A cell of one position, with its centre at a point of that box.
    fn at(&self, cell: &Self::Cell, center: [f64; 2]) -> Self::Cell;

    /// May drop the positions of a node that are not in its allowed part, and the regions that hold
    /// only such.
    fn shrink(&self, _node: &mut Node<Self::Cell>, _part: &AllowedPart) {}

    /// Whether a position is only a centre, so that every region in the plane is convex.
    fn only_moves(&self) -> bool {
        false
    }

    /// How the edges of two regions that cross a cell lie to each other there.
    fn edge_pair(&self, _cell: &Self::Cell, _a: u32, _b: u32) -> EdgePair {
        EdgePair::Unknown
    }

    /// The regions that hold a position, ascending. They include all that the search counted there.
    fn holding(&self, position: &ExactPosition<D>) -> Vec<u32>;

    /// A position in `within` near `position` that lies as deep in all of `regions` as practical.
    fn deepest_inside(
        &self,
        regions: &[u32],
        position: &ExactPosition<D>,
        within: &Cell<D>,
    ) -> ExactPosition<D>;

    /// A float position well inside the regions of positive weight that hold `position`, if there
    /// is one, and otherwise `position` itself; and the regions that hold it.
    ///
    /// The caller gets a float, so the regions must hold that float and the area must allow it.
    fn recentered(
        &self,
        position: ExactPosition<D>,
        within: &Cell<D>,
        area: Option<&AllowedArea>,
    ) -> (ExactPosition<D>, Vec<u32>) {
        let held = self.holding(&position);
        debug_assert!(held.is_sorted());
        let mut needed = held.clone();
        needed.retain(|&region| self.weights()[region as usize] > 0);
        let deepest = self.deepest_inside(&needed, &position, within);
        let rounded = |pose: &ExactPosition<D>, center: [f64; D]| {
            pose.with_position(within.clamp(center.map(Into::into)))
        };
        let [from, to] = [position.rounded(), deepest.rounded()];
        let mut tried = vec![rounded(&deepest, to), rounded(&position, from)];
        let mut last_resort = None;
        if let Some(area) = area {
            let retreats = (1..=RETREATS).map(|step| {
                std::array::from_fn(|axis| {
                    from[axis] + (to[axis] - from[axis]) * 0.5_f64.powi(step)
                })
            });
            let nudges = area
                .floats_near(resized(from, 0.0))
                .take(NUDGES)
                .map(|flat| resized(flat, from[D - 1]));
            let is_allowed = |pose: &ExactPosition<D>| area.allows(resized(pose.rounded(), 0.0));
            let nudges = Vec::from_iter(
                nudges
                    .map(|center| rounded(&position, center))
                    .filter(is_allowed),
            );
            last_resort = nudges.first().cloned();
            tried.splice(1.., retreats.map(|center| rounded(&position, center)));
            tried.retain(is_allowed);
            tried.extend(nudges);
        }
        for candidate in tried {
            let held = self.holding(&candidate);
            let mut ascending = held.iter();
            if needed
                .iter()
                .all(|region| ascending.any(|other| other == region))
            {
                return (candidate, held);
            }
        }
        (last_resort.unwrap_or(position), held)
    }
}
