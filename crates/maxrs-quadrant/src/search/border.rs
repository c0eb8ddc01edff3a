//! The step for a cell that the border of the allowed centres passes through.
//!
//! Its middle may not be allowed, so it gets a probe that is. Its bounds hold for all its positions
//! and so for the allowed ones. Ties on the border end through the certified slack.

use maxrs_core::Input;

use crate::geometry::position::ExactPosition;
use crate::geometry::relation::Related;
use crate::search::incumbent::NOWHERE;
use crate::search::node::Node;
use crate::search::search_space::SearchSpace;

/// Shows `offer` an allowed position of a node on the border, and the crossing regions that surely
/// hold it. Then shrinks the node to its allowed positions, or closes it if it has none.
pub fn confine<S: SearchSpace<D>, const D: usize>(
    input: &Input<'_>,
    space: &S,
    node: &mut Node<S::Cell>,
    offer: impl FnOnce(&Node<S::Cell>, ExactPosition<D>, Vec<u32>),
) {
    let Some(confinement) = input.confinement.filter(|_| node.is_on_border) else {
        return;
    };
    let centers = space.centers(&node.cell);
    let Some(part) = confinement.area.part_in(&centers) else {
        node.bound = NOWHERE;
        return;
    };
    // Where the allowed centres are a single point, only the tiniest cells would find it again.
    let fallback = Some(confinement.fallback).filter(|&at| centers.contains(at));
    if let Some(witness) = part.witness.or(fallback) {
        let cell = space.at(&node.cell, witness);
        if let (Some(position), test) = space.relation(&cell) {
            let held = Related::new(&node.crossing, test).list(|it| it.probed, |region| region);
            offer(node, position, held);
        }
    }
    if !part.corners.is_empty() {
        space.shrink(node, &part);
    }
}
