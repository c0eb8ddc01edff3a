//! Lines, rings and other inputs on which most places tie.

use std::f64::consts::TAU;
use std::time::Duration;

use maxrs::aggregates::{Count, Mean};
use maxrs::{Algorithm, Boundary, Error, Globe, MaxBrnn, MaxCrs, MaxRs, Metric, RectangleIndex};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::brute_balls::count_at_crossings;
use crate::support::{boundaries, nudge, seeded};
use crate::{globe, rotation};

fn ring(count: u32) -> Vec<(f64, f64)> {
    (0..count)
        .map(|at| (f64::from(at) * TAU / f64::from(count)).sin_cos())
        .collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    /// Here the shapes that cross a cell stand in two opposed groups.
    #[test]
    fn points_near_a_line(
        steps in vec((0..40, -1..=1, 1..4_u32), 12..45),
        wobble in 0..2,
        slanted: bool,
        half in 3..15,
        boundary in boundaries(),
    ) {
        let (along, across) = if slanted { (0.6, 0.8) } else { (1.0, 0.0) };
        let place = |(step, off, weight): (i32, i32, u32)| {
            let step = f64::from(5 * step);
            let off = f64::from(5 * off * wobble);
            (
                (step * along - off * across).round(),
                (step * across + off * along).round(),
                weight,
            )
        };
        let points = steps.into_iter().map(place).collect::<Vec<_>>();
        let radius = f64::from(5 * half);
        let circle = MaxCrs::new(radius)
            .boundary(boundary)
            .solve(&points)
            .unwrap();
        prop_assert_eq!(
            circle.weight(),
            count_at_crossings(&points, radius + nudge(boundary))
        );
        let size = [1.6 * radius, 1.2 * radius].map(f64::round);
        let turned = MaxRs::new(size)
            .rotate(true)
            .boundary(boundary)
            .solve(&points[..12])
            .unwrap();
        prop_assert_eq!(
            turned.weight(),
            rotation::brute_force(&points[..12], size.map(|side| side + nudge(boundary)))
        );
    }

    #[test]
    fn points_near_a_parallel(
        steps in vec((0..60, 0..3, 1..4_u32), 12..30),
        latitude in -80..80,
        size in [2..20, 1..9],
    ) {
        let points: Vec<_> = steps
            .iter()
            .map(|&(east, north, weight)| {
                (f64::from(150 + east), f64::from(latitude + north), weight)
            })
            .collect();
        let [least, most] = [0.0, 1e-6]
            .map(|more| globe::brute_rectangle(&points, size.map(|side| f64::from(side) + more)));
        let best = MaxRs::new(size)
            .globe(globe::IN_DEGREES)
            .solve(&points)
            .unwrap();
        prop_assert!((least..=most).contains(&best.weight()));
    }
}

#[test]
fn an_even_line_ties_everywhere() {
    let line: Vec<_> = (0..20_000).map(|at| [3 * at, 4 * at]).collect();
    let equator: Vec<_> = (0..20_000)
        .map(|at| [f64::from(at) / 1024.0, 0.0])
        .collect();
    let in_space: Vec<_> = (0..20_000).map(|at| [at, 2 * at, 2 * at]).collect();
    let globe = Globe::with_radius(1024.0 * 360.0 / TAU);
    for (boundary, count) in [(Boundary::Closed, 201), (Boundary::Open, 200)] {
        let weights = [
            MaxCrs::new(500)
                .boundary(boundary)
                .solve(&line)
                .unwrap()
                .weight(),
            MaxRs::new((800, 600))
                .rotate(true)
                .boundary(boundary)
                .solve(&line)
                .unwrap()
                .weight(),
            MaxCrs::new(300)
                .boundary(boundary)
                .solve(&in_space)
                .unwrap()
                .weight(),
            MaxCrs::new(100)
                .globe(globe)
                .boundary(boundary)
                .solve(&equator)
                .unwrap()
                .weight(),
            MaxCrs::new(100.0 / 1024.0)
                .boundary(boundary)
                .solve_aggregate(&equator, &Count)
                .unwrap()
                .weight(),
        ];
        assert_eq!(weights, [count; 5]);
    }
    assert_eq!(
        MaxRs::new((200.5, 9))
            .globe(globe)
            .solve(&equator)
            .unwrap()
            .weight(),
        201
    );
}

#[test]
fn a_small_shape_on_a_ring_takes_the_arc_over_its_diameter() {
    let on_arc = (20_000.0 * 2.0 * 0.1_f64.asin() / TAU) as usize + 1;
    assert_eq!(
        MaxCrs::new(0.1).solve(&ring(20_000)).unwrap().weight(),
        on_arc
    );
    assert_eq!(
        MaxRs::new((0.16, 0.12))
            .rotate(true)
            .solve(&ring(20_000))
            .unwrap()
            .weight(),
        on_arc
    );
}

#[test]
fn a_ring_of_the_circles_own_size_is_refused_unless_there_is_a_time_limit() {
    let points = ring(20_000);
    let query = MaxCrs::new(1);
    assert!(matches!(
        query.solve(&points),
        Err(Error::TooMuchWork { .. })
    ));
    let early = query
        .time_limit(Duration::from_millis(50))
        .solve(&points)
        .unwrap();
    assert!(!early.is_optimal() && early.upper_bound() > 10_000);
}

#[test]
fn quadratic_methods_know_when_to_refuse() {
    let clients = ring(100_000);
    let sites = ring(7);
    let refusals = [
        MaxBrnn::new()
            .algorithm(Algorithm::MaxOverlap)
            .solve(&clients, &sites)
            .map(drop),
        MaxBrnn::new()
            .metric(Metric::L1)
            .solve_top(&clients, &ring(29_999), usize::MAX)
            .map(drop),
        MaxBrnn::new()
            .nearest(clients.len())
            .solve(&clients, &clients)
            .map(drop),
        MaxRs::new((9, 9))
            .algorithm(Algorithm::PlaneSweep)
            .solve_aggregate(&ring(400_000), &Mean::new(1, |point: &(f64, f64)| point.0))
            .map(drop),
    ];
    assert!(
        refusals
            .iter()
            .all(|refusal| matches!(refusal, Err(Error::TooMuchWork { .. }))),
        "{refusals:?}"
    );
}

#[test]
fn a_large_index_refuses_a_number_that_would_make_it_huge() {
    let points: Vec<_> = (0..500_000).map(|at| [f64::from(at), 0.0]).collect();
    let mut index = RectangleIndex::new(&points, (2, 2)).unwrap();
    assert!(matches!(
        index.insert([1e-200, 0.0]),
        Err(Error::InvalidOption { .. })
    ));
    assert_eq!(
        (index.insert([0.5, 0.0]), index.best().unwrap().weight()),
        (Ok(500_000), 4)
    );
}
