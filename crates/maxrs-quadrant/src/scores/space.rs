//! What the search over scores needs to know about a window, and what it knows about one cell.

use std::cmp::{Ordering, Reverse};

use maxrs_core::{AllowedArea, BoxedState, Overlap, ScoreIncumbent, StoredScore};

use crate::geometry::relation::CellRelation;
use crate::search::node::STUCK;
use crate::search::open_list::{HeapSize, NODE_BYTES};

/// What an aggregate's state and score are taken to need, in bytes. The true size is unknown, and
/// this only decides when the search goes depth-first.
const STATE_BYTES: usize = 320;

/// The positions of a window among numbered points.
pub trait ScoreSpace: Sync {
    /// A set of positions.
    type Cell: Send + Sync;
    /// One position.
    type Position: Send + Sync;

    /// Adds each of `points` that touches the cell to `sorted`. Returns the cell's probe, if it has
    /// one.
    fn relate(
        &self,
        cell: &Self::Cell,
        points: &[u32],
        sorted: &mut SortedPoints,
    ) -> Option<Self::Position>;

    /// Those of some points, or of all, that a result at this position would list.
    fn holding(&self, position: &Self::Position, among: Option<&[u32]>) -> Vec<u32>;

    /// About how large a cell is, as a share of the window. This only steers.
    fn share(&self, cell: &Self::Cell) -> f64;

    /// Cells that together hold the node's positions.
    fn split(&self, node: &ScoreNode<'_, Self::Cell>) -> Vec<Self::Cell>;

    /// Works on a node that may win, if splitting is not the better way or `is_last` says that
    /// there is no other. Returns whether that has closed the node.
    fn settle<'a>(
        &self,
        node: &ScoreNode<'a, Self::Cell>,
        is_last: bool,
        finds: &mut Finds<'a, Self::Position>,
    ) -> bool;

    /// How a cell lies to an area, and on the border an allowed position in or beside it. A space
    /// that takes no area is never asked.
    fn confine(&self, _: &Self::Cell, _: &AllowedArea) -> (Overlap, Option<Self::Position>) {
        (Overlap::Inside, None)
    }

    /// Whether an area allows a position.
    fn is_allowed(&self, _: &Self::Position, _: &AllowedArea) -> bool {
        true
    }
}

/// What the work on one node has found.
pub struct Finds<'a, P> {
    /// The best position whose score is certain.
    pub incumbent: ScoreIncumbent<'a, P>,
    /// Positions that seem better, each with that score. A point that a cell has dropped may still
    /// be listed there by the slack, so all points are asked before one is taken.
    pub(crate) leads: Vec<(StoredScore<'a>, P)>,
}

/// Points by how they lie to one cell.
#[derive(Default)]
pub struct SortedPoints {
    pub(super) covered: Vec<u32>,
    pub(super) crossing: Vec<u32>,
    /// The crossing points that the probe covers.
    pub(super) probed: Vec<u32>,
}

impl SortedPoints {
    /// Takes the next point that touches the cell.
    #[inline]
    pub fn add(&mut self, point: u32, relation: CellRelation) {
        if relation.covers {
            return self.covered.push(point);
        }
        self.crossing.push(point);
        if relation.holds_probe {
            self.probed.push(point);
        }
    }
}

/// A cell, and the points that matter in it.
pub struct ScoreNode<'a, C> {
    /// The positions.
    pub cell: C,
    /// The state of the points that all of them cover.
    pub base: BoxedState<'a>,
    /// The points that some of them may cover, ascending.
    pub crossing: Vec<u32>,
    /// How many recent splits removed hardly any of them: a sign of a tie.
    pub stalls: u32,
    /// How many ancestors it has.
    pub(super) depth: u32,
    /// Whether the cell may hold centres that are not allowed.
    pub(super) is_on_border: bool,
    /// A score that no position in the cell exceeds.
    pub(super) bound: StoredScore<'a>,
}

/// Among equal bounds, the cell with fewer crossing points comes first, and then the deeper one.
/// That reaches a leaf soonest, unless the cell is stuck at a tie.
impl<C> Ord for ScoreNode<'_, C> {
    fn cmp(&self, other: &Self) -> Ordering {
        let rank = |node: &Self| {
            (
                Reverse((node.stalls.max(STUCK), node.crossing.len())),
                node.depth,
            )
        };
        self.bound
            .compare(&other.bound)
            .then(rank(self).cmp(&rank(other)))
    }
}

impl<C> PartialOrd for ScoreNode<'_, C> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<C> PartialEq for ScoreNode<'_, C> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<C> Eq for ScoreNode<'_, C> {}

impl<C> HeapSize for ScoreNode<'_, C> {
    fn bytes(&self) -> usize {
        NODE_BYTES + STATE_BYTES + size_of_val(&self.crossing[..])
    }
}
