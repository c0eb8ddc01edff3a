//! What the search needs to know about the regions and the positions.

use maxrs_core::{AllowedPart, Bounds};

use crate::geometry::cell::Cell;
use crate::geometry::position::ExactPosition;
use crate::geometry::relation::CellTest;
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;

/// Steers: a cell that tightening has cut to this share is only tested again, and not split.
const SHRUNK: f64 = 0.4;

/// Numbered, weighted regions, and a way to cut up the positions among which to find the deepest.
pub trait SearchSpace<const D: usize>: Sync {
    /// A set of positions.
    type Cell: From<Cell<D>> + Clone + Send + Sync;

    /// Each region's weight, which is not negative.
    fn weights(&self) -> &[i128];

    /// One position of the cell if any is known, as its probe, and a test for each region.
    fn relation(&self, cell: &Self::Cell) -> (Option<ExactPosition<D>>, impl CellTest);

    /// Works harder on a node under the sum of the weights. It may lower the node's bound, shrink
    /// its cell and offer positions. A bound of zero closes the node.
    fn tighten(&self, node: &mut Node<Self::Cell>, best: &mut Incumbent<'_, D>);

    /// Adds cells that together hold the node's positions.
    fn split(&self, node: &Node<Self::Cell>, parts: &mut Vec<Self::Cell>);

    /// Gives a node its parts, unless it has some. A cell that cannot be split gets none.
    fn divide(&self, node: &mut Node<Self::Cell>) {
        if node.parts.is_empty() {
            let mut cells = Vec::with_capacity(1 << D);
            if node.kept <= SHRUNK {
                cells.push(node.cell.clone());
            } else {
                self.split(node, &mut cells);
            }
            node.parts = cells.into_iter().map(|it| (it, node.bound)).collect();
        }
    }

    /// Roughly, a cell's size as a share of a region's.
    fn share(&self, cell: &Self::Cell, region: u32) -> f64;

    /// A box around a cell's centres, on the first two axes.
    fn centers(&self, cell: &Self::Cell) -> Bounds;

    /// A cell of one position, with its centre at a point of that box.
    fn at(&self, cell: &Self::Cell, center: [f64; 2]) -> Self::Cell;

    /// May drop the positions of a node that are not in its allowed part, and the regions that hold
    /// only such.
    fn shrink(&self, _node: &mut Node<Self::Cell>, _part: &AllowedPart) {}

    /// The regions that hold a position, ascending. They include all that the search counted there.
    fn holding(&self, position: &ExactPosition<D>) -> Vec<u32>;
}
