//! From weighted circles to one region after another.

use std::sync::Arc;

use maxrs_balls::Engine;
use maxrs_core::{Bounds, Capture, Domain, DoubleDouble, Found, Input, MAX_COORDINATE, resized};
use maxrs_place::allowed_near;
use maxrs_quadrant::{Cell, ExactPosition, WeightedRegions};

use crate::circles::build::Circles;
use crate::circles::owners::Owners;
use crate::given::{at_each, best_of};
use crate::problem::RegionCount;
use crate::region::intersection::Intersection;
use crate::region::optimal_region::OptimalRegion;
use crate::search::{Best, RegionSearch};

/// What a circle costs in one search, in the steps of [`Input::foresee`].
const SEARCH_STEPS: f64 = 10.0;

/// Later sites win ever less, so about this many times the rounds that are surely needed are still
/// to come. With a lower factor, a hopeless search would run for long before it is refused.
const ROUNDS_PER_NEEDED: f64 = 4.0;

/// Beyond every circle. With `M = MAX_COORDINATE`, a centre lies within `M` and a radius is at most
/// `6M`, in L1 in three dimensions, and `7M < 10M`.
const FAR_AWAY: f64 = 10.0 * MAX_COORDINATE;

/// A region and what a site in it wins.
pub type Won = (Capture, Arc<dyn OptimalRegion>);

/// What finds the best position among the circles.
pub(crate) type RegionFinder<'a, const D: usize> = dyn Fn(&RegionSearch<'_, D>) -> Best<D> + 'a;

/// The search for the best regions of some circles.
pub(crate) struct RegionSequence<'a, const D: usize> {
    pub(crate) engine: &'a dyn Engine<D>,
    pub(crate) input: &'a Input<'a>,
    /// The box around the circles' centres.
    pub(crate) extent: &'a Bounds<3>,
    pub(crate) domain: &'a Domain,
    pub(crate) count: RegionCount,
}

