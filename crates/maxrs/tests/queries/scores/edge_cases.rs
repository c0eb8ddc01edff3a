//! Small inputs on which a bound is easily wrong.

use std::time::Duration;

use maxrs::aggregates::{Count, Sum};
use maxrs::{Boundary, FootprintRule, Globe, MaxCrs, MaxRs, PointSet, Rect};

use crate::brute_arrangement::Outline;

#[test]
fn nothing_is_left_beside_a_window_that_captures_all() {
    let query = MaxCrs::new(2).existing(&[[0, 0]]);
    let best = query.solve_aggregate(&[[1, 0]], &Count).unwrap();
    assert_eq!(
        (best.weight(), best.upper_bound(), best.is_optimal()),
        (0, 0, true)
    );
}

#[test]
fn a_gap_above_one_finds_a_point_near_a_pole() {
    let query = MaxCrs::new(1e6).globe(Globe::EARTH).gap(1.5);
    assert_eq!(query.solve(&[(-26.0, 84.6, 1)]).unwrap().weight(), 1);
}

#[test]
fn a_gap_above_one_keeps_the_bound_true_among_losses() {
    let objects = [
        (
            vec![[1.39, -1.19], [1.49, -1.19], [1.39, 0.26], [1.39, -1.19]],
            9,
        ),
        (vec![[0.63, 1.15], [1.52, 1.87]], -13),
        (
            vec![
                [0.59, 0.65],
                [1.12, 0.65],
                [1.12, 1.25],
                [0.59, 1.25],
                [0.59, 0.65],
            ],
            -19,
        ),
    ];
    let objects = objects.map(|(path, weight)| (Outline(vec![path]), weight));
    let set = PointSet::from_footprints(&objects, FootprintRule::Wholly).unwrap();
    let query = MaxCrs::new(1).boundary(Boundary::Open).gap(1.5);
    let best = query.solve_on(&set).unwrap();
    assert!(best.upper_bound() >= 9, "{best:?}");
}

#[test]
fn a_small_value_counts_beside_two_that_cancel() {
    let large = 2_f64.powi(50);
    let discs = PointSet::new(&[[0, 0], [0, 0], [1, 0]]).with_reach(|at| [2.0, 2.0, 0.0][at]);
    let sum = Sum::new(|value: &f64| *value);
    let best = MaxCrs::new(0.01).solve_aggregate_on(&discs.unwrap(), &[-large, 0.05, large], &sum);
    assert_eq!(best.unwrap().weight(), 0.05);
}

#[test]
fn the_least_weight_is_proven_where_every_window_holds_a_footprint() {
    let line = [(Outline(vec![vec![[-0.45, 0.63], [-0.24, 1.06]]]), 5)];
    let query = MaxRs::new((5, 5))
        .minimize(true)
        .within(Rect::new([-1, -1], [2, 3]))
        .time_limit(Duration::from_secs(2));
    for rule in [FootprintRule::Partly, FootprintRule::Wholly] {
        let least = query.solve_on(&PointSet::from_footprints(&line, rule).unwrap());
        assert_eq!(least.unwrap().lower_bound(), Some(5));
    }
}
