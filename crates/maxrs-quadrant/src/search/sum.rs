//! The simplest score: the sum of the regions' weights, none of which is negative.

use std::cmp::Ordering;

use maxrs_core::{Found, Input};
use maxrs_grid::Outside;

use crate::geometry::cell::Cell;
use crate::geometry::position::ExactPosition;
use crate::search::best_first::{best_first, child};
use crate::search::border::confine;
use crate::search::incumbent::{Incumbent, NOWHERE};
use crate::search::node::{Node, next_stalls};
use crate::search::score::{Memo, Open, PartTally, Scorer};
use crate::search::search_space::SearchSpace;
use crate::search::tie_cost::tie_steps;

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
pub fn search<S: SearchSpace<D>, const D: usize>(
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
pub fn search_from<S: SearchSpace<D>, const D: usize>(
    input: &Input<'_>,
    space: &S,
    cell: S::Cell,
    base: i128,
    outside: Outside<i128>,
) -> Option<Found<i128, ExactPosition<D>>> {
    debug_assert!(space.weights().iter().all(|&weight| weight >= 0));
    let mut best = Incumbent::new(input, outside.roughness);
    let known = outside.best.into_iter().chain(input.rival());
    known.for_each(|total| best.raise(total));
    let weights = (0..).zip(space.weights());
    let crossing = Vec::from_iter(weights.filter(|it| *it.1 > 0).map(|it| it.0));
    let count = crossing.len();
    let sum = WeightSum {
        input,
        space,
        base,
        unsearched: outside.unsearched,
    };
    let node = Node {
        is_on_border: input.confinement.is_some(),
        ..Node::whole(cell.clone(), base, crossing)
    };
    let root = child(&sum, &Open { node, memo: () }, (cell, i128::MAX), &mut best);
    best_first(&sum, Vec::from_iter(root), count, &mut best);
    best.found
}

pub(crate) struct WeightSum<'a, S> {
    pub(crate) input: &'a Input<'a>,
    pub(crate) space: &'a S,
    /// That of the whole search.
    pub(crate) base: i128,
    pub(crate) unsearched: f64,
}

impl Memo for () {
    const BYTES: usize = 0;

    fn compare(first: (&(), i128), second: (&(), i128)) -> Ordering {
        first.cmp(&second)
    }
}

impl<'a, S: SearchSpace<D>, const D: usize> Scorer<D> for WeightSum<'a, S> {
    type Space = S;
    type Memo = ();
    type Best = Incumbent<'a, D>;

    const HAS_LOSSES: bool = false;

    fn input(&self) -> &Input<'_> {
        self.input
    }

    fn space(&self, _: &()) -> &S {
        self.space
    }

    fn gains<'n>(&'n self, _: &'n ()) -> Option<impl Fn(usize, u32) -> i128> {
        let weights = self.space.weights();
        Some(|_, region: u32| weights[region as usize])
    }

    fn to_beat(&self, _: &(), best: &Self::Best) -> i128 {
        best.to_beat()
    }

    fn may_win(&self, open: &Open<S::Cell, ()>, best: &Self::Best) -> bool {
        best.may_lose_to(open.node.bound)
    }

    fn take_in(
        &self,
        Open { node, .. }: &Open<S::Cell, ()>,
        part: PartTally<'_, S::Cell, D>,
        best: &mut Self::Best,
    ) -> Option<((), u32)> {
        if let Some((probe, total)) = part.probe {
            best.offer(total, || probe);
        }
        let crossing = || part.related.count(|it| it.crossing());
        best.may_lose_to(part.bound).then(|| {
            (
                (),
                next_stalls(node.stalls, node.crossing.len(), crossing()),
            )
        })
    }

    fn tighten(&self, Open { node, .. }: &mut Open<S::Cell, ()>, best: &mut Self::Best) {
        let Self { input, space, .. } = *self;
        let weight = |region: u32| space.weights()[region as usize];
        confine(input, space, node, |node, position, held| {
            // The box around a turned cell has centres outside it, so all regions are asked again.
            if best.would_take(node.base + held.into_iter().map(weight).sum::<i128>()) {
                let held = space.holding(&position).into_iter();
                let total = self.base + held.map(weight).sum::<i128>();
                best.merge(Some(Found { total, position }));
            }
        });
        if node.is_on_border {
            node.bound = (node.bound).min(node.base + node.crossing_weight(space.weights()));
        }
        if !node.crossing.is_empty() && best.may_lose_to(node.bound) {
            let loose = node.bound;
            space.tighten(node, best);
            debug_assert!(node.bound <= loose, "tightening raised a bound");
        }
    }

    fn tie_steps(&self, open: &Open<S::Cell, ()>) -> usize {
        tie_steps(self.input, self.space, &open.node)
    }

    fn merge(&self, best: &mut Self::Best, jobs: Vec<Self::Best>) {
        jobs.into_iter().for_each(|job| best.merge(job.found));
    }

    fn pause(&self, highest: &Open<S::Cell, ()>, best: &mut Self::Best) -> bool {
        let Input { control, scale, .. } = self.input;
        if control.is_watched() {
            let weight = best.found.as_ref().map(|it| scale.weight_at_most(it.total));
            let bound = self.input.weight_at_least(highest.node.bound, 0.0);
            control.report(weight, self.unsearched.max(bound));
        }
        control.should_stop()
    }
}
