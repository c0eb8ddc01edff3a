//! Best-first branch-and-bound for the deepest position among weighted shapes.
//!
//! A node keeps only the shapes that cross its cell; those that cover it have become a constant.
//! There is no recursion. When the waiting nodes outgrow their memory, the search goes depth-first
//! until they fit again. Rounds do not depend on the number of threads, so neither does the result.

use maxrs_grid::Outside;
use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Found, Input};

use crate::open_list::OpenList;
use crate::{Cell, Node, SearchSpace, ExactPosition};

/// A cell that tightening has cut to this share needs no split, only its shapes sorted again.
const SHRUNK: f64 = 0.4;
const MAX_ROUND: usize = 64;
/// A round is shared among threads from this many tests on.
const SHARED_ROUND: usize = 512;

/// Among points in general position, next to no shape crosses a cell of this share of its size.
const TIE_SHARE: f64 = 1e-6;

/// Nor do so many cross a larger cell, at so many times its share of all the points.
const MIN_CROWD: usize = 4096;
const CROWDING: f64 = 64.0;

/// What expanding such a cell costs, and each shape that crosses it, in the steps that ties may take.
pub(crate) const NODE_STEPS: usize = 200;
const SHAPE_STEPS: usize = 60;

/// A search inside another starts only at a tie, and most of its cells need exact arithmetic.
const NESTED_PRICE: usize = 2;

/// The best position so far.
#[derive(Clone)]
pub struct Incumbent<'a, const D: usize> {
    input: &'a Input<'a>,
    found: Option<Found<i128, ExactPosition<D>>>,
    /// A cell must promise more than this.
    to_beat: i128,
    roughness: f64,
}

impl<'a, const D: usize> Incumbent<'a, D> {
    fn new(input: &'a Input<'a>, roughness: f64) -> Self {
        Self { input, found: None, to_beat: 0, roughness }
    }

    /// Whether a cell with this bound is worth searching.
    pub(crate) fn may_lose_to(&self, bound: i128) -> bool {
        bound > self.to_beat
    }

    pub(crate) fn to_beat(&self) -> i128 {
        self.to_beat
    }

    /// Whether the caller wants the search to end. Long exact steps should ask now and then.
    pub(crate) fn should_stop(&self) -> bool {
        self.input.control.should_stop()
    }

    /// Whether a position of this weight would be the best so far.
    pub(crate) fn would_take(&self, total: i128) -> bool {
        self.found.as_ref().is_none_or(|found| total > found.total)
    }

    /// Takes a position at which shapes of at least this total weight surely overlap.
    pub(crate) fn offer(&mut self, total: i128, position: impl FnOnce() -> ExactPosition<D>) {
        if self.would_take(total) {
            self.found = Some(Found { total, position: position() });
            self.raise(total);
        }
    }

    fn raise(&mut self, total: i128) {
        let allowance = self.input.control.allowance(total as f64).max(self.roughness * total as f64);
        self.to_beat = self.to_beat.max(total.saturating_add(allowance as i128));
    }
}

/// What to search.
#[derive(Clone, Copy, Debug)]
pub struct Task<const D: usize> {
    /// The allowed centres.
    pub cell: Cell<D>,
    /// A weight to add everywhere.
    pub base: i128,
    /// What is known from elsewhere.
    pub outside: Outside<i128>,
}

/// The deepest position, or any position if none beats what is known from elsewhere.
pub(crate) fn search<S: SearchSpace<D>, const D: usize>(input: &Input<'_>, space: &S, task: Task<D>) -> Found<i128, ExactPosition<D>> {
    let found = search_from(input, space, task.cell.into(), task.base, task.outside);
    found.unwrap_or_else(|| Found { total: task.base, position: task.cell.view().middle.into() })
}

/// [`search`] from any cell of the space. It finds no position only if none beats what is known.
pub(crate) fn search_from<S: SearchSpace<D>, const D: usize>(
    input: &Input<'_>,
    space: &S,
    cell: S::Cell,
    base: i128,
    outside: Outside<i128>,
) -> Option<Found<i128, ExactPosition<D>>> {
    let mut best = Incumbent::new(input, outside.roughness);
    outside.best.into_iter().chain(input.rival()).for_each(|total| best.raise(total));
    let crossing: Vec<_> =
        (0..).zip(space.weights()).filter(|&(_, &weight)| weight > 0).map(|(shape, _)| shape).collect();
    let mut open_list = OpenList::for_shapes(crossing.len());
    let all = Node::whole(cell.clone(), base, crossing);
    open_list.extend(child(space, &all, cell, &mut best));
    drop(all);

    let mut expanded = 0;
    loop {
        // Early on the best node alone is worth a visit; later, most waiting ones get theirs anyway.
        let round = open_list.take(MAX_ROUND.min(2 + expanded / 4), |node| best.may_lose_to(node.bound));
        let Some(highest) = round.iter().map(|node| node.bound).max() else { break };
        let rival = open_list.greatest().map_or(0, |node| node.bound);
        if input.control.is_watched() {
            let weight = best.found.as_ref().map(|found| input.scale.weight_at_most(found.total));
            input.control.report(weight, outside.unsearched.max(input.weight_at_least(highest.max(rival), 0.0)));
        }
        input.spend_on_ties(round.iter().map(|node| tie_steps(input, space, node)).sum());
        if best.should_stop() {
            break;
        }
        expanded += round.len();

        let share = input.source.count() >= SHARE_FROM
            && round.iter().map(|node| 16 + node.crossing.len()).sum::<usize>() >= SHARED_ROUND;
        for (children, found) in parallel::map(share, round, |node| expand(space, node, rival, best.clone())) {
            found.into_iter().for_each(|found| best.offer(found.total, || found.position));
            open_list.extend(children);
        }
    }
    best.found
}

