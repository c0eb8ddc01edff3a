//! Finds the edges that meet a box.

use std::ops::Range;

use super::edges::Segment;
use crate::geom::bounds::Bounds;
use crate::run::sort;

/// Edges that follow each other lie close together, so up to this many share a leaf.
const LEAF_EDGES: usize = 8;

/// A binary tree of boxes. The children of node `n` are `2n + 1` and `2n + 2`.
#[derive(Debug, Default)]
pub(crate) struct EdgeIndex {
    pub(crate) edges: Vec<Segment>,
    leaves: Vec<(Bounds, Range<usize>)>,
    nodes: Vec<Bounds>,
}

impl EdgeIndex {
    pub(crate) fn new(edges: Vec<Segment>) -> Self {
        let mut leaves = Vec::new();
        let mut start = 0;
        for run in edges
            .chunk_by(|a, b| a.to == b.from)
            .flat_map(|path| path.chunks(LEAF_EDGES))
        {
            let bounds = run
                .iter()
                .map(Segment::bounds)
                .fold(Bounds::EMPTY, Bounds::union);
            leaves.push((bounds, start..start + run.len()));
            start += run.len();
        }
        let mut nodes = vec![Bounds::EMPTY; 2 * leaves.len().next_power_of_two()];
        build(&mut nodes, 0, &mut leaves);
        Self {
            edges,
            leaves,
            nodes,
        }
    }

    /// The box around all the edges.
    pub(crate) fn hull(&self) -> Bounds {
        self.nodes.first().copied().unwrap_or(Bounds::EMPTY)
    }

    /// Whether `test` accepts the number of any edge whose box meets this one.
    pub(crate) fn any_in(&self, bounds: &Bounds, test: &mut dyn FnMut(usize) -> bool) -> bool {
        self.any_below(0, &self.leaves, bounds, test)
    }

    fn any_below(
        &self,
        node: usize,
        leaves: &[(Bounds, Range<usize>)],
        bounds: &Bounds,
        test: &mut dyn FnMut(usize) -> bool,
    ) -> bool {
        match leaves {
            [] => false,
            _ if !self.nodes[node].meets(bounds) => false,
            [(_, edges)] => edges
                .clone()
                .any(|edge| self.edges[edge].bounds().meets(bounds) && test(edge)),
            _ => {
                let (low, high) = leaves.split_at(leaves.len() / 2);
                self.any_below(2 * node + 1, low, bounds, test)
                    || self.any_below(2 * node + 2, high, bounds, test)
            }
        }
    }
}

fn build(nodes: &mut [Bounds], node: usize, leaves: &mut [(Bounds, Range<usize>)]) {
    let bounds = leaves
        .iter()
        .map(|leaf| leaf.0)
        .fold(Bounds::EMPTY, Bounds::union);
    nodes[node] = bounds;
    if leaves.len() > 1 {
        let axis = usize::from(bounds.max[1] - bounds.min[1] > bounds.max[0] - bounds.min[0]);
        let middle = sort::halve(leaves, |leaf| leaf.0.min[axis] + leaf.0.max[axis]);
        let (low, high) = leaves.split_at_mut(middle);
        build(nodes, 2 * node + 1, low);
        build(nodes, 2 * node + 2, high);
    }
}
