//! A window among points, and the search for sums as a tool for the steps that settle ties.

use std::collections::BTreeMap;

use maxrs_core::{Control, Found, Input, resized};
use maxrs_grid::Outside;

use crate::geometry::position::ExactPosition;
use crate::scores::space::{Finds, ScoreNode};
use crate::search::best_first::search_from;
use crate::search::search_space::SearchSpace;
use crate::search::tie_cost::NODE_STEPS;
use crate::window::Window;

pub(super) struct WindowedSpace<'a, S: SearchSpace<D>, const D: usize> {
    pub(super) input: &'a Input<'a>,
    pub(super) window: &'a dyn Window<D, Space = S>,
    pub(super) space: S,
    pub(super) positions: Vec<[f64; D]>,
    pub(super) is_monotone: bool,
    /// For the searches for sums, which take no gap and report no progress.
    pub(super) nested: Control,
}

impl<S: SearchSpace<D>, const D: usize> WindowedSpace<'_, S, D> {
    /// The points at each position, unless there are more than `most` positions.
    pub(super) fn places(&self, points: &[u32], most: usize) -> Option<Vec<Vec<u32>>> {
        let mut places = BTreeMap::<_, Vec<u32>>::new();
        for &point in points {
            let key = self.positions[point as usize].map(|at| (at + 0.0).to_bits());
            places.entry(key).or_default().push(point);
            if places.len() > most {
                return None;
            }
        }
        Some(places.into_values().collect())
    }

    /// The regions of some points, with a weight for each.
    pub(super) fn regions(&self, weighted: impl Iterator<Item = (u32, i128)>) -> S {
        let placed = weighted.map(|(point, weight)| (self.positions[point as usize], weight));
        let (positions, weights) = placed.unzip();
        self.window.space(positions, weights)
    }

    /// Those of some points that a result at this position would list.
    pub(super) fn held(&self, position: &ExactPosition<D>, points: &[u32]) -> Vec<u32> {
        let held = self
            .regions(points.iter().map(|&point| (point, 1)))
            .holding(position);
        held.into_iter().map(|at| points[at as usize]).collect()
    }

    /// Notes a position that holds these of a node's crossing points, if it is allowed and may win.
    pub(super) fn add_lead<'a>(
        &self,
        node: &ScoreNode<'a, S::Cell>,
        position: ExactPosition<D>,
        held: &[u32],
        finds: &mut Finds<'a, ExactPosition<D>>,
    ) {
        let state = node.base.extended(held);
        let center = resized(position.rounded(), 0.0);
        let is_allowed = self
            .input
            .confinement
            .is_none_or(|it| it.area.allows(center));
        if is_allowed && finds.incumbent.loses_to(&*state) {
            finds.leads.push((state.score(), position));
        }
    }

    /// The deepest position of some regions in a cell, if it has at least the weight `needed`. It
    /// keeps to the allowed area only where the step for a monotone aggregate must end the node.
    /// Elsewhere a tie with that area's edge is cheaper to leave to the splits.
    pub(super) fn deepest(
        &self,
        regions: &S,
        cell: &S::Cell,
        needed: i128,
    ) -> Option<ExactPosition<D>> {
        self.input
            .spend_on_ties(2 * NODE_STEPS + 4 * regions.weights().len());
        let mut input = *self.input;
        input.control = &self.nested;
        input.confinement = input
            .confinement
            .filter(|_| self.is_monotone && self.space.only_moves());
        // With a base of 1, the search goes on until it has some position, even one that holds
        // nothing.
        let outside = Outside {
            best: Some(needed),
            ..Outside::NOTHING
        };
        let Found { total, position } = search_from(&input, regions, cell.clone(), 1, outside)?;
        (total > needed).then_some(position)
    }
}
