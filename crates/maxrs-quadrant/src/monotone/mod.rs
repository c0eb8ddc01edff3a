//! The quadrant search for aggregates under which more points never score less.
//!
//! A cell's bound is the score of all the points that it can reach. Sums have sharper bounds and ways
//! to settle ties, which scores lack. So this search only splits, and hands each cell that splitting
//! no longer helps to an exact step of its [`Terrain`].

mod stencilled;

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Champion, Control, Fold, Opaque};

pub use stencilled::place_monotone;

use crate::Meeting;

/// Beyond this many stalls in a row, the crossing points are taken to be tied.
const MAX_STALLS: u32 = 12;
/// The waiting cells may hold this many indices for each point. Beyond that the search goes depth-first.
const WAITING_PER_POINT: usize = 12;
const MIN_WAITING: usize = 4 << 20;
/// What a waiting cell costs beside its indices, in indices.
const OVERHEAD: usize = 100;

/// The positions of a shape among numbered points.
pub trait Terrain: Sync {
    /// A set of positions.
    type Cell: Send + Sync;
    /// One position.
    type Spot: Send;

    /// A cell that so few points cross gets the exact step.
    const FEW: usize;

    /// One position of the cell if any is known, and a test for each point.
    fn meeting(&self, cell: &Self::Cell) -> (Option<Self::Spot>, impl Fn(u32) -> Meeting);

    /// Cells that together hold the quadrant's positions, or none if it cannot be split.
    fn split(&self, quadrant: &Quadrant<Self::Cell>) -> Vec<Self::Cell>;

    /// Offers the quadrant's best position, unless the champion is as good.
    fn finish(&self, quadrant: &Quadrant<Self::Cell>, champion: &mut Champion<'_, Self::Spot>);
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

/// The best position in some cells among `count` points. If the search was stopped, also a bound on the rest.
pub fn search_monotone<T: Terrain>(
    terrain: &T,
    cells: Vec<T::Cell>,
    count: usize,
    fold: &dyn Fold,
    control: &Control,
) -> (Option<T::Spot>, Option<Opaque>) {
    let (mut champion, mut heap, mut stack, mut held) =
        (Champion { fold, best: None }, BinaryHeap::new(), Vec::new(), 0);
    let mut children =
        divide(terrain, cells, (&fold.extended(None, &[]), &Vec::from_iter(0..count as u32), 0), &mut champion);
    loop {
        children.sort_by(|a, b| fold.compare(&a.bound, &b.bound));
        for child in children.drain(..) {
            if held < MIN_WAITING.max(WAITING_PER_POINT * count) {
                held += OVERHEAD + child.crossing.len();
                heap.push(Ranked(child, fold));
            } else {
                stack.push(child);
            }
        }
        let from_heap =
            || heap.pop().map(|Ranked(quadrant, _)| quadrant).inspect(|it| held -= OVERHEAD + it.crossing.len());
        let Some(quadrant) = stack.pop().or_else(from_heap) else { break };
        if !champion.may_lose_to(&quadrant.bound) {
            continue;
        } else if champion.best.is_none() || !control.should_stop() {
            let is_open = quadrant.crossing.len() > T::FEW && quadrant.stalls <= MAX_STALLS;
            let cells = if is_open { terrain.split(&quadrant) } else { Vec::new() };
            if cells.is_empty() {
                terrain.finish(&quadrant, &mut champion);
            } else {
                children = divide(terrain, cells, (&quadrant.base, &quadrant.crossing, quadrant.stalls), &mut champion);
            }
        }
        if control.has_stopped() {
            let waiting = stack
                .into_iter()
                .chain(heap.pop().map(|Ranked(quadrant, _)| quadrant))
                .chain(children)
                .chain([quadrant]);
            let bound = waiting.map(|quadrant| quadrant.bound).max_by(|a, b| fold.compare(a, b));
            return (champion.best.map(|(_, spot)| spot), bound);
        }
    }
    (champion.best.map(|(_, spot)| spot), None)
}

/// Sorts a parent's crossing points against its parts, and tries the probes of those that may win.
fn divide<T: Terrain>(
    terrain: &T,
    cells: Vec<T::Cell>,
    (base, points, stalls): (&Opaque, &[u32], u32),
    champion: &mut Champion<'_, T::Spot>,
) -> Vec<Quadrant<T::Cell>> {
    let fold = champion.fold;
    let parts = parallel::map(points.len() >= SHARE_FROM / 2, cells, |cell| {
        let (probe, meet) = terrain.meeting(&cell);
        let (mut covered, mut crossing, mut probed) = (Vec::new(), Vec::new(), Vec::new());
        for (point, meeting) in points.iter().map(|&point| (point, meet(point))).filter(|(_, meeting)| meeting.touches)
        {
            if meeting.covers { &mut covered } else { &mut crossing }.push(point);
            probed.extend((meeting.holds_probe && !meeting.covers).then_some(point));
        }
        drop(meet);
        let base = fold.extended(Some(base), &covered);
        // A cell that is closing in on a cluster loses few points too, but its probe covers none.
        let is_stalled = 8 * crossing.len() > 7 * points.len();
        let stalls = if is_stalled { stalls + u32::from(!probed.is_empty()) } else { stalls.saturating_sub(2) };
        (
            Quadrant { bound: fold.score(&fold.extended(Some(&base), &crossing)), cell, base, crossing, stalls },
            probe,
            probed,
        )
    });
    let try_probe = |(quadrant, probe, probed): (Quadrant<T::Cell>, Option<T::Spot>, Vec<u32>)| {
        if let Some(probe) = probe.filter(|_| champion.may_lose_to(&quadrant.bound)) {
            champion.offer(&fold.extended(Some(&quadrant.base), &probed), || probe);
        }
        champion.may_lose_to(&quadrant.bound).then_some(quadrant)
    };
    parts.into_iter().filter_map(try_probe).collect()
}
