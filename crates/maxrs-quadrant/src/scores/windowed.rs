//! Any window of the quadrant search as a space for scores.

use maxrs_core::{AllowedArea, Overlap, resized};

use crate::geometry::position::ExactPosition;
use crate::geometry::relation::CellTest;
use crate::scores::any_sets::may_any_set_win;
use crate::scores::maximal_sets::offer_maximal_sets;
use crate::scores::space::{Finds, ScoreNode, ScoreSpace, SortedPoints};
use crate::scores::windowed_sums::WindowedSpace;
use crate::search::node::Node;
use crate::search::search_space::SearchSpace;

/// Steers: the step for a monotone aggregate may run a search for each subset of the points, so it
/// pays only among so few.
const FEW: usize = 3;

/// Steers: from this many stalls on, each allows so many more points. A tie along an edge doubles
/// the cells with each stall, and heaps of points make few places look like many.
const EARLY_STALLS: u32 = 3;
const POINTS_PER_STALL: usize = 4;

/// Steers: beyond this many stalls it is taken anyway, as each split multiplies the tied cells.
const MAX_STALLS: u32 = 12;

/// Steers: from this many on, the sets of any other aggregate are tried.
const SET_STALLS: u32 = 2;

/// In a cell below this share of the window, every crossing point is within the certified slack of
/// the edge, and so may count or not.
const LEAST_SHARE: f64 = 2e-10;

impl<S: SearchSpace<D>, const D: usize> WindowedSpace<'_, S, D> {
    fn is_within_slack(&self, cell: &S::Cell) -> bool {
        self.space.share(cell, 0) < LEAST_SHARE && {
            let centers = self.space.centers(cell);
            let reach = self.window.reach(&centers);
            (0..2).all(|axis| {
                let width = centers.max[axis] - centers.min[axis];
                width <= 4.0 * LEAST_SHARE * reach[axis] + centers.tolerance(axis, 0.0)
            })
        }
    }
}

impl<S: SearchSpace<D>, const D: usize> ScoreSpace for WindowedSpace<'_, S, D> {
    type Cell = S::Cell;
    type Position = ExactPosition<D>;

    fn relate(
        &self,
        cell: &Self::Cell,
        points: &[u32],
        sorted: &mut SortedPoints,
    ) -> Option<ExactPosition<D>> {
        let (probe, test) = self.space.relation(cell);
        test.for_each_touching(points, |point, relation| sorted.add(point, relation));
        probe
    }

    fn holding(&self, position: &ExactPosition<D>, among: Option<&[u32]>) -> Vec<u32> {
        among.map_or_else(
            || self.space.holding(position),
            |points| self.held(position, points),
        )
    }

    fn share(&self, cell: &Self::Cell) -> f64 {
        self.space.share(cell, 0)
    }

    fn split(&self, node: &ScoreNode<'_, Self::Cell>) -> Vec<Self::Cell> {
        let mut parts = Vec::new();
        let node = Node {
            // Without a point to aim at, only the border of the centres is left to close in on.
            stalls: if node.is_on_border || node.crossing.is_empty() {
                0
            } else {
                node.stalls
            },
            is_on_border: node.is_on_border,
            ..Node::whole(node.cell.clone(), 0, node.crossing.clone())
        };
        self.space.split(&node, &mut parts);
        parts
    }

    fn settle<'a>(
        &self,
        node: &ScoreNode<'a, Self::Cell>,
        is_last: bool,
        finds: &mut Finds<'a, ExactPosition<D>>,
    ) -> bool {
        // On the border, the search for sums may answer with a position beside a turned cell.
        if self.is_monotone && (!node.is_on_border || self.space.only_moves()) {
            let few = FEW + POINTS_PER_STALL * node.stalls.saturating_sub(EARLY_STALLS) as usize;
            // In a cell larger than the window, a split parts a few points for less.
            let has_few = node.crossing.len() <= few && self.share(&node.cell) < 1.0;
            let is_due = is_last || has_few || node.stalls > MAX_STALLS;
            if is_due {
                offer_maximal_sets(self, node, &mut finds.incumbent);
            }
            return is_due;
        }
        (is_last || node.stalls >= SET_STALLS) && !may_any_set_win(self, node, finds)
            || self.is_within_slack(&node.cell)
    }

    fn confine(&self, cell: &S::Cell, area: &AllowedArea) -> (Overlap, Option<ExactPosition<D>>) {
        let centers = self.space.centers(cell);
        match area.overlap(&centers) {
            Overlap::Border => {}
            overlap => return (overlap, None),
        }
        let Some(part) = area.part_in(&centers) else {
            return (Overlap::Outside, None);
        };
        let fallback = self.input.confinement.map(|it| it.fallback);
        let witness = part.witness.or(fallback.filter(|&at| centers.contains(at)));
        let position = witness.and_then(|at| self.space.relation(&self.space.at(cell, at)).0);
        (Overlap::Border, position)
    }

    fn is_allowed(&self, position: &ExactPosition<D>, area: &AllowedArea) -> bool {
        area.allows(resized(position.rounded(), 0.0))
    }
}
