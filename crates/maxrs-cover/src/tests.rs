//! The steps that prove, each alone. In a whole search, annealing finds the best selection first
//! and so hides a bound that is too low.

use std::sync::Arc;

use maxrs_core::Control;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::branch::exhaust;
use crate::oracle::Column;
use crate::pricing::tighten;
use crate::state::State;

const POINTS: u32 = 16;
const COLUMNS: u32 = 10;

/// Hands `check` random instances with all their columns, and the optimum for each number of
/// places.
fn for_instances(check: impl Fn(&mut State<'_>, &[f64])) {
    let rng = &mut Pcg64::seed_from_u64(1);
    let control = Control::default();
    for _ in 0..300 {
        let weights = Vec::from_iter((0..POINTS).map(|_| f64::from(rng.random_range(1..100))));
        let masks = Vec::from_iter((0..COLUMNS).map(|_| {
            (rng.random::<u32>() & rng.random::<u32>() | 1 << rng.random_range(0..POINTS))
                % (1 << POINTS)
        }));
        let points = |mask: u32| (0..POINTS).filter(move |point| mask >> point & 1 == 1);
        let mut optima = [0.0_f64; COLUMNS as usize + 1];
        for chosen in 0..1_u32 << COLUMNS {
            let union = points(chosen).fold(0, |union, column| union | masks[column as usize]);
            let best = &mut optima[chosen.count_ones() as usize];
            *best = best.max(points(union).map(|point| weights[point as usize]).sum());
        }
        let mut state = State::new(&weights, None, &control);
        state.places = rng.random_range(1..5);
        for &mask in &masks {
            state.pool.add(Arc::new(Column {
                center: [mask.into(); 3],
                points: points(mask).collect(),
            }));
        }
        check(&mut state, &optima);
    }
}

#[test]
fn prices_bound_every_number_of_places() {
    for_instances(|state, optima| {
        tighten(state, 1e6);
        assert!(state.bound(state.places) <= 1.2 * optima[state.places]);
        for (places, &optimum) in optima.iter().enumerate() {
            assert!(state.bound(places) >= optimum, "{places}");
        }
    });
}

#[test]
fn branching_finds_the_optimum() {
    for_instances(|state, optima| {
        // With the goal at the optimum, every bound is as tight as it can get.
        state.goal = Some(optima[state.places]);
        exhaust(state, state.pool.columns.clone(), f64::MAX);
        assert_eq!(state.total, optima[state.places]);
    });
}
