//! The best-first query (Figure 7).

use std::collections::BinaryHeap;

use super::build::PartitionContext;
use super::node::{NodeContent, PartitionNode};
use crate::geometry::lattice_box::LatticeBox;
use crate::geometry::lattice_int::LatticeInt;
use crate::geometry::query_box::QueryBox;
use crate::scan::{Peak, beats, deepest_in};
use crate::squares::filtered;

/// The deepest position of a tree over `cell` that meets the query box, if any does.
pub(super) fn best_in<T: LatticeInt>(
    context: &PartitionContext<'_, T>,
    root: &PartitionNode<T>,
    cell: LatticeBox<T>,
    query: &QueryBox<T>,
) -> Option<Peak<T>> {
    let squares = context.squares;
    let mut best = None;
    // Each node with its cell and the full covers down to it.
    let mut seen = vec![(root, cell, root.full_cover)];
    let mut open = BinaryHeap::new();
    open.push((root.full_cover + root.upper, 0_u32));
    // No open node has a higher bound than the one on top.
    while let Some((upper, at)) = open.pop()
        && beats(upper, &best)
    {
        let (node, cell, base) = seen[at as usize];
        if query.meets(&node.lower.position) {
            offer(&mut best, base, &node.lower);
        }
        if !beats(upper, &best) || !query.meets(&cell) {
            continue;
        }
        if let NodeContent::Inner { axis, cut, halves } = &node.content {
            for half in 0..2 {
                let child = &halves[half];
                let base = base + child.full_cover;
                open.push((base + child.upper, seen.len() as u32));
                seen.push((child, cell.half(*axis, *cut, half), base));
            }
            continue;
        }
        let part = query.narrowed(&cell);
        let slots = filtered(context.crossing(node, &cell, &part), |slot| {
            query.meets(&squares.box_of(slot))
        });
        // No position in the query box has more than all the positive weights that reach it.
        let mut bound = base;
        for &slot in &slots {
            bound = bound + T::ZERO.max(squares.get(slot).weight);
        }
        if beats(bound, &best)
            && let Some(found) = deepest_in(squares, &slots, &part, Some(query), None)
        {
            offer(&mut best, base, &found);
        }
    }
    best
}

fn offer<T: LatticeInt>(best: &mut Option<Peak<T>>, base: T, found: &Peak<T>) {
    let total = base + found.total;
    if beats(total, best) {
        *best = Some(Peak {
            total,
            position: found.position,
        });
    }
}
