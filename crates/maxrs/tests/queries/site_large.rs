//! New sites on inputs large enough for the tree, the sieve and threads, and on the globe.

use maxrs::{Algorithm, Boundary, Globe, MaxBrnn, Metric};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::brute_balls::distance;
use crate::site::ALGORITHMS;
use crate::sphere::{angle_between, count_at_cap_crossings, scattered, unit};
use crate::support::{clustered_points, on_threads};

fn ranked(distances: impl Iterator<Item = f64>, rank: usize) -> f64 {
    *distances
        .collect::<Vec<_>>()
        .select_nth_unstable_by(rank - 1, f64::total_cmp)
        .1
}

#[test]
fn the_algorithms_agree_and_a_recount_confirms_them() {
    for seed in 0..30 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let order = [2.0, 1.0, f64::INFINITY, 2.0, 3.0][seed as usize % 5];
        let nearest = rng.random_range(1..4);
        let step = [1.0 / 1024.0, 8.0][rng.random_range(0..2)];
        let boundary = [Boundary::Open, Boundary::Closed][rng.random_range(0..2)];
        let points: Vec<_> = clustered_points(rng, 900)
            .into_iter()
            .map(|(x, y, weight)| ([x, y].map(|at| (at / step).round()), weight))
            .collect();
        let (sites, clients) = points.split_at(rng.random_range(60..300));
        let query = MaxBrnn::new()
            .metric(Metric::Lp(order))
            .nearest(nearest)
            .boundary(boundary);
        let results = ALGORITHMS.map(|algorithm| {
            query
                .clone()
                .algorithm(algorithm)
                .solve_regions(clients, sites, 2)
                .unwrap()
        });
        for regions in &results {
            assert_eq!(
                [regions[0].weight(), regions[1].weight()],
                [results[0][0].weight(), results[0][1].weight()],
                "seed {seed}"
            );
            for (index, &(client, _)) in clients.iter().enumerate() {
                let excess = distance(client, regions[0].center(), order)
                    - ranked(
                        sites.iter().map(|site| distance(client, site.0, order)),
                        nearest,
                    );
                assert!(
                    excess.abs() < 1e-3 || (excess < 0.0) == regions[0].covered().contains(&index),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn threads_change_nothing() {
    let points = clustered_points(&mut Pcg64::seed_from_u64(1), 70_000);
    for sites in [30, 40_000] {
        let (sites, clients) = points.split_at(sites);
        let solve = |threads, algorithm| {
            on_threads(threads, || {
                MaxBrnn::new()
                    .algorithm(algorithm)
                    .solve(clients, sites)
                    .unwrap()
            })
        };
        let best = solve(1, Algorithm::Auto);
        assert_eq!(best, solve(4, Algorithm::Auto));
        assert_eq!(best.weight(), solve(4, Algorithm::MaxFirst).weight());
    }
}

#[test]
fn many_clients_on_a_line_or_a_ring_and_many_equal_sites() {
    let line: Vec<_> = (-3000..=2000).map(|x| [f64::from(x), 0.0]).collect();
    assert_eq!(
        maxrs::max_brnn(&line, &vec![[0, 0]; 5000])
            .unwrap()
            .weight(),
        3000
    );
    assert_eq!(
        maxrs::max_brnn(&line, &[[0, 7]]).unwrap().weight(),
        line.len()
    );
    let ring: Vec<_> = (0..3001)
        .map(|at| (f64::from(at) * std::f64::consts::TAU / 3001.0).sin_cos())
        .collect();
    assert_eq!(maxrs::max_brnn(&ring, &[[0, 0]]).unwrap().weight(), 1501);
}

#[test]
fn the_globe_matches_a_count_at_crossings() {
    for seed in 0..120 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let place = [[6.5, 53.2], [180.0, -16.8], [0.0, 90.0]][seed as usize % 3];
        let spread = [1e-4, 0.1, 3.0][rng.random_range(0..3)];
        let points = scattered(rng, place, spread, 18);
        let (sites, clients) = points.split_at(rng.random_range(2..6));
        let nearest = rng.random_range(1..3);
        let cap = |&(longitude, latitude, weight): &(f64, f64, u32)| {
            let radius = ranked(
                sites
                    .iter()
                    .map(|site| angle_between(unit([longitude, latitude]), unit([site.0, site.1]))),
                nearest,
            );
            ([longitude, latitude], radius * (1.0 - 1e-6), weight)
        };
        let best = MaxBrnn::new()
            .globe(Globe::EARTH)
            .nearest(nearest)
            .solve(clients, sites)
            .unwrap();
        assert_eq!(
            best.weight(),
            count_at_cap_crossings(&clients.iter().map(cap).collect::<Vec<_>>()),
            "seed {seed}"
        );
        assert!(best.shape().contains(best.center()) && best.shape().edges().is_none());
    }
    let on_the_site = MaxBrnn::new()
        .globe(Globe::EARTH)
        .boundary(Boundary::Closed)
        .solve(&[[10.0, 50.0], [11.0, 50.0], [9.0, 50.0]], &[[10, 50]]);
    assert_eq!(on_the_site.unwrap().weight(), 3);
}

#[test]
fn the_sieve_keeps_the_optimum_among_nested_clusters() {
    for seed in 0..40 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let mut points = clustered_points(rng, 6000);
        for (at, point) in points.iter_mut().enumerate() {
            let (scale, shift) = [(1.0, 0.0), (0.02, 300.0), (1e-4, 305.0)][at % 3];
            (point.0, point.1) = (point.0 * scale + shift, point.1 * scale + shift);
        }
        let (sites, clients) = points.split_at([30, 300, 3000][seed as usize % 3]);
        let query = MaxBrnn::new().metric(Metric::Lp(
            [2.0, 1.0, f64::INFINITY, 2.0][seed as usize % 4],
        ));
        let query = if seed % 5 == 0 {
            query.within(maxrs::Rect::new([290, 0], [310, 306]))
        } else {
            query
        };
        let [sifted, plain] = [Algorithm::Auto, Algorithm::MaxFirst].map(|algorithm| {
            query
                .clone()
                .algorithm(algorithm)
                .solve(clients, sites)
                .unwrap()
        });
        assert_eq!(sifted.weight(), plain.weight(), "seed {seed}");
    }
}

#[test]
fn polygons_on_the_globe_follow_the_circle() {
    for (client, site) in [
        ([0.0, 89.0], [0.0, 80.0]),
        ([0.0, 0.0], [120.0, 0.0]),
        ([179.0, 0.0], [170.0, 0.0]),
        ([6.5, 53.0], [6.5, 53.001]),
    ] {
        let best = MaxBrnn::new()
            .globe(Globe::EARTH)
            .solve(&[client], &[site])
            .unwrap();
        let polygon = best.shape().to_polygon(64);
        let radius = angle_between(unit(client), unit(site));
        assert_eq!(polygon.len(), 64);
        for corner in polygon {
            assert!(
                (angle_between(unit(client), unit(corner)) / radius - 1.0).abs() < 1e-6,
                "{client:?} {corner:?}"
            );
            assert!(
                corner[1].abs() <= 90.0
                    && (radius > 0.15 && client[0] == 0.0 || (corner[0] - client[0]).abs() < 10.0)
            );
        }
    }
}

#[test]
fn regions_that_fall_short_still_come_best_first() {
    for seed in 0..20 {
        let points = clustered_points(&mut Pcg64::seed_from_u64(seed), 300);
        let regions = MaxBrnn::new()
            .gap(1.0)
            .solve_regions(&points[20..], &points[..20], 4)
            .unwrap();
        assert!(
            regions.is_sorted_by(|a, b| a.weight() >= b.weight()),
            "seed {seed}"
        );
    }
}
