//! The exact step for a monotone aggregate.
//!
//! It asks the search for sums where the most points overlap while some are forced. Any better
//! position has a point that this answer lacks, so it forces each of those in turn. That visits
//! each maximal set at most once, and leaves all ties to the code that settles them for sums.

use maxrs_core::ScoreIncumbent;

use crate::geometry::position::ExactPosition;
use crate::scores::space::ScoreNode;
use crate::scores::windowed_sums::WindowedSpace;
use crate::search::search_space::SearchSpace;

/// Whether a branch leaves a place out, may capture it, or must.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Barred,
    Free,
    Forced,
}

/// Offers the node's best position, unless the incumbent is as good.
pub(super) fn offer_maximal_sets<'a, S: SearchSpace<D>, const D: usize>(
    space: &WindowedSpace<'_, S, D>,
    node: &ScoreNode<'a, S::Cell>,
    incumbent: &mut ScoreIncumbent<'a, ExactPosition<D>>,
) {
    let places = space.places(&node.crossing, usize::MAX).unwrap_or_default();
    let state = |chosen: &mut dyn Iterator<Item = usize>| {
        node.base.extended(&Vec::from_iter(
            chosen.flat_map(|place| &places[place]).copied(),
        ))
    };
    // Each frame is a choice of roles, and the free places that are still to be forced in turn.
    let mut frames = vec![(vec![Role::Free; places.len()], None::<Vec<usize>>)];
    while let Some((mut roles, missed)) = frames.pop() {
        let unbarred = state(&mut (0..places.len()).filter(|&place| roles[place] != Role::Barred));
        if !incumbent.loses_to(&*unbarred)
            || incumbent.score.is_some() && space.input.control.should_stop()
        {
            continue;
        } else if let Some(mut missed) = missed {
            let Some(place) = missed.pop() else { continue };
            let mut forcing = roles.clone();
            (forcing[place], roles[place]) = (Role::Forced, Role::Barred);
            frames.extend([(roles, Some(missed)), (forcing, None)]);
            continue;
        }
        // One forced place outweighs all the free ones, so the deepest position holds every forced
        // place if any position does.
        let heavy = places.len() as i128 + 1;
        let weight = |role: &Role| match role {
            Role::Barred => 0,
            Role::Free => 1,
            Role::Forced => heavy,
        };
        let regions = space.regions(
            places
                .iter()
                .map(|place| place[0])
                .zip(roles.iter().map(weight)),
        );
        let needed = heavy * roles.iter().filter(|&&role| role == Role::Forced).count() as i128;
        let Some(position) = space.deepest(&regions, &node.cell, needed) else {
            continue;
        };
        let held = regions.holding(&position);
        incumbent.offer(
            &*state(&mut held.iter().map(|&place| place as usize)),
            || position,
        );
        debug_assert!(held.is_sorted());
        let is_missed = |&place: &usize| {
            roles[place] == Role::Free && held.binary_search(&(place as u32)).is_err()
        };
        let missed = (0..places.len()).filter(is_missed).collect();
        frames.push((roles, Some(missed)));
    }
}
