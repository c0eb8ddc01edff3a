//! Best-first branch-and-bound for the position with the highest score among regions.
//!
//! A node keeps only the regions that cross its cell; those that cover it have become a constant.
//! There is no recursion. When the open list outgrows its memory, the search goes depth-first
//! until it fits again. Rounds do not depend on the number of threads, so neither does the result.
//!
//! The gains of the covering regions and the positive ones of the crossing regions bound a cell. It
//! is dropped only if its bound cannot beat the incumbent. The constants here only steer.

use maxrs_core::Overlap;
use maxrs_core::parallel::{self, SHARE_FROM};

use crate::geometry::relation::Related;
use crate::search::node::Node;
use crate::search::open_list::OpenList;
use crate::search::score::{CellOf, Open, OpenOf, PartTally, Scorer};
use crate::search::search_space::SearchSpace;

/// The most nodes in a round. More keep threads busier, but the nodes of one round do not see what
/// the others find.
const MAX_ROUND: usize = 64;

/// A round is shared among threads from this many tests on. Below, handing it over costs more.
const SHARED_ROUND: usize = 512;

/// The children of one node are shared from this many crossing regions on, for the same reason.
const SHARED_NODE: usize = 1024;

/// What a node costs apart from its regions, counted in tests.
const NODE_TESTS: usize = 16;

/// A job goes on below its node for up to this share of all the tests so far, and at most so many.
/// Its regions are then in the cache, and the open list is spared. A round does at most a quarter
/// of the work before it, which limits what a poor incumbent can waste.
const DIVE_DIVISOR: usize = 4 * MAX_ROUND;
const MAX_DIVE: usize = 2048;

/// A node with so many stalls is left to the open list, as a tie may have no end.
const DIVE_STALLS: u32 = 3;

/// Improves `best` with the positions of some nodes, among so many regions in all.
pub fn best_first<S: Scorer<D>, const D: usize>(
    score: &S,
    roots: Vec<OpenOf<S, D>>,
    regions: usize,
    best: &mut S::Best,
) {
    let input = score.input();
    let mut open_list = OpenList::for_regions(regions);
    open_list.extend(roots);
    let [mut expanded, mut tested] = [0; 2];
    loop {
        // Early on the best node alone is worth a visit; later, most open nodes get theirs anyway.
        let round = open_list.take(MAX_ROUND.min(2 + expanded / 4), |open| {
            score.may_win(open, best)
        });
        let rival = open_list.greatest();
        let Some(highest) = round.iter().max() else {
            return;
        };
        let steps = round.iter().map(|open| score.tie_steps(open));
        input.spend_on_ties(steps.fold(0, usize::saturating_add));
        if score.pause(rival.map_or(highest, |rival| rival.max(highest)), best) {
            return;
        }
        expanded += round.len();

        let size: usize = round.iter().map(tests::<S, D>).sum();
        let allowance = (tested / DIVE_DIVISOR).min(MAX_DIVE);
        let share = input.source.count() >= SHARE_FROM && size + allowance >= SHARED_ROUND;
        let jobs = parallel::map(share, round, |open| {
            let mut best = best.clone();
            (dive(score, open, rival, allowance, &mut best), best)
        });
        let (dives, jobs): (Vec<_>, _) = jobs.into_iter().unzip();
        score.merge(best, jobs);
        for (left, tests) in dives {
            open_list.extend(left);
            tested = tested.saturating_add(tests);
        }
    }
}

fn tests<S: Scorer<D>, const D: usize>(open: &OpenOf<S, D>) -> usize {
    NODE_TESTS + open.node.crossing.len()
}

/// Expands a node, and then depth-first those below it for so many tests. Returns the nodes that
/// are left, and the tests.
fn dive<S: Scorer<D>, const D: usize>(
    score: &S,
    open: OpenOf<S, D>,
    rival: Option<&OpenOf<S, D>>,
    allowance: usize,
    best: &mut S::Best,
) -> (Vec<OpenOf<S, D>>, usize) {
    let mut tested = tests::<S, D>(&open);
    let mut stack = expand(score, open, rival, best);
    if tested >= allowance {
        return (stack, tested);
    }
    let mut left = Vec::new();
    let mut steps = 0_usize;
    while let Some(open) = stack.pop() {
        if tested + tests::<S, D>(&open) > allowance || open.node.stalls >= DIVE_STALLS {
            left.push(open);
            continue;
        }
        tested += tests::<S, D>(&open);
        steps = steps.saturating_add(score.tie_steps(&open));
        score.merge(best, Vec::new());
        let mut children = expand(score, open, None, best);
        children.sort_unstable();
        stack.append(&mut children);
    }
    score.input().spend_on_ties(steps);
    (left, tested)
}

