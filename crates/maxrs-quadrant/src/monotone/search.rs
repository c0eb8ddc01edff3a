//! The best-first search over scores.

use std::cmp::Ordering;

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{BoxedState, FoldState, Input, ScoreIncumbent, StoredScore};

use crate::geometry::relation::CellRelation;
use crate::search::best_first::NODE_STEPS;
use crate::search::open_list::{HeapSize, OpenList};

/// Steers: beyond this many stalls, the crossing points are taken to be tied and get the exact
/// step. That step is slow among many points, and each further split multiplies the tied cells.
const MAX_STALLS: u32 = 12;

/// What an aggregate's state and score are taken to need, in bytes. The true size is unknown, and
/// this only decides when the search goes depth-first.
const STATE_BYTES: usize = 320;

/// A cell that at most so many points cross is charged to the budget for ties. An input in general
/// position has few such cells that may win.
const TIED_CROSSING: usize = 64;

/// The positions of a window among numbered points.
pub trait MonotoneSearchSpace: Sync {
    /// A set of positions.
    type Cell: Send + Sync;
    /// One position.
    type Position: Send;

    /// A cell that so few points cross gets the exact step.
    const FEW: usize;

    /// Adds each of `points` that touches the cell to `sorted`. Returns the cell's probe, if it has
    /// one.
    fn relate(
        &self,
        cell: &Self::Cell,
        points: &[u32],
        sorted: &mut SortedPoints,
    ) -> Option<Self::Position>;

    /// Whether a cell is no larger than the window.
    fn is_small(&self, cell: &Self::Cell) -> bool;

    /// Cells that together hold the node's positions, or none if it cannot be split.
    fn split(&self, node: &ScoreNode<'_, Self::Cell>) -> Vec<Self::Cell>;

    /// Offers the node's best position, unless the incumbent is as good.
    fn finish<'a>(
        &self,
        node: &ScoreNode<'a, Self::Cell>,
        incumbent: &mut ScoreIncumbent<'a, Self::Position>,
    );
}

/// Points by how they lie to one cell.
#[derive(Default)]
pub struct SortedPoints {
    covered: Vec<u32>,
    crossing: Vec<u32>,
    /// The crossing points that the probe covers.
    probed: Vec<u32>,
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
    pub(crate) stalls: u32,
    /// The score of the base and all the crossing points. No position covers more, and so none
    /// scores more.
    bound: StoredScore<'a>,
}

/// Among equal bounds the cell with fewer crossing points comes first, which reaches a leaf
/// soonest.
impl<C> Ord for ScoreNode<'_, C> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound
            .compare(&other.bound)
            .then(other.crossing.len().cmp(&self.crossing.len()))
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
        size_of::<Self>() + STATE_BYTES + size_of_val(&self.crossing[..])
    }
}

/// The best position in some cells, for the aggregate whose state of no points is `empty`. If the
/// search was stopped, also a bound on the rest.
pub fn search_monotone<'a, S: MonotoneSearchSpace>(
    input: &Input<'_>,
    space: &S,
    cells: Vec<S::Cell>,
    empty: &dyn FoldState<'a>,
) -> (Option<S::Position>, Option<StoredScore<'a>>) {
    let count = input.source.count();
    let mut incumbent = ScoreIncumbent(None);
    let mut open_list = OpenList::for_regions(count);
    open_list.extend(divide(
        space,
        cells,
        (empty, &Vec::from_iter(0..count as u32), 0),
        &mut incumbent,
    ));
    while let Some(node) = open_list
        .take(1, |next| incumbent.may_lose_to(&next.bound))
        .pop()
    {
        if incumbent.0.is_none() || !input.control.should_stop() {
            input.spend_on_ties(if node.crossing.len() <= TIED_CROSSING {
                NODE_STEPS
            } else {
                0
            });
            let is_open = node.crossing.len() > S::FEW && node.stalls <= MAX_STALLS;
            let cells = if is_open {
                space.split(&node)
            } else {
                Vec::new()
            };
            if cells.is_empty() {
                space.finish(&node, &mut incumbent);
            } else {
                open_list.extend(divide(
                    space,
                    cells,
                    (&*node.base, &node.crossing, node.stalls),
                    &mut incumbent,
                ));
            }
        }
        if input.control.has_stopped() {
            let greatest = open_list.greatest().map_or(&node, |other| other.max(&node));
            return (
                incumbent.into_position(),
                Some(greatest.base.extended(&greatest.crossing).score()),
            );
        }
    }
    (incumbent.into_position(), None)
}

/// Tests a parent's crossing points against its parts, and tries the probes of those that may win.
fn divide<'a, S: MonotoneSearchSpace>(
    space: &S,
    cells: Vec<S::Cell>,
    (base, points, stalls): (&dyn FoldState<'a>, &[u32], u32),
    incumbent: &mut ScoreIncumbent<'a, S::Position>,
) -> Vec<ScoreNode<'a, S::Cell>> {
    let parts = parallel::map(points.len() >= SHARE_FROM / 2, cells, |cell| {
        let mut sorted = SortedPoints::default();
        let probe = space.relate(&cell, points, &mut sorted);
        let SortedPoints {
            covered,
            crossing,
            probed,
        } = sorted;
        debug_assert!(crossing.is_sorted());
        let base = base.extended(&covered);
        // Keeping over seven eighths of the points suggests a tie. A cell that is closing in on a
        // cluster keeps as many, but it is large and its probe covers none of them.
        let is_stalled = 8 * crossing.len() > 7 * points.len();
        let stalls = if is_stalled {
            stalls + u32::from(!probed.is_empty() || space.is_small(&cell))
        } else {
            stalls.saturating_sub(2)
        };
        let bound = base.extended(&crossing).score();
        (
            ScoreNode {
                cell,
                base,
                crossing,
                stalls,
                bound,
            },
            probe,
            probed,
        )
    });
    let mut children = Vec::with_capacity(parts.len());
    for (node, probe, probed) in parts {
        if let Some(probe) = probe.filter(|_| incumbent.may_lose_to(&node.bound)) {
            incumbent.offer(&*node.base.extended(&probed), || probe);
        }
        if incumbent.may_lose_to(&node.bound) {
            children.push(node);
        }
    }
    children
}
