//! What a new site wins at each of some given places.

use std::sync::{Mutex, PoisonError};

use maxrs_core::parallel::SHARE_FROM;
use maxrs_core::{Bounds, DoubleDouble, Found, Input, resized, set_bits};
use maxrs_grid::{Chain, PlaceTest, visit_places};
use maxrs_quadrant::{Cell, ExactPosition, GROUP, WeightedRegions};

use crate::search::{Best, RegionSearch};

/// The circles that hold all of a box, their weight, and those that cross it.
pub(crate) struct CircleState {
    holding: Chain,
    weight: i128,
    crossing: Vec<u32>,
    bound: i128,
}

struct CircleTest<'a, T, const D: usize> {
    circles: &'a WeightedRegions<D>,
    places: &'a [[DoubleDouble; 3]],
    /// Whether a box with this bound is still of use.
    is_wanted: &'a (dyn Fn(i128) -> bool + Sync),
    /// From a place, the weight there, and its circles.
    outcome: &'a (dyn Fn(ExactPosition<D>, i128, &Chain) -> T + Sync),
}

impl<T: Send, const D: usize> CircleTest<'_, T, D> {
    fn visit(&self, input: &Input<'_>) -> Vec<(usize, T)> {
        let crossing = (0..self.circles.weights.len() as u32).collect();
        let all = CircleState {
            holding: Chain::default(),
            weight: 0,
            crossing,
            bound: i128::MAX,
        };
        visit_places(self, all, self.places, input.source.count() >= SHARE_FROM)
    }
}

impl<T: Send, const D: usize> PlaceTest for CircleTest<'_, T, D> {
    type State = CircleState;
    type Outcome = T;

    fn narrowed(&self, state: &CircleState, centers: &Bounds<3>) -> CircleState {
        let view = Cell::<D>::from(Bounds {
            min: resized(centers.min, 0.0),
            max: resized(centers.max, 0.0),
        })
        .view();
        let [mut holding, mut crossing] = [Vec::new(), Vec::new()];
        for group in state.crossing.chunks(GROUP) {
            let relation = self.circles.regions.relate(&view, group);
            holding.extend(set_bits(relation.covering).map(|at| group[at]));
            crossing.extend(set_bits(relation.touching & !relation.covering).map(|at| group[at]));
        }
        let weight = state.weight + self.circles.weight_of(&holding);
        CircleState {
            holding: state.holding.with(holding),
            weight,
            bound: weight + self.circles.weight_of(&crossing),
            crossing,
        }
    }

    fn promise(&self, state: &CircleState) -> Option<f64> {
        (self.is_wanted)(state.bound).then_some(state.bound as f64)
    }

    fn outcome(&self, mut state: CircleState, place: usize) -> T {
        let position = ExactPosition::from(resized(self.places[place], 0.0.into()));
        self.circles
            .regions
            .retain_holding(&position, &mut state.crossing);
        (self.outcome)(
            position,
            state.weight + self.circles.weight_of(&state.crossing),
            &state.holding.with(state.crossing),
        )
    }
}

/// The first of the best candidates, of which there must be one.
pub(crate) fn best_of<const D: usize>(
    search: &RegionSearch<'_, D>,
    places: &[[DoubleDouble; 3]],
) -> Best<D> {
    let best = Mutex::new(None);
    let best = || best.lock().unwrap_or_else(PoisonError::into_inner);
    let test = CircleTest {
        circles: search.circles,
        places,
        is_wanted: &|bound| {
            best().is_none_or(|best| bound >= best && !search.input.control.should_stop())
        },
        outcome: &|position, total, _| {
            let mut best = best();
            *best = Some(total).max(*best);
            Found { total, position }
        },
    };
    let found = test
        .visit(search.input)
        .into_iter()
        .map(|(_, found)| found)
        .reduce(Found::or_better);
    found.unwrap_or_else(|| Found {
        total: 0,
        position: resized(places[0], 0.0.into()).into(),
    })
}

/// What `outcome` makes of each place and its circles, ascending.
pub(crate) fn at_each<T: Send, const D: usize>(
    input: &Input<'_>,
    circles: &WeightedRegions<D>,
    places: &[[DoubleDouble; 3]],
    outcome: &(dyn Fn(ExactPosition<D>, Vec<u32>) -> T + Sync),
) -> Vec<T> {
    let test = CircleTest {
        circles,
        places,
        is_wanted: &|_| true,
        outcome: &|position, _, held| outcome(position, held.sorted()),
    };
    test.visit(input)
        .into_iter()
        .map(|(_, outcome)| outcome)
        .collect()
}
