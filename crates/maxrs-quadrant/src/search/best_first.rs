//! Best-first branch-and-bound for the deepest position among weighted regions.
//!
//! A node keeps only the regions that cross its cell; those that cover it have become a constant.
//! There is no recursion. When the open list outgrows its memory, the search goes depth-first
//! until it fits again. Rounds do not depend on the number of threads, so neither does the result.
//!
//! No weight is negative, so the covering and the crossing weight together bound a cell. A cell is
//! dropped only if its bound cannot beat the incumbent. The constants here only steer.

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Found, Input, Overlap, set_bits};
use maxrs_grid::Outside;

use crate::geometry::cell::Cell;
use crate::geometry::position::ExactPosition;
use crate::geometry::relation::{CellTest, GROUP};
use crate::search::border::confine;
use crate::search::incumbent::{Incumbent, NOWHERE};
use crate::search::node::{Node, next_stalls};
use crate::search::open_list::OpenList;
use crate::search::search_space::SearchSpace;
use crate::search::tie_cost::tie_steps;

/// A cell that tightening has cut to this share needs no split, only its regions tested again.
const SHRUNK: f64 = 0.4;

/// The most nodes in a round. More keep threads busier, but the nodes of one round do not see what
/// the others find.
pub(crate) const MAX_ROUND: usize = 64;

/// A round is shared among threads from this many tests on. Below, handing it over costs more.
const SHARED_ROUND: usize = 512;

/// The children of one node are shared from this many crossing regions on, for the same reason.
const SHARED_NODE: usize = 1024;

/// What a node costs apart from its regions, counted in tests.
const NODE_TESTS: usize = 16;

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
pub(crate) fn search<S: SearchSpace<D>, const D: usize>(
    input: &Input<'_>,
    space: &S,
    task: Task<D>,
) -> Found<i128, ExactPosition<D>> {
    let found = search_from(input, space, task.cell.into(), task.base, task.outside);
    found.unwrap_or_else(|| Found {
        total: if input.confinement.is_some() {
            NOWHERE
        } else {
            task.base
        },
        position: task.cell.view().middle.into(),
    })
}

/// [`search`] from any cell of the space. It finds no position only if none beats what is known.
pub(crate) fn search_from<S: SearchSpace<D>, const D: usize>(
    input: &Input<'_>,
    space: &S,
    cell: S::Cell,
    base: i128,
    outside: Outside<i128>,
) -> Option<Found<i128, ExactPosition<D>>> {
    debug_assert!(space.weights().iter().all(|&weight| weight >= 0));
    let mut best = Incumbent::new(input, outside.roughness);
    outside
        .best
        .into_iter()
        .chain(input.rival())
        .for_each(|total| best.raise(total));
    let crossing: Vec<_> = (0..)
        .zip(space.weights())
        .filter(|&(_, &weight)| weight > 0)
        .map(|(region, _)| region)
        .collect();
    let mut open_list = OpenList::for_regions(crossing.len());
    let all = Node {
        is_on_border: input.confinement.is_some(),
        ..Node::whole(cell.clone(), base, crossing)
    };
    open_list.extend(Vec::from_iter(child(
        space,
        &all,
        (cell, i128::MAX),
        &mut best,
    )));
    drop(all);

    let mut expanded = 0;
    loop {
        // Early on the best node alone is worth a visit; later, most open nodes get theirs anyway.
        let round = open_list.take(MAX_ROUND.min(2 + expanded / 4), |node| {
            best.may_lose_to(node.bound)
        });
        let Some(highest) = round.iter().map(|node| node.bound).max() else {
            break;
        };
        let rival = open_list.greatest().map_or(0, |node| node.bound);
        if input.control.is_watched() {
            let weight = best
                .found
                .as_ref()
                .map(|found| input.scale.weight_at_most(found.total));
            input.control.report(
                weight,
                outside
                    .unsearched
                    .max(input.weight_at_least(highest.max(rival), 0.0)),
            );
        }
        let steps = round.iter().map(|node| tie_steps(input, space, node));
        input.spend_on_ties(steps.fold(0, usize::saturating_add));
        if best.should_stop() {
            break;
        }
        expanded += round.len();

        let share = input.source.count() >= SHARE_FROM
            && round
                .iter()
                .map(|node| NODE_TESTS + node.crossing.len())
                .sum::<usize>()
                >= SHARED_ROUND;
        for (children, found) in parallel::map(share, round, |node| {
            expand(space, node, [base, rival], best.clone())
        }) {
            best.merge(found);
            open_list.extend(children);
        }
    }
    best.found
}

