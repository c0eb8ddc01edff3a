//! Searches that end early still tell the truth.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use maxrs::{Algorithm, Error, Globe, MaxBrnn, MaxCrs, MaxRs, Metric, Placement, Shape};
use rand::SeedableRng;

use crate::support::clustered_points;

fn brackets<S: Shape>(early: &Placement<u32, S>, optimum: u32, points: &[(f64, f64, u32)]) {
    assert!(
        early.weight() <= optimum && optimum <= early.upper_bound(),
        "{} {optimum} {}",
        early.weight(),
        early.upper_bound()
    );
    assert_eq!(early.is_optimal(), early.weight() == early.upper_bound());
    assert_eq!(
        early.weight(),
        early.covered().iter().map(|&index| points[index].2).sum()
    );
}

/// Runs one query with every kind of limit. The builders share no trait, so this is a macro.
macro_rules! check_limits {
    ($query:expr, $points:expr $(, $sites:expr)?) => {{
        let query = $query;
        let points = $points;
        let optimum = query.solve(points $(, $sites)?).unwrap().weight();
        let at_once = query.clone().time_limit(Duration::ZERO).solve(points $(, $sites)?).unwrap();
        brackets(&at_once, optimum, points);
        assert!(!at_once.is_optimal());
        let unhurried = query.clone().time_limit(Duration::MAX);
        assert!(unhurried.solve(points $(, $sites)?).unwrap().is_optimal());
        for micros in [300, 1000, 3000] {
            let hurried = query.clone().time_limit(Duration::from_micros(micros));
            brackets(&hurried.solve(points $(, $sites)?).unwrap(), optimum, points);
        }

        let rough = query.clone().gap(0.2).solve(points $(, $sites)?).unwrap();
        brackets(&rough, optimum, points);
        assert!(f64::from(rough.upper_bound()) <= 1.2 * f64::from(rough.weight()));

        let flag = Arc::new(AtomicBool::new(false));
        let heard = Arc::new(Mutex::new(Vec::new()));
        let setter = flag.clone();
        let log = heard.clone();
        let cancelled = query.cancel_flag(flag).on_progress(move |progress| {
            log.lock().unwrap().push(progress);
            setter.store(true, Ordering::Relaxed);
        });
        brackets(&cancelled.solve(points $(, $sites)?).unwrap(), optimum, points);
        let heard = heard.lock().unwrap();
        assert!(!heard.is_empty());
        assert!(heard.iter().all(|progress| {
            (progress.weight()..=progress.upper_bound()).contains(&f64::from(optimum))
        }));
    }};
}

#[test]
fn every_query_brackets_the_optimum() {
    for seed in 0..3 {
        let points = &clustered_points(&mut rand_pcg::Pcg64::seed_from_u64(seed), 20_000);
        check_limits!(MaxRs::new((20, 10)), points);
        check_limits!(
            MaxRs::new((20, 10)).algorithm(Algorithm::PlaneSweep),
            points
        );
        check_limits!(MaxRs::new((10, 5)).rotate(true), points);
        check_limits!(MaxCrs::new(10), points);
        for algorithm in crate::site::ALGORITHMS {
            check_limits!(
                MaxBrnn::new().algorithm(algorithm),
                &points[..2000],
                &points[2000..2100]
            );
        }
        let on_globe: Vec<_> = points
            .iter()
            .map(|&(x, y, weight)| (x * 0.4 - 200.0, y * 0.09, weight))
            .collect();
        check_limits!(MaxCrs::new(2e5).globe(Globe::EARTH), &on_globe);
    }
}

#[test]
fn a_gap_must_be_a_share() {
    assert!(matches!(
        MaxCrs::new(1).gap(-0.1).solve(&[[0, 0]]),
        Err(Error::InvalidOption { name: "gap", .. })
    ));
}

