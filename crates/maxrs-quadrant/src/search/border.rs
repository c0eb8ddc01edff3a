//! The step for a cell that the border of the allowed centres passes through.
//!
//! Its middle may not be allowed, so it gets a probe that is. Its bounds hold for all its positions
//! and so for the allowed ones. Ties on the border end through the certified slack.

use maxrs_core::Found;

use crate::geometry::relation::CellTest;
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;
use crate::search::search_space::SearchSpace;

/// Tries an allowed position of a node, and shrinks the node to those. Returns whether it may have
/// any. `base` is that of the whole search.
pub(crate) fn confine<S: SearchSpace<D>, const D: usize>(
    space: &S,
    node: &mut Node<S::Cell>,
    base: i128,
    best: &mut Incumbent<'_, D>,
) -> bool {
    let Some(confinement) = best.input.confinement else {
        return true;
    };
    let centers = space.centers(&node.cell);
    let Some(part) = confinement.area.part_in(&centers) else {
        return false;
    };
    let weight = |region: u32| space.weights()[region as usize];
    // Where the allowed centres are a single point, only the tiniest cells would find it again.
    if let Some(witness) = part
        .witness
        .or(Some(confinement.fallback).filter(|&at| centers.contains(at)))
    {
        let cell = space.at(&node.cell, witness);
        let (probe, test) = space.relation(&cell);
        let mut likely = node.base;
        test.for_each_touching(&node.crossing, |region, relation| {
            likely += if relation.holds_probe {
                weight(region)
            } else {
                0
            };
        });
        // The box around a turned cell has centres outside it, so all regions are asked again.
        if let Some(position) = probe.filter(|_| best.would_take(likely)) {
            let total = base
                + space
                    .holding(&position)
                    .into_iter()
                    .map(weight)
                    .sum::<i128>();
            best.merge(Some(Found { total, position }));
        }
    }
    if !part.corners.is_empty() {
        space.shrink(node, &part);
    }
    true
}
