//! The exact step for a monotone aggregate.
//!
//! It asks the search for sums where the most points overlap while some are forced. Any better
//! position has a point that this answer lacks, so it forces each of those in turn. That visits
//! each maximal set at most once, and leaves all ties to the code that settles them for sums.

use maxrs_core::ScoreIncumbent;
use maxrs_quadrant::{ExactPosition, Open, WindowSpace};

use super::known::Sure;
use super::score::Aggregated;
use super::ties::GaveUp;

/// Whether a branch leaves a place out, may capture it, or must.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Barred,
    Free,
    Forced,
}

impl<S: WindowSpace<D>, const D: usize> Aggregated<'_, '_, S, D> {
    /// Offers the node's best position, unless the incumbent is as good.
    pub(super) fn offer_maximal_sets(
        &self,
        Open { node, memo: sure }: &Open<S::Cell, Sure<'_, '_, S, D>>,
        is_due: bool,
        incumbent: &mut ScoreIncumbent<ExactPosition<D>>,
    ) -> Result<(), GaveUp> {
        let places = sure
            .objects
            .places(&node.crossing, usize::MAX)
            .unwrap_or_default();
        let firsts = Vec::from_iter(places.iter().map(|place| place[0]));
        let score = |chosen: &mut dyn Iterator<Item = usize>| {
            let regions = chosen.flat_map(|place| &places[place]).copied();
            sure.state.score_with(&sure.objects.originals_of(regions))
        };
        // Each frame is a choice of roles, and the free places that are still to be forced in turn.
        let mut frames = vec![(vec![Role::Free; places.len()], None::<Vec<usize>>)];
        while let Some((mut roles, missed)) = frames.pop() {
            let unbarred =
                score(&mut (0..places.len()).filter(|&place| roles[place] != Role::Barred));
            if !incumbent.may_lose_to(&unbarred)
                || incumbent.score.is_some() && self.input.control.should_stop()
            {
                continue;
            } else if let Some(mut missed) = missed {
                let Some(place) = missed.pop() else { continue };
                let mut forcing = roles.clone();
                (forcing[place], roles[place]) = (Role::Forced, Role::Barred);
                frames.extend([(roles, Some(missed)), (forcing, None)]);
                continue;
            }
            // One forced place outweighs all the free ones, so the deepest position holds every
            // forced place if any position does.
            let heavy = places.len() as i128 + 1;
            let weight = |role: &Role| match role {
                Role::Barred => 0,
                Role::Free => 1,
                Role::Forced => heavy,
            };
            let weights = roles.iter().map(weight).collect();
            let regions = sure.objects.space().reweighed(&firsts, weights);
            let needed = heavy * roles.iter().filter(|&&role| role == Role::Forced).count() as i128;
            let Some(position) = self.deepest(&regions, &node.cell, needed, is_due)? else {
                continue;
            };
            let held = regions.holding(&position);
            incumbent.offer(score(&mut held.iter().map(|&place| place as usize)), || {
                position
            });
            debug_assert!(held.is_sorted());
            let is_missed = |&place: &usize| {
                roles[place] == Role::Free && held.binary_search(&(place as u32)).is_err()
            };
            let missed = (0..places.len()).filter(is_missed).collect();
            frames.push((roles, Some(missed)));
        }
        Ok(())
    }
}