impl<const D: usize> RegionSequence<'_, D> {
    pub(crate) fn find(
        &self,
        (regions, owners): Circles<D>,
        finder: &RegionFinder<'_, D>,
    ) -> Vec<Won> {
        let Self { engine, input, .. } = *self;
        let (RegionCount::Maximal(count) | RegionCount::Greedy(count, _)) = self.count;
        let is_greedy = matches!(self.count, RegionCount::Greedy(..));
        let least = if let RegionCount::Greedy(_, least) = self.count {
            least
        } else {
            0.0
        };
        let cell = self.start();
        let candidates = self.domain.candidates();
        let mut circles = WeightedRegions {
            regions,
            weights: Vec::new(),
        };
        let mut earlier = Vec::new();
        let mut results = Vec::new();
        // A chosen site is among the nearest of no client that is left, so their circles stay as
        // they are.
        let mut is_taken = vec![false; if is_greedy { input.source.count() } else { 0 }];
        loop {
            let Found { total, position } = input.solve_in_128_bits(&mut |input| {
                circles.weights = owners.weights(input, &is_taken);
                let search = RegionSearch {
                    engine,
                    input,
                    circles: &circles,
                    earlier: &earlier,
                    cell,
                };
                let found = match &candidates {
                    Some(places) => best_of(&search, places),
                    None => finder(&search),
                };
                Found {
                    total: found.total,
                    position: found,
                }
            });
            if total <= 0 && !results.is_empty() {
                return results;
            }
            let position = match input.confinement.filter(|_| total <= 0) {
                Some(confinement) => resized(confinement.fallback, 0.0)
                    .map(DoubleDouble::from)
                    .into(),
                None => position,
            };
            let (position, mut held) = if candidates.is_some() {
                let held = engine.holding(&circles, &position);
                (position, held)
            } else {
                let within = self.allowed_near(&position);
                engine.recentered(
                    &circles,
                    position,
                    &within,
                    input.confinement.map(|it| it.area),
                )
            };
            held.retain(|&circle| is_taken.get(owners.client(circle) as usize) != Some(&true));
            results.push(self.won(&circles, &owners, &position, &held));
            if results
                .last()
                .is_some_and(|(capture, _)| capture.weight.rounded() < least)
            {
                return results;
            } else if results.len() >= 2 {
                let circles = &circles.weights;
                // With a least weight, any round may be the last.
                let mut rounds = if least > 0.0 {
                    results.len()
                } else {
                    count.min(circles.len())
                } as f64;
                if is_greedy {
                    // No later site wins more than this one, so at least so many are still needed.
                    let left = circles.iter().sum::<i128>() as f64 / total as f64;
                    rounds = rounds.min((results.len() - 1) as f64 + ROUNDS_PER_NEEDED * left);
                }
                let steps = rounds * circles.len() as f64 * SEARCH_STEPS;
                input.foresee(steps, "each of the results is a search of its own");
            }
            if results.len() >= count || input.control.should_stop() {
                return results;
            } else if is_greedy {
                held.iter()
                    .for_each(|&circle| is_taken[owners.client(circle) as usize] = true);
            } else {
                let mut set = vec![false; circles.weights.len()];
                held.iter().for_each(|&circle| set[circle as usize] = true);
                earlier.push(set);
            }
        }
    }

    /// What a site wins at each of some places. Each has its count of clients, which are listed
    /// only with `lists`.
    pub(crate) fn at_each(
        &self,
        (regions, owners): Circles<D>,
        places: &[[DoubleDouble; 3]],
        lists: bool,
    ) -> Vec<(Won, usize)> {
        let weights = vec![0; owners.circles.len()];
        let circles = WeightedRegions { regions, weights };
        at_each(self.input, &circles, places, &|position, held| {
            if lists {
                let won = self.won(&circles, &owners, &position, &held);
                let count = won.0.covered.len();
                return (won, count);
            }
            let (weight, clients) = owners.winnings(self.input, &held);
            let (capture, region) = self.won(&circles, &owners, &position, &[]);
            ((Capture { weight, ..capture }, region), clients.len())
        })
    }

    /// The result for a position in these circles.
    fn won(
        &self,
        circles: &WeightedRegions<D>,
        owners: &Owners,
        position: &ExactPosition<D>,
        held: &[u32],
    ) -> Won {
        let (weight, covered) = owners.winnings(self.input, held);
        let is_candidate = self.domain.has_candidates();
        let within = if is_candidate {
            Some(Cell::from([position.center; 2]))
        } else {
            self.domain
                .is_confined()
                .then(|| self.allowed_near(position))
        };
        let region = Intersection {
            regions: circles.regions.select(held),
            clients: held.iter().map(|&circle| owners.client(circle)).collect(),
            center: position.center,
            within,
            area: self.domain.area().cloned(),
            is_on_globe: self.domain.is_on_globe(),
        };
        let mut center = resized(position.rounded(), 0.0);
        if !is_candidate {
            center[0] = self.domain.normalised_x(center[0]);
        }
        (
            Capture {
                weight,
                covered,
                center,
                angle: 0.0,
            },
            Arc::new(region),
        )
    }

    /// A box that holds a best position.
    fn start(&self) -> Cell<D> {
        let lifted = |Bounds { min, max }: Bounds| Bounds {
            min: resized(min, 0.0),
            max: resized(max, 0.0),
        };
        let clients = Bounds {
            min: resized(self.extent.min, 0.0),
            max: resized(self.extent.max, 0.0),
        };
        // On its way into the box of the centres, a position may stop at the border of the area.
        let extent = Cell::from(
            self.domain
                .area()
                .map_or(clients, |area| clients.union(lifted(area.hull()))),
        );
        match self.domain.corners().map(Cell::from) {
            Some(within) if self.domain.is_on_globe() => within,
            // Moving a position into the box of the centres brings it no farther from any of them.
            Some(within) => extent.clamped(&within),
            None => extent,
        }
    }

    /// All the allowed positions; on the globe, in the turn around this one.
    fn allowed_near(&self, position: &ExactPosition<D>) -> Cell<D> {
        match self.domain.corners().map(Cell::from) {
            Some(within) if self.domain.is_on_globe() => allowed_near(&within, position.center),
            Some(within) => within,
            None => Bounds {
                min: [-FAR_AWAY; D],
                max: [FAR_AWAY; D],
            }
            .into(),
        }
    }
}
