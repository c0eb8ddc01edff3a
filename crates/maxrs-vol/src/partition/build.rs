//! Bulk loading: halve each cell at the median edge inside it, and sweep the leaves.

use maxrs_core::Control;
use maxrs_core::parallel::{self, SHARE_FROM};

use super::node::{NodeCell, NodeContent, PartitionNode};
use crate::geometry::lattice_box::LatticeBox;
use crate::geometry::lattice_int::LatticeInt;
use crate::rules::PartitionTuning;
use crate::scan::{Peak, deepest_in};
use crate::squares::{Squares, filtered};

/// Median cuts need about 31 levels on each axis for a billion squares. The limit only keeps the
/// stack small where samples mislead, at the price of larger leaves.
const MAX_DEPTH: u32 = 96;

/// A cut is chosen from about this many squares, or from the root of their number if that is more.
/// A larger sample trades time at each node for better balance.
const CUT_SAMPLE: usize = 32;

/// Halves are built on two threads from this load on. It is below the usual threshold, since a
/// square is sorted and swept, and not just read.
const SHARE_FROM_LOAD: usize = SHARE_FROM / 4;

/// What every step on a partition needs.
#[derive(Clone, Copy)]
pub(super) struct PartitionContext<'a, T> {
    pub(super) squares: &'a Squares<T>,
    pub(super) tuning: PartitionTuning,
    /// Whether it is an OL-tree.
    pub(super) stores_pieces: bool,
    /// For a first build, what may stop it. The tree is then of no use.
    pub(super) control: Option<&'a Control>,
}

/// How some squares lie to a cell.
struct CellSquares<T> {
    /// The weight of those that hold it.
    full_cover: T,
    crossing: Vec<u32>,
}

impl<T: LatticeInt> CellSquares<T> {
    /// Has space for `count` squares, until [`Self::trim`].
    fn new(count: usize) -> Self {
        Self {
            full_cover: T::ZERO,
            crossing: vec![0; count],
        }
    }

    /// Takes a square, after `kept` that cross. Whether it does too is too irregular for a branch.
    #[inline]
    fn take(
        &mut self,
        kept: &mut usize,
        cell: &LatticeBox<T>,
        square: &LatticeBox<T>,
        weight: &T,
        slot: u32,
    ) {
        let is_held = square.contains(cell);
        if is_held {
            self.full_cover = self.full_cover + *weight;
        }
        self.crossing[*kept] = slot;
        *kept += usize::from(square.meets(cell) & !is_held);
    }

    fn trim(&mut self, kept: usize) {
        self.crossing.truncate(kept);
        self.crossing.shrink_to_fit();
    }
}

