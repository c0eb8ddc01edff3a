//! Insertion and removal (Figure 8), and amortising the cost of tight bounds.
//!
//! Each update gives a little credit to every node that it crosses. A node whose bounds are apart
//! spends it on sweeping the leaf with its highest upper bound. A large node is crossed often and
//! its top leaf seldom, so the leaves that decide large queries are nearly always exact, and the
//! others never drift far. The work is O(log n) squares swept for each leaf that an update crosses.

use super::build::PartitionContext;
use super::node::{NodeCell, NodeContent, PartitionNode, top_half};
use crate::geometry::lattice_box::LatticeBox;
use crate::geometry::lattice_int::LatticeInt;
use crate::squares::filtered;

/// How many squares a node may sweep for each update that crosses it. More credit trades slower
/// updates for tighter bounds, and so for faster queries.
const CREDIT: usize = 2;

/// A node is built again once its load has grown by the first factor or shrunk by the second, or
/// after `LIFETIME` updates for each of its squares. Each needs updates in proportion to the load,
/// which pay for the rebuild. Larger values trade fewer rebuilds for cuts that fit less well.
const GROWTH: usize = 2;
const SHRINKAGE: usize = 4;
const LIFETIME: usize = 8;

/// A top leaf with this many times the usual load is divided further, by this many more copies.
/// That trades nodes around the optimum for shorter sweeps where nearly all of them happen.
const HOT_LOAD: usize = 8;
const HOT_COPIES: f32 = 2.5;

/// A square that came or went.
pub(super) struct SquareUpdate<T> {
    pub(super) square: LatticeBox<T>,
    pub(super) slot: u32,
    /// What it adds to the depth.
    pub(super) weight: T,
    pub(super) is_added: bool,
}

/// Brings a subtree up to date.
pub(super) fn apply<T: LatticeInt>(
    context: &PartitionContext<'_, T>,
    node: &mut PartitionNode<T>,
    place: &NodeCell<T>,
    update: &SquareUpdate<T>,
) {
    debug_assert!(!update.square.is_empty());
    if !update.square.meets(&place.cell) {
        return;
    } else if update.square.contains(&place.cell) {
        node.full_cover = node.full_cover + update.weight;
        return;
    }
    node.load = if update.is_added {
        node.load + 1
    } else {
        node.load - 1
    };
    node.updates += 1;
    node.credit += CREDIT;
    match &mut node.content {
        NodeContent::Inner { axis, cut, halves } => {
            apply(context, &mut halves[0], &place.half(*axis, *cut, 0), update);
            apply(context, &mut halves[1], &place.half(*axis, *cut, 1), update);
        }
        NodeContent::Leaf(pieces) => {
            if context.stores_pieces {
                change_pieces(pieces, update.slot, update.is_added);
                debug_assert_eq!(pieces.len(), node.load);
            }
            loosen(node, update);
        }
    }
    node.refresh();
    let slack = context.tuning.leaf_load;
    let built = node.first_load;
    if node.load > GROWTH * built + slack
        || SHRINKAGE * node.load + slack < built
        || node.updates > LIFETIME * (built + slack)
    {
        return context.rebuild(node, place, node.copies);
    }
    while node.has_gap() && node.credit >= node.price {
        node.credit -= node.price;
        tighten(context, node, place, false);
    }
}

fn change_pieces(pieces: &mut Vec<u32>, slot: u32, is_added: bool) {
    if is_added {
        pieces.push(slot);
    } else {
        *pieces = filtered(std::mem::take(pieces), |piece| piece != slot);
    }
}

/// Makes the leaf with the highest upper bound exact.
pub(super) fn tighten<T: LatticeInt>(
    context: &PartitionContext<'_, T>,
    node: &mut PartitionNode<T>,
    place: &NodeCell<T>,
    may_divide: bool,
) {
    if let NodeContent::Inner { axis, cut, halves } = &mut node.content {
        let top = top_half(halves);
        tighten(
            context,
            &mut halves[top],
            &place.half(*axis, *cut, top),
            may_divide,
        );
    } else if may_divide && node.load > HOT_LOAD * context.tuning.leaf_load {
        // Most updates hold a small cell wholly, and then loosen nothing.
        context.rebuild(node, place, context.tuning.copies / HOT_COPIES);
    } else {
        let crossing = context.crossing(node, &place.cell, &place.cell);
        context.sweep_leaf(node, &place.cell, &crossing);
    }
    node.refresh();
}

/// Keeps a leaf's bounds true without a look at its squares.
///
/// No depth rises by more than the update's weight, if that is positive. The lower bound stays the
/// exact depth of a box, which shrinks to the side of the square that is the deeper.
fn loosen<T: LatticeInt>(leaf: &mut PartitionNode<T>, update: &SquareUpdate<T>) {
    let SquareUpdate { square, weight, .. } = update;
    let lower = &mut leaf.lower;
    leaf.upper = leaf.upper + T::ZERO.max(*weight);
    if square.crosses(&lower.position) {
        lower.position = if *weight < T::ZERO {
            lower.position.remainder(square)
        } else {
            lower.position.intersection(square)
        };
    }
    if square.contains(&lower.position) {
        lower.total = lower.total + *weight;
    }
}
