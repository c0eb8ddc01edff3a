//! Monotone aggregates for any [`Window`].
//!
//! The exact step asks the search for sums where the most points overlap while some are forced. Any
//! better position has a point that this answer lacks, so it forces each of those in turn. That visits
//! each maximal set at most once, and leaves all ties to the code that settles them for sums.

use maxrs_grid::{Locator, Outside};
use maxrs_core::{Capture, ScoreIncumbent, Fold, Input, Opaque};

use super::{Quadrant, MonotoneSearchSpace, search_monotone};
use crate::place::{Zone, centered, zones};
use crate::search::{NODE_STEPS, search_from};
use crate::{Cell, CellRelation, Node, SearchSpace, ExactPosition, Window};

/// The best placement, for an input of unit weights. If the search was stopped, also a bound on the rest.
pub fn place_monotone<S: Window<D>, const D: usize>(
    input: &Input<'_>,
    window: &S,
    within: &Cell<D>,
    fold: &dyn Fold,
) -> (Capture<D>, Option<Opaque>) {
    let (count, mut positions) = (input.source.count(), Vec::new());
    input
        .batch()
        .for_each(|block| positions.extend(block.points().map(|(index, flat, _)| input.position(index, flat))));
    let space = WindowedSpace { input, window, space: window.space(positions.clone(), vec![1; count]), positions };
    let cells = zones(window, within).into_iter().map(|(Zone::Gridded(cell) | Zone::Plain(cell))| cell.into());
    let (position, bound) = search_monotone(input, &space, cells.collect(), fold);
    let position = position.unwrap_or_else(|| within.view().middle.into());
    (centered(input, window, &Locator::default(), position, within), bound)
}

struct WindowedSpace<'a, S: Window<D>, const D: usize> {
    input: &'a Input<'a>,
    window: &'a S,
    space: S::SearchSpace,
    positions: Vec<[f64; D]>,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Barred,
    Free,
    Forced,
}

impl<S: Window<D>, const D: usize> MonotoneSearchSpace for WindowedSpace<'_, S, D> {
    type Cell = <S::SearchSpace as SearchSpace<D>>::Cell;
    type Position = ExactPosition<D>;

    const FEW: usize = 3;

    #[inline(always)]
    fn relation(&self, cell: &Self::Cell) -> (Option<ExactPosition<D>>, impl Fn(u32) -> CellRelation) {
        self.space.relation(cell)
    }

    fn is_small(&self, cell: &Self::Cell) -> bool {
        self.space.share(cell, 0) < 1.0
    }

    fn split(&self, quadrant: &Quadrant<Self::Cell>) -> Vec<Self::Cell> {
        let (mut node, mut parts) = (Node::whole(quadrant.cell.clone(), 0, quadrant.crossing.clone()), Vec::new());
        node.stalls = quadrant.stalls;
        self.space.split(&node, &mut parts);
        parts
    }

    fn finish(&self, quadrant: &Quadrant<Self::Cell>, incumbent: &mut ScoreIncumbent<'_, ExactPosition<D>>) {
        let (fold, position) = (incumbent.fold, |point: u32| self.positions[point as usize]);
        let mut points = quadrant.crossing.clone();
        points.sort_by(|&a, &b| position(a).partial_cmp(&position(b)).unwrap_or(std::cmp::Ordering::Equal));
        let places: Vec<_> = points.chunk_by(|&a, &b| position(a) == position(b)).collect();
        let state = |chosen: &mut dyn Iterator<Item = usize>| {
            fold.extended(Some(&quadrant.base), &chosen.flat_map(|place| places[place]).copied().collect::<Vec<_>>())
        };
        // Each frame is a choice of roles, and the free places that are still to be forced in turn.
        let mut frames = vec![(vec![Role::Free; places.len()], None::<Vec<usize>>)];
        while let Some((mut roles, missed)) = frames.pop() {
            let bound = fold.score(&state(&mut (0..places.len()).filter(|&place| roles[place] != Role::Barred)));
            if !incumbent.may_lose_to(&bound) || incumbent.best.is_some() && self.input.control.should_stop() {
                continue;
            } else if let Some(mut missed) = missed {
                let Some(place) = missed.pop() else { continue };
                let mut forcing = roles.clone();
                (forcing[place], roles[place]) = (Role::Forced, Role::Barred);
                frames.extend([(roles, Some(missed)), (forcing, None)]);
                continue;
            }
            self.input.spend_on_ties(2 * NODE_STEPS + 4 * points.len());
            let heavy = places.len() as i128 + 1;
            let weights = roles.iter().map(|&role| [0, 1, heavy][role as usize]).collect();
            let space = self.window.space(places.iter().map(|place| position(place[0])).collect(), weights);
            let needed = heavy * roles.iter().filter(|&&role| role == Role::Forced).count() as i128;
            let outside = Outside { best: (needed > 0).then(|| needed - 1), ..Outside::NOTHING };
            let Some(found) =
                search_from(self.input, &space, quadrant.cell.clone(), 0, outside).filter(|it| it.total >= needed)
            else {
                continue;
            };
            let held = space.holding(&found.position);
            incumbent.offer(&state(&mut held.iter().map(|&place| place as usize)), || found.position);
            let is_missed = |&place: &usize| roles[place] == Role::Free && held.binary_search(&(place as u32)).is_err();
            let missed = (0..places.len()).filter(is_missed).collect();
            frames.push((roles, Some(missed)));
        }
    }
}
