//! Searches that end early still tell the truth.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use maxrs::{Algorithm, Error, Globe, MaxBrnn, MaxCrs, MaxRs, Placement, Shape};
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
