//! What the search needs to know about its shapes.

use crate::{Cell, Incumbent, Node, ExactPosition};

/// How a shape lies to a cell. Where rounding leaves doubt, it touches and does not cover.
#[derive(Clone, Copy, Debug)]
pub struct CellRelation {
    /// Whether it may hold some position in the cell.
    pub touches: bool,
    /// Whether it surely holds all of them.
    pub covers: bool,
    /// Whether it surely holds the cell's probe.
    pub holds_probe: bool,
}

/// Numbered, weighted shapes, and a way to cut up the positions among which to find the deepest.
pub trait SearchSpace<const D: usize>: Sync {
    /// A set of positions.
    type Cell: From<Cell<D>> + Clone + Send + Sync;

    /// Each shape's weight, which is not negative.
    fn weights(&self) -> &[i128];

    /// One position of the cell if any is known, and a test for each shape.
    fn relation(&self, cell: &Self::Cell) -> (Option<ExactPosition<D>>, impl Fn(u32) -> CellRelation);

    /// Works harder on a node that may still win. It may lower the node's bound, shrink its cell
    /// and offer positions. A bound of zero closes the node.
    fn tighten(&self, node: &mut Node<Self::Cell>, best: &mut Incumbent<'_, D>);

    /// Adds cells that together hold the node's positions.
    fn split(&self, node: &Node<Self::Cell>, parts: &mut Vec<Self::Cell>);

    /// Roughly, a cell's size as a share of a shape's.
    fn share(&self, cell: &Self::Cell, shape: u32) -> f64;

    /// The shapes that hold a position, ascending. They include all that the search counted there.
    fn holding(&self, position: &ExactPosition<D>) -> Vec<u32>;

    /// A position in `within` near `position` that lies as deep inside all of `shapes` as is practical.
    fn recenter(&self, shapes: &[u32], position: &ExactPosition<D>, within: &Cell<D>) -> ExactPosition<D>;

    /// That position and `position`, rounded. The caller gets a float, so a float is what must hold the shapes.
    fn float_centers(&self, shapes: &[u32], position: &ExactPosition<D>, within: &Cell<D>) -> [ExactPosition<D>; 2] {
        [&self.recenter(shapes, position, within), position]
            .map(|position| position.with_position(within.clamp(position.rounded().map(Into::into))))
    }
}
