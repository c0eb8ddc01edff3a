//! The OL-tree and the VOL-tree (section 5 of the paper): a partition of the plane in which each node
//! has a full cover, a lower and an upper bound on its deepest position, and a box that attains the lower.
//!
//! The two differ only in their leaves. The OL-tree stores the squares that cross each leaf, and
//! divides until they are few. The VOL-tree retrieves them when it needs them, and stops dividing
//! where that would multiply the work of building it.
//!
//! Departures from the paper:
//!
//! - The tree is binary, since it lives in memory. A subtree that has drifted is built again.
//! - Figure 7, step 4(d), adds `min` to an influence that has it already, and the text's upper bound
//!   says `lowermax` for `uppermax`. Neither is followed.
//! - Figure 8's `maxrange - R` is no rectangle, so a rectangular part of it is kept.
//! - Updates pay for sweeping loose leaves again, so the bounds do not decay.

mod build;
mod check;
mod query;
mod update;

use maxrs_core::FixedPoint;

use crate::area::Area;
use crate::scan::Peak;
use crate::squares::Squares;

/// Sizes that change the speed and never the weight found. Tests shrink them to reach deep levels.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// A node that at most this many squares cross is a leaf.
    pub leaf_load: usize,
    /// In a VOL-tree, a square crosses about this many leaves at most.
    pub copies: f32,
    /// The most pieces that an OL-tree stores.
    pub max_pieces: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { leaf_load: 96, copies: 3.0, max_pieces: 50_000_000 }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Partition<T> {
    cell: Area<T>,
    root: Node<T>,
    tuning: Tuning,
    /// Whether it is an OL-tree.
    stores_pieces: bool,
}

/// What every step needs.
#[derive(Clone, Copy)]
struct Context<'a, T> {
    squares: &'a Squares<T>,
    tuning: Tuning,
    stores_pieces: bool,
}

/// A node's cell, and how deep it lies.
#[derive(Clone, Copy)]
struct Place<T> {
    cell: Area<T>,
    depth: u32,
}

#[derive(Clone, Debug)]
struct Node<T> {
    /// The weight of the squares that hold this cell and not its parent's.
    full_cover: T,
    /// The lower bound and where it is attained. Both bounds count only the squares that cross the cell.
    lower: Peak<T>,
    upper: T,
    /// How many squares cross the cell, and how many did when the node was built.
    load: usize,
    first_load: usize,
    /// How many updates have crossed the cell since.
    updates: usize,
    /// How many squares it may sweep to tighten its bounds.
    credit: usize,
    /// What it costs to sweep the leaf with the highest upper bound.
    price: usize,
    /// How many pieces its leaves store.
    pieces: usize,
    /// How many leaves of this size a square would cross, as far as the way down tells.
    copies: f32,
    kind: Kind<T>,
}

#[derive(Clone, Debug)]
enum Kind<T> {
    /// The stored pieces, if any.
    Leaf(Vec<u32>),
    Inner {
        axis: usize,
        cut: T,
        halves: Box<[Node<T>; 2]>,
    },
}

impl<T: FixedPoint> Place<T> {
    fn halves(&self, axis: usize, cut: T) -> [Self; 2] {
        self.cell.halves(axis, cut).map(|cell| Self { cell, depth: self.depth + 1 })
    }
}

impl<T: FixedPoint> Partition<T> {
    /// Whether it stores more than it may.
    pub(crate) fn is_overfull(&self) -> bool {
        self.root.pieces > self.tuning.max_pieces
    }

    fn context<'a>(&self, squares: &'a Squares<T>) -> Context<'a, T> {
        Context { squares, tuning: self.tuning, stores_pieces: self.stores_pieces }
    }
}

impl<T: FixedPoint> Context<'_, T> {
    /// At least the squares that cross a node's cell and meet `part` of it.
    fn crossing(&self, node: &Node<T>, cell: &Area<T>, part: &Area<T>) -> Vec<u32> {
        match &node.kind {
            Kind::Leaf(pieces) if self.stores_pieces => pieces.clone(),
            _ => self.squares.crossing(cell, part),
        }
    }
}

impl<T: FixedPoint> Node<T> {
    /// Takes the bounds from the halves, and the price from the leaf that it stands for.
    fn refresh(&mut self) {
        /// Starting a sweep costs about as much as this many squares.
        const OVERHEAD: usize = 16;
        match &self.kind {
            Kind::Leaf(pieces) => (self.price, self.pieces) = (self.load + OVERHEAD, pieces.len()),
            Kind::Inner { halves, .. } => {
                let [first, second] = halves.each_ref().map(|half| half.full_cover + half.lower.total);
                self.lower = Peak { total: first.max(second), position: halves[usize::from(second > first)].lower.position };
                let top = &halves[top_half(halves)];
                (self.upper, self.price, self.pieces) =
                    (top.full_cover + top.upper, top.price, halves[0].pieces + halves[1].pieces);
            }
        }
    }
}

/// The half with the higher upper bound.
fn top_half<T: FixedPoint>(halves: &[Node<T>; 2]) -> usize {
    usize::from(halves[1].full_cover + halves[1].upper > halves[0].full_cover + halves[0].upper)
}
