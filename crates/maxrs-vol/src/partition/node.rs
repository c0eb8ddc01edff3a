//! A node of the partition, and its bounds.

use crate::geometry::lattice_box::LatticeBox;
use crate::geometry::lattice_int::LatticeInt;
use crate::scan::Peak;

/// Starting a sweep costs about as much as this many squares. Without it, updates would sweep tiny
/// leaves far more often than they pay for.
const SWEEP_OVERHEAD: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct PartitionNode<T> {
    /// The weight of the squares that hold this cell and not its parent's.
    pub(super) full_cover: T,
    /// The lower bound and where it is attained. Both bounds count only crossing squares.
    pub(super) lower: Peak<T>,
    pub(super) upper: T,
    /// How many squares cross the cell, and how many did when the node was built.
    pub(super) load: usize,
    pub(super) first_load: usize,
    /// How many updates have crossed the cell since.
    pub(super) updates: usize,
    /// How many squares it may sweep to tighten its bounds.
    pub(super) credit: usize,
    /// What it costs to sweep the leaf with the highest upper bound.
    pub(super) price: usize,
    /// How many pieces its leaves store.
    pub(super) pieces: usize,
    /// How many leaves of this size a square would cross, as far as the way down tells.
    pub(super) copies: f32,
    pub(super) content: NodeContent<T>,
}

#[derive(Clone, Debug)]
pub(super) enum NodeContent<T> {
    /// The stored pieces, if any.
    Leaf(Vec<u32>),
    Inner {
        axis: usize,
        cut: T,
        halves: Box<[PartitionNode<T>; 2]>,
    },
}

/// A node's cell, and how deep it lies. Nodes do not store it, since the way down tells.
#[derive(Clone, Copy)]
pub(super) struct NodeCell<T> {
    pub(super) cell: LatticeBox<T>,
    pub(super) depth: u32,
}

impl<T: LatticeInt> NodeCell<T> {
    pub(super) fn root(cell: LatticeBox<T>) -> Self {
        Self { cell, depth: 0 }
    }

    #[inline]
    pub(super) fn half(&self, axis: usize, cut: T, half: usize) -> Self {
        Self {
            cell: self.cell.half(axis, cut, half),
            depth: self.depth + 1,
        }
    }
}

impl<T: LatticeInt> PartitionNode<T> {
    /// Whether its bounds are apart.
    #[inline]
    pub(super) fn has_gap(&self) -> bool {
        debug_assert!(self.lower.total <= self.upper);
        self.lower.total < self.upper
    }

    /// Takes the bounds from the halves, and the price from the leaf that it stands for.
    ///
    /// A square that crosses the cell holds a half, crosses it or misses it. So in each half the
    /// depth is its full cover plus the depth that its own bounds are about.
    pub(super) fn refresh(&mut self) {
        match &self.content {
            NodeContent::Leaf(pieces) => {
                self.price = self.load + SWEEP_OVERHEAD;
                self.pieces = pieces.len();
            }
            NodeContent::Inner { halves, .. } => {
                let first = halves[0].full_cover + halves[0].lower.total;
                let second = halves[1].full_cover + halves[1].lower.total;
                self.lower.total = first.max(second);
                self.lower.position = halves[usize::from(second > first)].lower.position;
                let top = &halves[top_half(halves)];
                self.upper = top.full_cover + top.upper;
                self.price = top.price;
                self.pieces = halves[0].pieces + halves[1].pieces;
            }
        }
    }
}

/// The half with the higher upper bound.
pub(super) fn top_half<T: LatticeInt>([first, second]: &[PartitionNode<T>; 2]) -> usize {
    usize::from(second.full_cover + second.upper > first.full_cover + first.upper)
}
