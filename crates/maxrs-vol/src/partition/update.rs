//! Insertion and removal (Figure 8), and paying for tight bounds.
//!
//! Each update gives a little credit to every node that it crosses. A node whose bounds are apart
//! spends it on sweeping the leaf with its highest upper bound. A large node is crossed often and its
//! top leaf seldom, so the leaves that decide large queries are nearly always exact, and the others
//! never drift far. The work is O(log n) squares swept for each leaf that an update crosses.

use maxrs_core::FixedPoint;

use super::{Context, Kind, Node, Partition, Place, top_half};
use crate::area::Area;
use crate::scan::deepest_in;
use crate::squares::Squares;

/// How many squares a node may sweep for each update that crosses it.
const CREDIT: usize = 2;
/// A node is built again after this many updates for each of its squares.
const LIFETIME: usize = 8;
/// A top leaf with this many times the usual load is divided further, by this many more copies.
const HOT_LOAD: usize = 8;
const HOT_COPIES: f32 = 2.5;

struct Change<T> {
    area: Area<T>,
    slot: u32,
    /// What it adds to the depth.
    weight: T,
    is_added: bool,
}

impl<T: FixedPoint> Partition<T> {
    /// Follows a square that was just added to `squares`, or removed from them.
    pub(crate) fn change(&mut self, squares: &Squares<T>, slot: u32, is_added: bool) {
        let (area, weight) = (squares.area(slot), squares.get(slot).weight);
        if !area.is_empty() {
            let change = Change { area, slot, weight: if is_added { weight } else { T::ZERO - weight }, is_added };
            self.context(squares).apply(&mut self.root, Place { cell: self.cell, depth: 0 }, &change);
        }
    }

    /// Makes the root's bounds meet, whatever that costs.
    pub(crate) fn settle(&mut self, squares: &Squares<T>) {
        while self.root.upper > self.root.lower.total {
            self.context(squares).tighten(&mut self.root, Place { cell: self.cell, depth: 0 }, true);
        }
    }
}

impl<T: FixedPoint> Context<'_, T> {
    fn apply(&self, node: &mut Node<T>, place: Place<T>, change: &Change<T>) {
        if !change.area.meets(&place.cell) {
            return;
        } else if change.area.contains(&place.cell) {
            node.full_cover = node.full_cover + change.weight;
            return;
        }
        node.load = if change.is_added { node.load + 1 } else { node.load - 1 };
        (node.updates, node.credit) = (node.updates + 1, node.credit + CREDIT);
        match &mut node.kind {
            Kind::Inner { axis, cut, halves } => {
                halves
                    .iter_mut()
                    .zip(place.halves(*axis, *cut))
                    .for_each(|(half, place)| self.apply(half, place, change));
            }
            Kind::Leaf(pieces) => {
                if self.stores_pieces && change.is_added {
                    pieces.push(change.slot);
                } else {
                    pieces.retain(|&piece| piece != change.slot);
                }
                loosen(node, change);
            }
        }
        node.refresh();
        let (slack, built) = (self.tuning.leaf_load, node.first_load);
        if node.load > 2 * built + slack || 4 * node.load + slack < built || node.updates > LIFETIME * (built + slack) {
            return self.rebuild(node, place, node.copies);
        }
        while node.upper > node.lower.total && node.credit >= node.price {
            node.credit -= node.price;
            self.tighten(node, place, false);
        }
    }

    /// Makes the leaf with the highest upper bound exact.
    fn tighten(&self, node: &mut Node<T>, place: Place<T>, may_divide: bool) {
        if let Kind::Inner { axis, cut, halves } = &mut node.kind {
            let top = top_half(halves);
            self.tighten(&mut halves[top], place.halves(*axis, *cut)[top], may_divide);
        } else if may_divide && node.load > HOT_LOAD * self.tuning.leaf_load {
            // Most updates hold a small cell wholly, and then loosen nothing.
            self.rebuild(node, place, self.tuning.copies / HOT_COPIES);
        } else if let Some(exact) =
            deepest_in(self.squares, &self.crossing(node, &place.cell, &place.cell), &place.cell, None)
        {
            (node.lower, node.upper) = (exact, exact.total);
        }
        node.refresh();
    }
}

/// Keeps a leaf's bounds true without a look at its squares.
fn loosen<T: FixedPoint>(leaf: &mut Node<T>, Change { area, weight, .. }: &Change<T>) {
    let lower = &mut leaf.lower;
    leaf.upper = leaf.upper + T::ZERO.max(*weight);
    if area.crosses(&lower.position) {
        lower.position = if *weight < T::ZERO { lower.position.remainder(area) } else { lower.position.intersection(area) };
    }
    if area.contains(&lower.position) {
        lower.total = lower.total + *weight;
    }
}
