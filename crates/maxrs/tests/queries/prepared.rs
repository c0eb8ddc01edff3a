//! Prepared points give the same weights as fresh ones, and list all that they cover.

use std::time::Duration;

use maxrs::{Boundary, Error, MaxBrnn, MaxCrs, MaxRs, PointSet, Rect};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::globe::IN_DEGREES;
use crate::support::{clustered_points, on_threads};

/// Some have weights of zero, some tie on a raster, and some lie far out.
fn scene(seed: u64) -> Vec<(f64, f64, u32)> {
    let rng = &mut Pcg64::seed_from_u64(seed);
    let mut points = clustered_points(rng, 6000);
    for (x, y, weight) in &mut points {
        (*x, *y) = (*x / 16.0, *y / 16.0);
        match seed % 4 {
            0 => *weight %= 3,
            1 => (*x, *y, *weight) = ((*x * 8.0).round() / 8.0, (*y * 8.0).round() / 8.0, 1),
            2 if rng.random_ratio(1, 1000) => *x += 200.0,
            _ => {}
        }
    }
    points
}

/// The builders share no trait, so this is a macro.
macro_rules! check {
    ($query:expr, $points:expr, $prepared:expr) => {{
        let query = $query;
        let optimum = query.solve($points).unwrap().weight();
        let best = query.solve_on($prepared).unwrap();
        assert_eq!((best.weight(), best.is_optimal()), (optimum, true));
        for limited in [
            query.clone(),
            query.clone().gap(0.2),
            query.clone().time_limit(Duration::ZERO),
        ] {
            let best = limited.solve_on($prepared).unwrap();
            assert!((best.weight()..=best.upper_bound()).contains(&optimum));
            assert_eq!(
                query.score($points, best.center()).unwrap().covered(),
                best.covered()
            );
        }
        // Each greedy round is the best among the points that the earlier ones left.
        let mut left = $points.to_vec();
        let places = query.solve_top_on($prepared, 4).unwrap();
        for place in &places {
            assert_eq!(place.weight(), query.solve(&left).unwrap().weight());
            place.covered().iter().for_each(|&point| left[point].2 = 0);
        }
        assert!(places.len() == 4 || query.solve(&left).unwrap().weight() == 0);
    }};
}

#[test]
fn every_shape_matches_a_fresh_search() {
    for seed in 0..16 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let points = &scene(seed);
        let prepared = &PointSet::new(points).prepare().unwrap();
        let size = f64::from(rng.random_range(1..7)) / 8.0;
        let boundary = [Boundary::Closed, Boundary::Open][rng.random_range(0..2)];
        let min = [0; 2].map(|_| rng.random_range(0.0..40.0));
        let within = Rect::new(min, min.map(|low| low + rng.random_range(0.0..40.0)));
        let rectangle = MaxRs::new((size, 2.0 * size)).boundary(boundary);
        check!(rectangle.clone(), points, prepared);
        check!(rectangle.clone().within(within), points, prepared);
        let circle = MaxCrs::new(size * 0.83).boundary(boundary);
        check!(circle.clone(), points, prepared);
        check!(circle.clone().within(within), points, prepared);
        check!(circle.globe(IN_DEGREES), points, prepared);
        let turning = MaxRs::new((size * 0.41, size * 0.93)).rotate(true);
        assert_eq!(
            turning.solve_on(prepared).unwrap().weight(),
            turning.solve(points).unwrap().weight()
        );
    }
}

#[test]
fn queries_that_the_table_cannot_help_are_answered_too() {
    let points: Vec<_> = scene(3)
        .into_iter()
        .map(|(x, y, weight)| (x, y, weight as i32 - 9))
        .collect();
    let prepared = PointSet::new(&points).prepare().unwrap().prepare().unwrap();
    for query in [
        MaxRs::new((1, 1)),
        MaxRs::new((1, 1))
            .minimize(true)
            .within(Rect::new([9, 9], [50, 50])),
    ] {
        assert_eq!(query.solve_on(&prepared), query.solve(&points));
    }
    let circle = MaxCrs::new(1);
    assert_eq!(circle.solve_on(&prepared), circle.solve(&points));

    let clients = scene(3);
    let sites = PointSet::new(&clients[..30]).prepare().unwrap();
    let found = MaxBrnn::new().solve_on(&PointSet::new(&clients).prepare().unwrap(), &sites);
    assert_eq!(found, MaxBrnn::new().solve(&clients, &clients[..30]));
}

#[test]
fn extreme_numbers_and_any_threads() {
    let rng = &mut Pcg64::seed_from_u64(1);
    let far = |rng: &mut Pcg64| i64::MAX - rng.random_range(0..400_000);
    let points: Vec<_> = (0..20_000)
        .map(|_| (far(rng), far(rng), (1_i128 << 70) + rng.random_range(0..9)))
        .collect();
    let prepared = PointSet::new(&points).prepare().unwrap();
    let query = MaxRs::new((3000, 2000));
    let [one, three] =
        [1, 3].map(|threads| on_threads(threads, || query.solve_on(&prepared).unwrap()));
    assert_eq!(
        (one.weight(), &one),
        (query.solve(&points).unwrap().weight(), &three)
    );

    assert!(matches!(
        PointSet::new(&[[0.0, f64::NAN]]).prepare(),
        Err(Error::InvalidCoordinate { .. })
    ));
    assert!(matches!(
        PointSet::new(&[[0, 0]; 0]).prepare(),
        Err(Error::NoPoints)
    ));
    let heap = [(1e150, -1e150, 5e-324); 100];
    assert_eq!(
        MaxRs::new((1, 1))
            .solve_on(&PointSet::new(&heap).prepare().unwrap())
            .unwrap()
            .count(),
        100
    );
}

#[test]
fn results_under_limits_list_all_that_they_cover() {
    for seed in 0..12 {
        let points = scene(seed);
        let prepared = PointSet::new(&points).prepare().unwrap();
        let query = MaxCrs::new(0.21);
        let hurried = query.clone().time_limit(Duration::from_micros(500 * seed));
        for limited in [query.clone().gap(0.5), hurried] {
            let mut left = points.clone();
            for place in limited.solve_top_on(&prepared, 6).unwrap() {
                assert_eq!(
                    query.score(&left, place.center()).unwrap().weight(),
                    place.weight()
                );
                assert!(query.solve(&left).unwrap().weight() <= place.upper_bound());
                place.covered().iter().for_each(|&point| left[point].2 = 0);
            }
        }
    }
}