fn tie_steps<S: SearchSpace<D>, const D: usize>(input: &Input<'_>, space: &S, node: &Node<S::Cell>) -> usize {
    let crossing = node.crossing.len();
    let share = node.crossing.first().map_or(1.0, |&shape| space.share(&node.cell, shape));
    let steps = NODE_STEPS + SHAPE_STEPS * crossing;
    if input.control.is_nested() {
        NESTED_PRICE * steps
    } else if share < TIE_SHARE {
        steps
    } else if crossing >= MIN_CROWD && crossing as f64 > CROWDING * share * input.source.count() as f64 {
        steps / 2
    } else {
        0
    }
}

type Expansion<C, const D: usize> = (Vec<Node<C>>, Option<Found<i128, ExactPosition<D>>>);

/// The node's children; or the node again, if a tighter bound has put it behind `rival`.
fn expand<S: SearchSpace<D>, const D: usize>(
    space: &S,
    mut node: Node<S::Cell>,
    rival: i128,
    mut best: Incumbent<'_, D>,
) -> Expansion<S::Cell, D> {
    let loose = node.bound;
    if !std::mem::replace(&mut node.is_tight, true) {
        space.tighten(&mut node, &mut best);
    }
    if !best.may_lose_to(node.bound) {
        return (Vec::new(), best.found);
    } else if node.bound < loose.min(rival) {
        return (vec![node], best.found);
    }
    let mut cells = Vec::with_capacity(1 << D);
    if node.kept <= SHRUNK {
        cells.push(node.cell.clone());
    } else {
        space.split(&node, &mut cells);
    }
    if node.crossing.len() < SHARE_FROM / 4 || best.input.source.count() < SHARE_FROM {
        return (cells.into_iter().filter_map(|cell| child(space, &node, cell, &mut best)).collect(), best.found);
    }
    let visited = parallel::map(true, cells, |cell| {
        let mut best = best.clone();
        (child(space, &node, cell, &mut best), best.found)
    });
    let (children, found): (Vec<_>, Vec<_>) = visited.into_iter().unzip();
    (children.into_iter().flatten().collect(), found.into_iter().flatten().reduce(Found::or_better))
}

/// Sorts the parent's crossing shapes against one of its parts, and tries the part's probe.
fn child<S: SearchSpace<D>, const D: usize>(
    space: &S,
    parent: &Node<S::Cell>,
    cell: S::Cell,
    best: &mut Incumbent<'_, D>,
) -> Option<Node<S::Cell>> {
    let weights = space.weights();
    let (probe, relate) = space.relation(&cell);
    let weight = |shapes: &[u32], mask: u64| set_bits(mask).map(|at| weights[shapes[at] as usize]).sum::<i128>();
    // The outcomes are unpredictable, so they go into masks and not into branches. Most parts end
    // after the first test, and the others are made only of the shapes that pass it.
    let (mut crossing, mut touching) = (Vec::new(), 0);
    for group in parent.crossing.chunks(64) {
        let touched = group.iter().rfold(0, |mask, &shape| mask << 1 | u64::from(relate(shape).touches));
        touching += weight(group, touched);
        crossing.extend(set_bits(touched).map(|at| group[at]));
    }
    if !best.may_lose_to(parent.base + touching) && best.found.is_some() {
        return None;
    }
    let (mut base, mut probed, mut kept) = (parent.base, parent.base, 0);
    for first in (0..crossing.len()).step_by(64) {
        let group = &crossing[first..crossing.len().min(first + 64)];
        let [covered, held] = group.iter().map(|&shape| relate(shape)).rfold([0, 0], |[covered, held], relation| {
            [covered << 1 | u64::from(relation.covers), held << 1 | u64::from(relation.covers | relation.holds_probe)]
        });
        (base, probed) = (base + weight(group, covered), probed + weight(group, held));
        for at in set_bits(!covered & u64::MAX >> (64 - group.len())) {
            crossing[kept] = crossing[first + at];
            kept += 1;
        }
    }
    crossing.truncate(kept);
    drop(relate);
    probe.into_iter().for_each(|probe| best.offer(probed, || probe));
    let bound = parent.bound.min(parent.base + touching);
    best.may_lose_to(bound).then(|| {
        crossing.shrink_to_fit();
        let stalls = if 4 * crossing.len() > 3 * parent.crossing.len() {
            parent.stalls + 1
        } else {
            parent.stalls.saturating_sub(2)
        };
        Node { cell, base, bound, crossing, stalls, kept: 1.0, depth: parent.depth + 1, is_tight: false }
    })
}

fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    (0..mask.count_ones()).map(move |_| {
        let at = mask.trailing_zeros() as usize;
        mask &= mask - 1;
        at
    })
}

#[cfg(test)]
mod soundness;
