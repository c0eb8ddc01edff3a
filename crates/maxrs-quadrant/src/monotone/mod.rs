//! The quadrant search for aggregates under which more points never score less.
//!
//! A cell's bound is the score of all the points that it can reach. Sums have sharper bounds and ways
//! to settle ties, which scores lack. So this search only splits, and hands each cell that splitting
//! no longer helps to an exact step of its [`MonotoneSearchSpace`].

mod windowed;

use std::cmp::Ordering;

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{ScoreIncumbent, Fold, Input, Opaque};

pub use windowed::place_monotone;

use crate::CellRelation;
use crate::search::NODE_STEPS;
use crate::open_list::{Bulky, OpenList};

/// Beyond this many stalls in a row, the crossing points are taken to be tied.
const MAX_STALLS: u32 = 12;
/// What an aggregate's state and score are taken to need, in bytes.
const STATE_BYTES: usize = 320;

/// The many cells that so few points cross are a sign of ties.
const TIED_CROSSING: usize = 64;

/// The positions of a shape among numbered points.
pub trait MonotoneSearchSpace: Sync {
    /// A set of positions.
    type Cell: Send + Sync;
    /// One position.
    type Position: Send;

    /// A cell that so few points cross gets the exact step.
    const FEW: usize;

    /// One position of the cell if any is known, and a test for each point.
    fn relation(&self, cell: &Self::Cell) -> (Option<Self::Position>, impl Fn(u32) -> CellRelation);

    /// Whether a cell is no larger than the shape.
    fn is_small(&self, cell: &Self::Cell) -> bool;

    /// Cells that together hold the quadrant's positions, or none if it cannot be split.
    fn split(&self, quadrant: &Quadrant<Self::Cell>) -> Vec<Self::Cell>;

    /// Offers the quadrant's best position, unless the incumbent is as good.
    fn finish(&self, quadrant: &Quadrant<Self::Cell>, incumbent: &mut ScoreIncumbent<'_, Self::Position>);
}

/// A cell, and the points that matter in it.
pub struct Quadrant<C> {
    /// The positions.
    pub cell: C,
    /// The state of the points that all of them cover.
    pub base: Opaque,
    /// The points that some of them may cover, ascending.
    pub crossing: Vec<u32>,
    stalls: u32,
    bound: Opaque,
}

/// Among equal bounds the cell with fewer crossing points comes first, which reaches a leaf soonest.
struct Ranked<'a, C>(Quadrant<C>, &'a dyn Fold);

impl<C> Ord for Ranked<'_, C> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.1.compare(&self.0.bound, &other.0.bound).then(other.0.crossing.len().cmp(&self.0.crossing.len()))
    }
}

impl<C> PartialOrd for Ranked<'_, C> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<C> PartialEq for Ranked<'_, C> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<C> Eq for Ranked<'_, C> {}

impl<C> Bulky for Ranked<'_, C> {
    fn bytes(&self) -> usize {
        size_of::<Self>() + STATE_BYTES + size_of_val(&self.0.crossing[..])
    }
}

/// The best position in some cells. If the search was stopped, also a bound on the rest.
pub fn search_monotone<T: MonotoneSearchSpace>(
    input: &Input<'_>,
    space: &T,
    cells: Vec<T::Cell>,
    fold: &dyn Fold,
) -> (Option<T::Position>, Option<Opaque>) {
    let (count, control) = (input.source.count(), input.control);
    let (mut incumbent, mut open_list) = (ScoreIncumbent { fold, best: None }, OpenList::for_shapes(count));
    open_list.extend(divide(
        space,
        cells,
        (&fold.extended(None, &[]), &Vec::from_iter(0..count as u32), 0),
        &mut incumbent,
    ));
    while let Some(Ranked(quadrant, _)) = open_list.take(1, |next| incumbent.may_lose_to(&next.0.bound)).pop() {
        if incumbent.best.is_none() || !control.should_stop() {
            input.spend_on_ties(if quadrant.crossing.len() <= TIED_CROSSING { NODE_STEPS } else { 0 });
            let is_open = quadrant.crossing.len() > T::FEW && quadrant.stalls <= MAX_STALLS;
            let cells = if is_open { space.split(&quadrant) } else { Vec::new() };
            if cells.is_empty() {
                space.finish(&quadrant, &mut incumbent);
            } else {
                open_list.extend(divide(
                    space,
                    cells,
                    (&quadrant.base, &quadrant.crossing, quadrant.stalls),
                    &mut incumbent,
                ));
            }
        }
        if control.has_stopped() {
            let greatest = open_list.greatest().filter(|other| fold.compare(&other.0.bound, &quadrant.bound).is_gt());
            let Quadrant { base, crossing, .. } = greatest.map_or(&quadrant, |other| &other.0);
            return (incumbent.best.map(|(_, position)| position), Some(fold.score(&fold.extended(Some(base), crossing))));
        }
    }
    (incumbent.best.map(|(_, position)| position), None)
}

/// Sorts a parent's crossing points against its parts, and tries the probes of those that may win.
fn divide<'a, T: MonotoneSearchSpace>(
    space: &T,
    cells: Vec<T::Cell>,
    (base, points, stalls): (&Opaque, &[u32], u32),
    incumbent: &mut ScoreIncumbent<'a, T::Position>,
) -> Vec<Ranked<'a, T::Cell>> {
    let fold = incumbent.fold;
    let parts = parallel::map(points.len() >= SHARE_FROM / 2, cells, |cell| {
        let (probe, relate) = space.relation(&cell);
        let (mut covered, mut crossing, mut probed) = (Vec::new(), Vec::new(), Vec::new());
        for (point, relation) in points.iter().map(|&point| (point, relate(point))).filter(|(_, relation)| relation.touches)
        {
            if relation.covers { &mut covered } else { &mut crossing }.push(point);
            probed.extend((relation.holds_probe && !relation.covers).then_some(point));
        }
        drop(relate);
        let base = fold.extended(Some(base), &covered);
        // A cell that is closing in on a cluster loses few points too, but it is large and its probe covers none.
        let is_stalled = 8 * crossing.len() > 7 * points.len();
        let stalls = if is_stalled {
            stalls + u32::from(!probed.is_empty() || space.is_small(&cell))
        } else {
            stalls.saturating_sub(2)
        };
        (
            Quadrant { bound: fold.score(&fold.extended(Some(&base), &crossing)), cell, base, crossing, stalls },
            probe,
            probed,
        )
    });
    let try_probe = |(quadrant, probe, probed): (Quadrant<T::Cell>, Option<T::Position>, Vec<u32>)| {
        if let Some(probe) = probe.filter(|_| incumbent.may_lose_to(&quadrant.bound)) {
            incumbent.offer(&fold.extended(Some(&quadrant.base), &probed), || probe);
        }
        incumbent.may_lose_to(&quadrant.bound).then_some(Ranked(quadrant, fold))
    };
    parts.into_iter().filter_map(try_probe).collect()
}