impl<T: LatticeInt> PartitionContext<'_, T> {
    /// The tree of all the squares in a cell.
    pub(super) fn build_root(&self, cell: LatticeBox<T>) -> PartitionNode<T> {
        let mut full_cover = T::ZERO;
        let crossing = filtered(self.squares.all(), |slot| {
            let square = self.squares.box_of(slot);
            if square.contains(&cell) {
                full_cover = full_cover + self.squares.get(slot).weight;
            }
            square.crosses(&cell)
        });
        let squares = CellSquares {
            full_cover,
            crossing,
        };
        self.build(&NodeCell::root(cell), squares, 1.0, self.tuning.max_pieces)
    }

    /// Builds a node anew, as if its squares crossed `copies` leaves so far.
    #[inline(never)]
    pub(super) fn rebuild(&self, node: &mut PartitionNode<T>, place: &NodeCell<T>, copies: f32) {
        let crossing = self.crossing(node, &place.cell, &place.cell);
        debug_assert_eq!(crossing.len(), node.load);
        let squares = CellSquares {
            full_cover: node.full_cover,
            crossing,
        };
        *node = self.build(place, squares, copies, self.tuning.max_pieces);
    }

    /// At least the squares that cross a node's cell and meet `part` of it.
    pub(super) fn crossing(
        &self,
        node: &PartitionNode<T>,
        cell: &LatticeBox<T>,
        part: &LatticeBox<T>,
    ) -> Vec<u32> {
        match &node.content {
            NodeContent::Leaf(pieces) if self.stores_pieces => pieces.clone(),
            _ => self.squares.crossing(cell, part),
        }
    }

    /// A node with exact bounds. An OL-tree stops dividing once it has over `max_pieces` pieces.
    fn build(
        &self,
        place: &NodeCell<T>,
        squares: CellSquares<T>,
        copies: f32,
        max_pieces: usize,
    ) -> PartitionNode<T> {
        let CellSquares {
            full_cover,
            crossing,
        } = squares;
        let load = crossing.len();
        let mut node = PartitionNode {
            full_cover,
            lower: Peak {
                total: T::ZERO,
                position: place.cell,
            },
            upper: T::ZERO,
            load,
            first_load: load,
            updates: 0,
            credit: 0,
            price: 0,
            pieces: 0,
            copies,
            content: NodeContent::Leaf(Vec::new()),
        };
        if self.control.is_some_and(Control::should_stop) {
            return node;
        }
        if load > self.tuning.leaf_load
            && place.depth < MAX_DEPTH
            && (load <= max_pieces || !self.stores_pieces)
            && let Some((axis, cut)) = self.cut(&place.cell, &crossing)
        {
            let places = [place.half(axis, cut, 0), place.half(axis, cut, 1)];
            let parts = self.distribute(&crossing, &places);
            let copies =
                copies * (parts[0].crossing.len() + parts[1].crossing.len()) as f32 / load as f32;
            if self.stores_pieces || copies <= self.tuning.copies {
                drop(crossing);
                let halves = self.build_halves(&places, parts, copies, max_pieces);
                node.content = NodeContent::Inner { axis, cut, halves };
                node.refresh();
                return node;
            }
        }
        self.sweep_leaf(&mut node, &place.cell, &crossing);
        if self.stores_pieces {
            node.content = NodeContent::Leaf(crossing);
        }
        node.refresh();
        node
    }

    fn build_halves(
        &self,
        places: &[NodeCell<T>; 2],
        [first, second]: [CellSquares<T>; 2],
        copies: f32,
        max_pieces: usize,
    ) -> Box<[PartitionNode<T>; 2]> {
        if self.stores_pieces {
            let first = self.build(&places[0], first, copies, max_pieces);
            let second = self.build(
                &places[1],
                second,
                copies,
                max_pieces.saturating_sub(first.pieces),
            );
            return Box::new([first, second]);
        }
        let (first, second) = parallel::join(
            first.crossing.len() + second.crossing.len() >= SHARE_FROM_LOAD,
            || self.build(&places[0], first, copies, max_pieces),
            || self.build(&places[1], second, copies, max_pieces),
        );
        Box::new([first, second])
    }

    /// Makes a leaf's bounds exact, from all the squares that cross its cell.
    pub(super) fn sweep_leaf(
        &self,
        leaf: &mut PartitionNode<T>,
        cell: &LatticeBox<T>,
        crossing: &[u32],
    ) {
        debug_assert_eq!(crossing.len(), leaf.load);
        let exact = deepest_in(self.squares, crossing, cell, None, self.control);
        debug_assert!(
            exact.is_some() || self.control.is_some_and(Control::has_stopped),
            "only a query box can leave no position"
        );
        if let Some(exact) = exact {
            leaf.lower = exact;
            leaf.upper = exact.total;
        }
    }

    /// How squares that are not empty lie to each half of a cell.
    fn distribute(&self, slots: &[u32], halves: &[NodeCell<T>; 2]) -> [CellSquares<T>; 2] {
        let mut first = CellSquares::new(slots.len());
        let mut second = CellSquares::new(slots.len());
        let mut kept = [0; 2];
        for &slot in slots {
            let square = self.squares.box_of(slot);
            let weight = &self.squares.get(slot).weight;
            first.take(&mut kept[0], &halves[0].cell, &square, weight, slot);
            second.take(&mut kept[1], &halves[1].cell, &square, weight, slot);
        }
        first.trim(kept[0]);
        second.trim(kept[1]);
        [first, second]
    }

    /// The median edge on the axis where the squared loads of the halves add up to less.
    fn cut(&self, cell: &LatticeBox<T>, crossing: &[u32]) -> Option<(usize, T)> {
        let step = crossing
            .len()
            .div_ceil(CUT_SAMPLE.max(crossing.len().isqrt()));
        let count = crossing.len().div_ceil(step);
        let mut sample = Vec::with_capacity(count);
        for at in 0..count {
            sample.push(self.squares.box_of(crossing[at * step]));
        }
        let mut best = None;
        let mut least_cost = usize::MAX;
        for axis in 0..2 {
            let mut edges = Vec::with_capacity(2 * count);
            for square in &sample {
                debug_assert!(square.crosses(cell));
                if cell.min[axis] < square.min[axis] {
                    edges.push(square.min[axis]);
                }
                if square.max[axis] < cell.max[axis] {
                    edges.push(square.max[axis] + T::one());
                }
            }
            if edges.is_empty() {
                continue;
            }
            let cut = T::median(edges);
            let mut cost = 0;
            for half in 0..2 {
                let half = cell.half(axis, cut, half);
                let mut load = 0;
                for square in &sample {
                    load += usize::from(square.crosses(&half));
                }
                cost += load * load;
            }
            if cost < least_cost {
                least_cost = cost;
                best = Some((axis, cut));
            }
        }
        best
    }
}
