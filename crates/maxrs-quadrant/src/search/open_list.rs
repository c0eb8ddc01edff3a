//! The queue of a best-first search, within a fixed amount of memory.

use std::collections::BinaryHeap;

use crate::search::score::{Memo, Open};

/// The heap may take this many bytes for each region, or [`MIN_MEMORY`]. With more, the search
/// stays best-first for longer and so visits fewer nodes.
const MEMORY_PER_REGION: usize = 48;

/// What the heap may take in any case, so that small inputs next to never go depth-first.
const MIN_MEMORY: usize = 16 << 20;

/// A round ends once its nodes take the heap's memory over this. Their children are all alive at
/// once, so a larger round would overshoot the limit by more.
const ROUND_DIVISOR: usize = 64;

/// What a node is taken to need apart from its lists. Its true size depends on the width of
/// `usize`, and the order of the search must not.
const NODE_BYTES: usize = 192;

/// Likewise for a part: a cell with its bound.
const PART_BYTES: usize = 64;

/// A node that knows its memory.
pub(crate) trait HeapSize: Ord {
    fn bytes(&self) -> usize;
}

impl<C, M: Memo> HeapSize for Open<C, M> {
    fn bytes(&self) -> usize {
        let lists = size_of_val(&self.node.crossing[..]) + PART_BYTES * self.node.parts.len();
        NODE_BYTES + M::BYTES + lists
    }
}

/// The nodes that wait for their turn, greatest first. Past its memory it is a stack, and the
/// search depth-first.
pub(crate) struct OpenList<N> {
    /// Nodes are large, so boxes make both the sifting and its code shorter.
    heap: BinaryHeap<Box<N>>,
    /// The overflow, each node with the place of the greatest at or below it. It is served first.
    stack: Vec<(N, usize)>,
    heap_bytes: usize,
    max_heap_bytes: usize,
}

impl<N: HeapSize> OpenList<N> {
    pub(crate) fn for_regions(count: usize) -> Self {
        let max_heap_bytes = count.saturating_mul(MEMORY_PER_REGION).max(MIN_MEMORY);
        Self {
            heap: BinaryHeap::new(),
            stack: Vec::new(),
            heap_bytes: 0,
            max_heap_bytes,
        }
    }

    pub(crate) fn greatest(&self) -> Option<&N> {
        self.heap.peek().map(Box::as_ref).max(
            self.stack
                .last()
                .map(|&(_, greatest)| &self.stack[greatest].0),
        )
    }

    pub(crate) fn extend(&mut self, nodes: Vec<N>) {
        let mut overflow: Vec<N> = Vec::new();
        for node in nodes {
            if self.heap_bytes < self.max_heap_bytes {
                self.heap_bytes += node.bytes();
                self.heap.push(Box::new(node));
            } else {
                // These are the few children of one node, for which inserting in order is as fast
                // as a sort.
                overflow.insert(overflow.partition_point(|other| *other <= node), node);
            }
        }
        for node in overflow {
            let below = self
                .stack
                .last()
                .map(|&(_, greatest)| greatest)
                .filter(|&at| self.stack[at].0 > node);
            self.stack.push((node, below.unwrap_or(self.stack.len())));
        }
    }

    /// Removes up to `count` nodes that may win, and fewer if they are large. `may_win` must accept
    /// every node that is greater than one it accepts.
    pub(crate) fn take(&mut self, count: usize, may_win: impl Fn(&N) -> bool) -> Vec<N> {
        let mut round = Vec::new();
        let mut bytes = 0;
        while round.len() < count
            && bytes <= self.max_heap_bytes / ROUND_DIVISOR
            && self.greatest().is_some_and(&may_win)
        {
            let from_stack = self.stack.pop().map(|(node, _)| node);
            let node = from_stack.or_else(|| {
                self.heap
                    .pop()
                    .inspect(|node| self.heap_bytes -= node.bytes())
                    .map(|node| *node)
            });
            if let Some(node) = node.filter(&may_win) {
                bytes += node.bytes();
                round.push(node);
            }
        }
        round
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl HeapSize for u8 {
        fn bytes(&self) -> usize {
            MIN_MEMORY / 2
        }
    }

    #[test]
    fn past_its_memory_the_newest_nodes_come_first_and_none_is_lost() {
        let mut open_list = OpenList::for_regions(0);
        open_list.extend(vec![5_u8, 6, 3, 7]);
        open_list.extend(vec![1, 4]);
        let mut taken = Vec::new();
        while let Some(node) = open_list.take(1, |&node| node > 1).pop() {
            taken.push((node, open_list.greatest().copied()));
        }
        assert_eq!(
            taken,
            [
                (4, Some(7)),
                (7, Some(6)),
                (3, Some(6)),
                (6, Some(5)),
                (5, None)
            ]
        );
    }
}
