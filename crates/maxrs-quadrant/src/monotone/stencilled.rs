//! Monotone aggregates for any [`Stencil`].
//!
//! The exact step asks the search for sums where the most points overlap while some are forced. Any
//! better position has a point that this answer lacks, so it forces each of those in turn. That visits
//! each maximal set at most once, and leaves all ties to the code that settles them for sums.

use maxrs_core::grid::{Locator, Outside};
use maxrs_core::{Capture, Champion, Fold, Input, Opaque};

use super::{Quadrant, Terrain, search_monotone};
use crate::place::{Zone, centered, zones};
use crate::search::{NODE_STEPS, search_from};
use crate::{Cell, Meeting, Node, Space, Spot, Stencil};

/// The best placement, for an input of unit weights. If the search was stopped, also a bound on the rest.
pub fn place_monotone<S: Stencil<D>, const D: usize>(
    input: &Input<'_>,
    stencil: &S,
    within: &Cell<D>,
    fold: &dyn Fold,
) -> (Capture<D>, Option<Opaque>) {
    let (count, mut positions) = (input.source.count(), Vec::new());
    input
        .batch()
        .for_each(|block| positions.extend(block.points().map(|(index, flat, _)| input.position(index, flat))));
    let terrain = Stencilled { input, stencil, space: stencil.space(positions.clone(), vec![1; count]), positions };
    let cells = zones(stencil, within).into_iter().map(|(Zone::Gridded(cell) | Zone::Plain(cell))| cell.into());
    let (spot, bound) = search_monotone(input, &terrain, cells.collect(), fold);
    let spot = spot.unwrap_or_else(|| within.view().middle.into());
    (centered(input, stencil, &Locator::default(), spot, within), bound)
}

struct Stencilled<'a, S: Stencil<D>, const D: usize> {
    input: &'a Input<'a>,
    stencil: &'a S,
    space: S::Space,
    positions: Vec<[f64; D]>,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Barred,
    Free,
    Forced,
}

impl<S: Stencil<D>, const D: usize> Terrain for Stencilled<'_, S, D> {
    type Cell = <S::Space as Space<D>>::Cell;
    type Spot = Spot<D>;

    const FEW: usize = 3;

    #[inline(always)]
    fn meeting(&self, cell: &Self::Cell) -> (Option<Spot<D>>, impl Fn(u32) -> Meeting) {
        self.space.meeting(cell)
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

    fn finish(&self, quadrant: &Quadrant<Self::Cell>, champion: &mut Champion<'_, Spot<D>>) {
        let (fold, position) = (champion.fold, |point: u32| self.positions[point as usize]);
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
            if !champion.may_lose_to(&bound) || champion.best.is_some() && self.input.control.should_stop() {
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
            let space = self.stencil.space(places.iter().map(|place| position(place[0])).collect(), weights);
            let needed = heavy * roles.iter().filter(|&&role| role == Role::Forced).count() as i128;
            let outside = Outside { best: (needed > 0).then(|| needed - 1), ..Outside::NOTHING };
            let Some(found) =
                search_from(self.input, &space, quadrant.cell.clone(), 0, outside).filter(|it| it.total >= needed)
            else {
                continue;
            };
            let held = space.holding(&found.spot);
            champion.offer(&state(&mut held.iter().map(|&place| place as usize)), || found.spot);
            let is_missed = |&place: &usize| roles[place] == Role::Free && held.binary_search(&(place as u32)).is_err();
            let missed = (0..places.len()).filter(is_missed).collect();
            frames.push((roles, Some(missed)));
        }
    }
}
