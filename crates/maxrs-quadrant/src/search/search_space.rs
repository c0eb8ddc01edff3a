//! What the search needs to know about the regions and the positions.

use crate::geometry::cell::Cell;
use crate::geometry::position::ExactPosition;
use crate::geometry::relation::CellTest;
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;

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

    /// The regions that hold a position, ascending. They include all that the search counted there.
    fn holding(&self, position: &ExactPosition<D>) -> Vec<u32>;

    /// A position in `within` near `position` that lies as deep inside all of `regions` as is
    /// practical.
    fn deepest_inside(
        &self,
        regions: &[u32],
        position: &ExactPosition<D>,
        within: &Cell<D>,
    ) -> ExactPosition<D>;

    /// A float position well inside the regions of positive weight that hold `position`, if there
    /// is one, and otherwise `position` itself; and the regions that hold it.
    ///
    /// The caller gets a float, so a float is what must hold the regions.
    fn recentered(
        &self,
        position: ExactPosition<D>,
        within: &Cell<D>,
    ) -> (ExactPosition<D>, Vec<u32>) {
        let held = self.holding(&position);
        debug_assert!(held.is_sorted());
        let mut needed = held.clone();
        needed.retain(|&region| self.weights()[region as usize] > 0);
        for candidate in [&self.deepest_inside(&needed, &position, within), &position] {
            let rounded =
                candidate.with_position(within.clamp(candidate.rounded().map(Into::into)));
            let held = self.holding(&rounded);
            let mut ascending = held.iter();
            if needed
                .iter()
                .all(|region| ascending.any(|other| other == region))
            {
                return (rounded, held);
            }
        }
        (position, held)
    }
}