type Expansion<C, const D: usize> = (Vec<Node<C>>, Option<Found<i128, ExactPosition<D>>>);

/// The node's children; or the node again, if a tighter bound has put it behind `rival`. `base` is
/// that of the whole search.
fn expand<S: SearchSpace<D>, const D: usize>(
    space: &S,
    mut node: Node<S::Cell>,
    [base, rival]: [i128; 2],
    mut best: Incumbent<'_, D>,
) -> Expansion<S::Cell, D> {
    let loose = node.bound;
    if !std::mem::replace(&mut node.is_tight, true) {
        if node.is_on_border && !confine(space, &mut node, base, &mut best) {
            return (Vec::new(), best.found);
        } else if !node.crossing.is_empty() && best.may_lose_to(node.bound) {
            space.tighten(&mut node, &mut best);
        }
        debug_assert!(node.bound <= loose, "tightening raised a bound");
        if let Some(hint) = node.hint.take() {
            child(space, &node, (*hint, node.bound), &mut best);
        }
    }
    if !best.may_lose_to(node.bound) {
        return (Vec::new(), best.found);
    } else if node.bound < loose.min(rival) {
        return (vec![node], best.found);
    }
    let mut cells = std::mem::take(&mut node.parts);
    if cells.is_empty() {
        let mut halves = Vec::with_capacity(1 << D);
        if node.kept <= SHRUNK {
            halves.push(node.cell.clone());
        } else {
            space.split(&node, &mut halves);
        }
        cells.extend(halves.into_iter().map(|half| (half, node.bound)));
    }
    let mut children = Vec::with_capacity(cells.len());
    if node.crossing.len() < SHARED_NODE || best.input.source.count() < SHARE_FROM {
        for cell in cells {
            children.extend(child(space, &node, cell, &mut best));
        }
        return (children, best.found);
    }
    let visited = parallel::map(true, cells, |cell| {
        let mut best = best.clone();
        (child(space, &node, cell, &mut best), best.found)
    });
    for (child, found) in visited {
        children.extend(child);
        best.merge(found);
    }
    (children, best.found)
}

/// Tests the parent's crossing regions against one of its parts, which comes with a bound, and
/// tries the part's probe. Returns the part's node, if it may still win.
fn child<S: SearchSpace<D>, const D: usize>(
    space: &S,
    parent: &Node<S::Cell>,
    (cell, bound): (S::Cell, i128),
    best: &mut Incumbent<'_, D>,
) -> Option<Node<S::Cell>> {
    if !best.may_lose_to(bound) {
        return None;
    }
    let overlap = match best.input.confinement.filter(|_| parent.is_on_border) {
        Some(confinement) => confinement.area.overlap(&space.centers(&cell)),
        None => Overlap::Inside,
    };
    if overlap == Overlap::Outside {
        return None;
    }
    let weights = space.weights();
    let (probe, test) = space.relation(&cell);
    let mut crossing = Vec::with_capacity(parent.crossing.len() / 2);
    let mut base = parent.base;
    let [mut crossing_weight, mut probed] = [0; 2];
    for group in parent.crossing.chunks(GROUP) {
        let relation = test.relate(group);
        base += set_bits(relation.covering)
            .map(|at| weights[group[at] as usize])
            .sum::<i128>();
        crossing.extend(set_bits(relation.touching & !relation.covering).map(|at| {
            let weight = weights[group[at] as usize];
            crossing_weight += weight;
            probed += weight & -i128::from(relation.probed >> at & 1);
            group[at]
        }));
    }
    debug_assert!(crossing.is_sorted());
    drop(test);
    probe
        .into_iter()
        .for_each(|probe| best.offer(base + probed, || probe));
    // The part lies in the parent's cell, so the parent's bound holds for it too.
    let bound = bound.min(parent.bound).min(base + crossing_weight);
    best.may_lose_to(bound).then(|| {
        crossing.shrink_to_fit();
        let stalls = next_stalls(parent.stalls, parent.crossing.len(), crossing.len());
        Node {
            cell,
            base,
            bound,
            crossing,
            stalls,
            kept: 1.0,
            depth: parent.depth + 1,
            is_on_border: overlap == Overlap::Border,
            is_tight: false,
            parts: Vec::new(),
            hint: None,
        }
    })
}

#[cfg(test)]
mod soundness;
