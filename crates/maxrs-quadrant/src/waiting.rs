//! The queue of the search, within a fixed amount of memory.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// A cell and the shapes that matter in it.
#[derive(Debug)]
pub struct Node<C> {
    /// The positions.
    pub cell: C,
    /// The weight of the shapes that cover the cell.
    pub base: i128,
    /// A weight that no position in the cell exceeds.
    pub bound: i128,
    /// The shapes that cross the cell, ascending.
    pub crossing: Vec<u32>,
    /// For how many splits in a row hardly any of them went away: a sign of a tie.
    pub stalls: u32,
    /// The share of the cell that is left after tightening.
    pub(crate) kept: f64,
    pub(crate) depth: u32,
    pub(crate) is_tight: bool,
}

impl<C> Node<C> {
    /// A node about which nothing is known yet.
    pub(crate) fn whole(cell: C, base: i128, crossing: Vec<u32>) -> Self {
        Self { cell, base, bound: i128::MAX, crossing, stalls: 0, kept: 1.0, depth: 0, is_tight: false }
    }
}

/// The nodes that wait for their turn.
pub(crate) struct Waiting<C> {
    heap: BinaryHeap<Node<C>>,
    /// The overflow, each node with the highest bound at or below it. It is served first.
    stack: Vec<(Node<C>, i128)>,
    heap_bytes: usize,
    max_heap_bytes: usize,
}

impl<C> Waiting<C> {
    pub(crate) fn new(max_heap_bytes: usize) -> Self {
        Self { heap: BinaryHeap::new(), stack: Vec::new(), heap_bytes: 0, max_heap_bytes }
    }

    pub(crate) fn bound(&self) -> i128 {
        self.heap.peek().map_or(0, |node| node.bound).max(self.stack.last().map_or(0, |&(_, bound)| bound))
    }

    pub(crate) fn extend(&mut self, nodes: impl IntoIterator<Item = Node<C>>) {
        let mut overflow = Vec::new();
        for node in nodes {
            if self.heap_bytes < self.max_heap_bytes {
                self.heap_bytes += node.bytes();
                self.heap.push(node);
            } else {
                overflow.push(node);
            }
        }
        overflow.sort();
        for node in overflow {
            let bound = self.stack.last().map_or(0, |&(_, bound)| bound).max(node.bound);
            self.stack.push((node, bound));
        }
    }

    /// Up to `count` nodes with a bound above `to_beat`, and fewer if they are large.
    pub(crate) fn take(&mut self, count: usize, to_beat: i128) -> Vec<Node<C>> {
        let (mut round, mut bytes) = (Vec::new(), 0);
        while round.len() < count && bytes <= self.max_heap_bytes / 64 && self.bound() > to_beat {
            let from_stack = self.stack.pop().map(|(node, _)| node);
            let node = from_stack.or_else(|| self.heap.pop().inspect(|node| self.heap_bytes -= node.bytes()));
            if let Some(node) = node.filter(|node| node.bound > to_beat) {
                bytes += node.bytes();
                round.push(node);
            }
        }
        round
    }
}

impl<C> Node<C> {
    /// A copy with another kind of cell.
    pub(crate) fn with_cell<O>(&self, cell: O) -> Node<O> {
        let Self { base, bound, stalls, kept, depth, is_tight, .. } = *self;
        Node { cell, base, bound, crossing: self.crossing.clone(), stalls, kept, depth, is_tight }
    }

    fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.crossing[..])
    }
}

/// The highest bound comes first. Among ties the deepest does, which gets to an answer soonest.
impl<C> Ord for Node<C> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.bound, self.depth).cmp(&(other.bound, other.depth))
    }
}

impl<C> PartialOrd for Node<C> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<C> PartialEq for Node<C> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<C> Eq for Node<C> {}

#[cfg(test)]
mod tests {
    use super::*;

    fn node(bound: i128) -> Node<()> {
        Node { cell: (), base: 0, bound, crossing: vec![0; 100], stalls: 0, kept: 1.0, depth: 0, is_tight: false }
    }

    #[test]
    fn past_its_memory_the_newest_nodes_come_first_and_none_is_lost() {
        let mut waiting = Waiting::new(2 * node(0).bytes());
        waiting.extend([5, 9, 3, 7].map(node));
        waiting.extend([1, 4].map(node));
        let mut taken = Vec::new();
        while let Some(node) = waiting.take(1, 1).pop() {
            taken.push((node.bound, waiting.bound()));
        }
        assert_eq!(taken, [(4, 9), (7, 9), (3, 9), (9, 5), (5, 0)]);
    }
}
