//! Monotone aggregates for any [`Window`].
//!
//! The exact step asks the search for sums where the most points overlap while some are forced. Any
//! better position has a point that this answer lacks, so it forces each of those in turn. That
//! visits each maximal set at most once, and leaves all ties to the code that settles them for
//! sums.

use std::cmp::Ordering;

use maxrs_core::{Capture, FoldState, Input, ScoreIncumbent, StoredScore, sort};
use maxrs_grid::{Locator, Outside};

use crate::geometry::cell::Cell;
use crate::geometry::position::ExactPosition;
use crate::geometry::relation::CellTest;
use crate::globe::zones::Zone;
use crate::monotone::search::{MonotoneSearchSpace, ScoreNode, SortedPoints, search_monotone};
use crate::place::centered;
use crate::positioner::zones;
use crate::search::best_first::{NODE_STEPS, search_from};
use crate::search::node::Node;
use crate::search::search_space::SearchSpace;
use crate::window::Window;

/// The best placement, for an input of unit weights. If the search was stopped, also a bound on the
/// rest.
pub(crate) fn place_monotone<'a, S: SearchSpace<D>, const D: usize>(
    input: &Input<'_>,
    window: &dyn Window<D, Space = S>,
    within: &Cell<D>,
    empty: &dyn FoldState<'a>,
) -> (Capture, Option<StoredScore<'a>>) {
    let mut positions = Vec::with_capacity(input.source.count());
    input.batch().for_each(|block| {
        positions.extend(
            block
                .points()
                .map(|(index, flat, _)| input.position(index, flat)),
        )
    });
    let space = window.space(positions.clone(), vec![1; positions.len()]);
    let cells = zones(input, window, within)
        .into_iter()
        .map(|(Zone::Gridded(cell) | Zone::Plain(cell))| cell.into());
    let (position, bound) = search_monotone(
        input,
        &WindowedSpace {
            input,
            window,
            space,
            positions,
        },
        cells.collect(),
        empty,
    );
    let position = position.unwrap_or_else(|| within.view().middle.into());
    (
        centered(input, window, &Locator::default(), position, within),
        bound,
    )
}

struct WindowedSpace<'a, S: SearchSpace<D>, const D: usize> {
    input: &'a Input<'a>,
    window: &'a dyn Window<D, Space = S>,
    space: S,
    positions: Vec<[f64; D]>,
}

/// Whether a branch of the exact step leaves a place out, may capture it, or must.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Barred,
    Free,
    Forced,
}

impl<S: SearchSpace<D>, const D: usize> MonotoneSearchSpace for WindowedSpace<'_, S, D> {
    type Cell = S::Cell;
    type Position = ExactPosition<D>;

    /// The exact step may run a search for each subset of the points, so it pays only among few.
    const FEW: usize = 3;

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

    fn is_small(&self, cell: &Self::Cell) -> bool {
        self.space.share(cell, 0) < 1.0
    }

    fn split(&self, node: &ScoreNode<'_, Self::Cell>) -> Vec<Self::Cell> {
        let mut parts = Vec::new();
        let node = Node {
            stalls: node.stalls,
            ..Node::whole(node.cell.clone(), 0, node.crossing.clone())
        };
        self.space.split(&node, &mut parts);
        parts
    }

    fn finish<'a>(
        &self,
        node: &ScoreNode<'a, Self::Cell>,
        incumbent: &mut ScoreIncumbent<'a, ExactPosition<D>>,
    ) {
        let position = |point: u32| self.positions[point as usize];
        let mut points = node.crossing.clone();
        sort::by(&mut points, |&a, &b| {
            position(a)
                .partial_cmp(&position(b))
                .unwrap_or(Ordering::Equal)
        });
        let places: Vec<_> = points
            .chunk_by(|&a, &b| position(a) == position(b))
            .collect();
        let state = |chosen: &mut dyn Iterator<Item = usize>| {
            node.base.extended(
                &chosen
                    .flat_map(|place| places[place])
                    .copied()
                    .collect::<Vec<_>>(),
            )
        };
        // Each frame is a choice of roles, and the free places that are still to be forced in turn.
        let mut frames = vec![(vec![Role::Free; places.len()], None::<Vec<usize>>)];
        while let Some((mut roles, missed)) = frames.pop() {
            let bound =
                state(&mut (0..places.len()).filter(|&place| roles[place] != Role::Barred)).score();
            if !incumbent.may_lose_to(&bound)
                || incumbent.0.is_some() && self.input.control.should_stop()
            {
                continue;
            } else if let Some(mut missed) = missed {
                let Some(place) = missed.pop() else { continue };
                let mut forcing = roles.clone();
                (forcing[place], roles[place]) = (Role::Forced, Role::Barred);
                frames.extend([(roles, Some(missed)), (forcing, None)]);
                continue;
            }
            self.input.spend_on_ties(2 * NODE_STEPS + 4 * points.len());
            // One forced place outweighs all the free ones, so the deepest position holds every
            // forced place if any position does.
            let heavy = places.len() as i128 + 1;
            let weights = roles
                .iter()
                .map(|role| match role {
                    Role::Barred => 0,
                    Role::Free => 1,
                    Role::Forced => heavy,
                })
                .collect();
            let space = self.window.space(
                places.iter().map(|place| position(place[0])).collect(),
                weights,
            );
            let needed = heavy * roles.iter().filter(|&&role| role == Role::Forced).count() as i128;
            let outside = Outside {
                best: (needed > 0).then(|| needed - 1),
                ..Outside::NOTHING
            };
            let Some(found) = search_from(self.input, &space, node.cell.clone(), 0, outside)
                .filter(|it| it.total >= needed)
            else {
                continue;
            };
            let held = space.holding(&found.position);
            incumbent.offer(
                &*state(&mut held.iter().map(|&place| place as usize)),
                || found.position,
            );
            debug_assert!(held.is_sorted());
            let is_missed = |&place: &usize| {
                roles[place] == Role::Free && held.binary_search(&(place as u32)).is_err()
            };
            let missed = (0..places.len()).filter(is_missed).collect();
            frames.push((roles, Some(missed)));
        }
    }
}