#[test]
fn a_stop_among_the_first_probes_keeps_their_bound() {
    let heaps = [
        ((3.0, 0.0), 17),
        ((9.0, 1.0), 33),
        ((7.0, 7.0), 18),
        ((12.0, 11.0), 56),
        ((8.0, 12.0), 12),
    ];
    let points: Vec<_> = heaps
        .into_iter()
        .flat_map(|((x, y), count)| vec![(x, y, 1); count])
        .collect();
    brackets(
        &MaxCrs::new(1)
            .time_limit(Duration::ZERO)
            .solve(&points)
            .unwrap(),
        56,
        &points,
    );
    brackets(
        &MaxRs::new((1, 1))
            .rotate(true)
            .time_limit(Duration::ZERO)
            .solve(&points)
            .unwrap(),
        56,
        &points,
    );
}

#[test]
fn the_trees_stop_while_they_are_built() {
    let clients = clustered_points(&mut rand_pcg::Pcg64::seed_from_u64(4), 3000);
    let query = MaxBrnn::new().metric(Metric::L1);
    let optimum = query.solve(&clients, &clients[..40]).unwrap().weight();
    for algorithm in [Algorithm::RTree, Algorithm::OlTree, Algorithm::VolTree] {
        let query = query.clone().algorithm(algorithm);
        let solve = |time| {
            query
                .clone()
                .time_limit(time)
                .solve(&clients, &clients[..40])
                .unwrap()
        };
        assert!(!solve(Duration::ZERO).is_optimal());
        for micros in [0, 1000, 3000, 9000, u64::MAX] {
            brackets(&solve(Duration::from_micros(micros)), optimum, &clients);
        }
    }
}

#[test]
fn no_bound_exceeds_all_the_positive_weight() {
    let points = [(0, 0, 100_u8), (1, 0, 100), (9, 9, 50)];
    let heard = |progress: maxrs::Progress| assert!(progress.upper_bound() <= 250.0);
    let rectangle = MaxRs::new((2, 2)).gap(0.9).on_progress(heard);
    assert_eq!(rectangle.solve(&points).unwrap().upper_bound(), 250);
    assert_eq!(
        rectangle.solve_top(&points, 2).unwrap()[0].upper_bound(),
        250
    );
    #[cfg(feature = "external")]
    assert_eq!(
        rectangle
            .solve_stream(&points, &maxrs::Storage::new(1 << 20))
            .unwrap()
            .upper_bound(),
        250
    );
    let circle = MaxCrs::new(1).gap(1e9).on_progress(heard);
    assert_eq!(circle.solve(&points).unwrap().upper_bound(), 250);
    assert_eq!(
        circle
            .approximate(true)
            .solve(&points)
            .unwrap()
            .upper_bound(),
        250
    );
    let site = MaxBrnn::new().gap(9.0).solve(&points, &[[5, 5]]).unwrap();
    assert_eq!(site.upper_bound(), 250);

    let mixed = [(0.0, 0.0, 0.1), (0.5, 0.0, 0.2), (9.0, 9.0, -4.0)];
    let best = MaxRs::new((1, 1)).gap(0.5).solve(&mixed).unwrap();
    assert_eq!(best.upper_bound(), 0.1 + 0.2);
}

#[test]
fn a_huge_number_of_sites_is_no_reason_to_refuse_if_a_few_win_everything() {
    let clients = clustered_points(&mut rand_pcg::Pcg64::seed_from_u64(4), 33_000);
    let sites = MaxBrnn::new()
        .solve_top(&clients, &[[500.0, 500.0]], 31_000)
        .unwrap();
    assert_eq!(
        sites.iter().map(Placement::count).sum::<usize>(),
        clients.len()
    );
}

#[test]
fn shares_of_integer_weights_keep_a_true_bound() {
    let clients = clustered_points(&mut rand_pcg::Pcg64::seed_from_u64(4), 900);
    let query = MaxBrnn::new().interest([1.0, 0.5]);
    let optimum = query.solve(&clients, &clients[..3]).unwrap().weight();
    for limited in [query.clone().time_limit(Duration::ZERO), query.gap(10.0)] {
        let early = limited.solve(&clients, &clients[..3]).unwrap();
        assert!(!early.is_optimal() && (early.weight()..=early.upper_bound()).contains(&optimum));
    }
}