/// The node's children; or the node again, if a tighter bound has put it behind `rival`.
fn expand<S: Scorer<D>, const D: usize>(
    score: &S,
    mut open: OpenOf<S, D>,
    rival: Option<&OpenOf<S, D>>,
    best: &mut S::Best,
) -> Vec<OpenOf<S, D>> {
    let may_win = |open: &OpenOf<S, D>, best: &_| open.node.bound > score.to_beat(&open.memo, best);
    let loose = open.node.bound;
    if may_win(&open, best) && !std::mem::replace(&mut open.node.is_tight, true) {
        score.tighten(&mut open, best);
        if let Some(hint) = open.node.hint.take() {
            child(score, &open, (*hint, open.node.bound), best);
        }
    }
    if !may_win(&open, best) {
        return Vec::new();
    } else if open.node.bound < loose && rival.is_some_and(|it| open.compare_bounds(it).is_lt()) {
        return vec![open];
    }
    score.space(&open.memo).divide(&mut open.node);
    let parts = std::mem::take(&mut open.node.parts);
    if open.node.crossing.len() < SHARED_NODE || score.input().source.count() < SHARE_FROM {
        let parts = parts.into_iter();
        return Vec::from_iter(parts.filter_map(|part| child(score, &open, part, best)));
    }
    let jobs = parallel::map(true, parts, |part| {
        let mut best = best.clone();
        (child(score, &open, part, &mut best), best)
    });
    let (children, jobs): (Vec<_>, _) = jobs.into_iter().unzip();
    score.merge(best, jobs);
    children.into_iter().flatten().collect()
}

/// Tests the parent's crossing regions against one of its parts, which comes with a bound, and
/// tries the part's probe. Returns the part's node, if it may still win.
pub(crate) fn child<S: Scorer<D>, const D: usize>(
    score: &S,
    parent: &OpenOf<S, D>,
    (cell, bound): (CellOf<S, D>, i128),
    best: &mut S::Best,
) -> Option<OpenOf<S, D>> {
    let Open { node, memo } = parent;
    let to_beat = score.to_beat(memo, best);
    if bound <= to_beat {
        return None;
    }
    let space = score.space(memo);
    let overlap = match score.input().confinement.filter(|_| node.is_on_border) {
        Some(confinement) => confinement.area.overlap(&space.centers(&cell)),
        None => Overlap::Inside,
    };
    if overlap == Overlap::Outside {
        return None;
    }
    let (probe, test) = space.relation(&cell);
    let related = Related::new(&node.crossing, test);
    // The part lies in the parent's cell, so the parent's bound holds for it too.
    let mut bound = bound.min(node.bound);
    let [mut base, mut probed, mut weight] = [node.base, bound, 0];
    if let Some(gain) = score.gains(memo) {
        related.for_each(|it| it.covering, |at, region, _| base += gain(at, region));
        probed = base;
        related.for_each(
            |it| it.crossing(),
            |at, region, holds_probe| {
                let gain = gain(at, region);
                weight += if S::HAS_LOSSES { gain.max(0) } else { gain };
                probed += gain & -i128::from(holds_probe);
            },
        );
        bound = bound.min(base + weight);
    }
    let tally = PartTally {
        cell: &cell,
        related: &related,
        bound,
        to_beat,
        probe: probe.map(|probe| (probe, probed)),
    };
    let (memo, stalls) = score.take_in(parent, tally, best)?;
    let crossing = related.list(|it| it.crossing(), |region| region);
    let node = Node {
        bound,
        weight,
        stalls,
        depth: node.depth + 1,
        is_on_border: overlap == Overlap::Border,
        ..Node::whole(cell, base, crossing)
    };
    Some(Open { node, memo })
}
