//! The steps for a cell in which splitting cannot end a tie between scores.

use maxrs_core::Input;
use maxrs_grid::Outside;
use maxrs_quadrant::{ExactPosition, NODE_STEPS, Open, WindowSpace, search_from};

use super::known::{Finds, Sure};
use super::score::Aggregated;
use crate::window::Tie;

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

/// Steers: a search that is only a shortcut gives up after so many steps for ties. Its tie may be
/// one between sets that a later incumbent rules out.
pub(super) const PATIENCE: i64 = 1 << 18;

/// A step has left its cell to the splits.
pub(super) struct GaveUp;

impl<'s, 'a, S: WindowSpace<D>, const D: usize> Aggregated<'s, 'a, S, D> {
    /// Divides a node that may win, or takes a step for ties. Returns whether that has closed it.
    pub(super) fn settle(
        &self,
        open: &mut Open<S::Cell, Sure<'s, 'a, S, D>>,
        finds: &mut Finds<'s, S, D>,
    ) -> bool {
        let Open { node, memo: sure } = open;
        let space = sure.objects.space();
        // Without a point to aim at, only the border of the centres is left to close in on.
        let stalls = node.stalls;
        if node.is_on_border || node.crossing.is_empty() {
            node.stalls = 0;
        }
        space.divide(node);
        node.stalls = stalls;
        let is_last = node.parts.is_empty();
        if node.depth == 0 {
            // The regions of a root have not been tested yet.
            node.parts
                .extend(is_last.then(|| (node.cell.clone(), node.bound)));
            return false;
        }
        let tie = Tie {
            centers: space.centers(&node.cell),
            sure: &*sure.state,
            maybe: &mut (node.crossing.iter()).map(|&it| sure.objects.indices[it as usize]),
            is_due: is_last || stalls > MAX_STALLS,
        };
        let is_due = tie.is_due;
        if let Some(is_swept) = self.window.sweep(self.input, tie, &mut finds.incumbent) {
            return is_swept;
        }
        let share = || (node.crossing.first()).map_or(0.0, |&it| space.share(&node.cell, it));
        // On the border, the search for sums may answer with a position beside a turned cell.
        if self.scoring.is_monotone() && (!node.is_on_border || space.only_moves()) {
            let few = FEW + POINTS_PER_STALL * stalls.saturating_sub(EARLY_STALLS) as usize;
            // In a cell larger than the window, a split parts a few points for less.
            let is_worth = is_due || node.crossing.len() <= few && share() < 1.0;
            return is_worth
                && self
                    .offer_maximal_sets(open, is_due, &mut finds.incumbent)
                    .is_ok();
        }
        let is_within_slack = share() < LEAST_SHARE && {
            let centers = space.centers(&node.cell);
            let reach = self.window.reach(&centers);
            (0..2).all(|axis| {
                let width = centers.max[axis] - centers.min[axis];
                width <= 4.0 * LEAST_SHARE * reach[axis] + centers.tolerance(axis, 0.0)
            })
        };
        // The sets are tried in any case, as that may find a better position.
        let is_tried = is_last || stalls >= SET_STALLS;
        let is_beaten = is_tried && !self.may_any_set_win(open, finds);
        is_beaten || is_last || is_within_slack
    }

    /// The deepest position of some regions in a cell, if it has at least the weight `needed`. It
    /// keeps to the allowed area only where the step for a monotone aggregate must end the node.
    /// Elsewhere a tie with that area's edge is cheaper to leave to the splits.
    pub(super) fn deepest(
        &self,
        regions: &S,
        cell: &S::Cell,
        needed: i128,
        is_due: bool,
    ) -> Result<Option<ExactPosition<D>>, GaveUp> {
        (self.input).spend_on_ties(2 * NODE_STEPS + 4 * regions.weights().len());
        // This search takes no gap and reports no progress.
        let control = self.input.control.nested((!is_due).then_some(PATIENCE));
        let mut input: Input<'_> = *self.input;
        input.control = &control;
        input.confinement = input
            .confinement
            .filter(|_| self.scoring.is_monotone() && regions.only_moves());
        // With a base of 1, it goes on until it has some position, even one that holds nothing.
        let outside = Outside {
            best: Some(needed),
            ..Outside::NOTHING
        };
        let found = search_from(&input, regions, cell.clone(), 1, outside);
        if control.has_stopped() && !self.input.control.has_stopped() {
            return Err(GaveUp);
        }
        Ok(found.filter(|it| it.total > needed).map(|it| it.position))
    }
}
