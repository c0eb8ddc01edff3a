//! Equal weights on grids, where places tie everywhere.

use maxrs::{Boundary, Globe, MaxBrnn, MaxCrs, MaxRs, Metric, Rect};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::brute_balls::count_at_crossings;
use crate::globe::IN_DEGREES;
use crate::rotation::brute_force;
use crate::sphere::{angle_between, count_at_cap_crossings, unit};
use crate::support::nudge;

fn grid<const D: usize>(side: i32) -> Vec<[i32; D]> {
    let point = |at: i32| std::array::from_fn(|axis| at / side.pow(axis as u32) % side);
    (0..side.pow(D as u32)).map(point).collect()
}

fn weighed(points: &[[i32; 2]]) -> Vec<(f64, f64, u32)> {
    points
        .iter()
        .map(|&[x, y]| (x.into(), y.into(), 1))
        .collect()
}

/// A raster with a repeating pattern of weights, and a few holes and peaks.
fn pattern(rng: &mut Pcg64, side: i32) -> Vec<(f64, f64, u32)> {
    let period = [0; 2].map(|_| rng.random_range(1..4));
    let tile = [0; 9].map(|_| rng.random_range(0..3));
    let spacing = [0; 2].map(|_| [1.0, 0.5, 1.5][rng.random_range(0..3)]);
    let mut points = Vec::new();
    for [x, y] in grid(side) {
        let weight = tile[(x % period[0] * 3 + y % period[1]) as usize];
        points.push((
            f64::from(x) * spacing[0] - 7.0,
            f64::from(y) * spacing[1],
            weight,
        ));
    }
    for _ in 0..rng.random_range(0..3) {
        let at = rng.random_range(0..points.len());
        if rng.random() {
            points.push(points[at])
        } else {
            points.remove(at);
        }
    }
    points
}

#[test]
fn circles_on_patterns_match_a_count_at_every_crossing() {
    for seed in 0..60 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let points = pattern(rng, 24);
        let radius = f64::from(rng.random_range(1..5)) / 2.0;
        for boundary in [Boundary::Closed, Boundary::Open] {
            let best = MaxCrs::new(radius)
                .boundary(boundary)
                .solve(&points)
                .unwrap();
            assert_eq!(
                best.weight(),
                count_at_crossings(&points, radius + nudge(boundary)),
                "seed {seed}"
            );
        }
    }
}

/// A point of no weight between the nodes makes the search take every point.
#[test]
fn a_box_for_the_centre_is_kept_on_patterns() {
    for seed in 0..60 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let points = pattern(rng, 20);
        let off_lattice = [&points[..], &[(0.1, 0.1, 0)]].concat();
        let min = [0; 2].map(|_| rng.random_range(-8.0..8.0));
        let within = Rect::new(min, min.map(|low| low + rng.random_range(0.0..12.0)));
        let circle = MaxCrs::new(1.2).within(within);
        assert_eq!(
            circle.solve(&points).unwrap().weight(),
            circle.solve(&off_lattice).unwrap().weight(),
            "seed {seed}"
        );
        let turning = MaxRs::new((1.7, 0.9)).rotate(true).within(within);
        assert_eq!(
            turning.solve(&points).unwrap().weight(),
            turning.solve(&off_lattice).unwrap().weight(),
            "seed {seed}"
        );
    }
}

#[test]
fn full_rasters_are_answered() {
    let best = MaxCrs::new(5).solve(&grid::<2>(400)).unwrap();
    assert_eq!(
        best.weight() as u32,
        count_at_crossings(&weighed(&grid(12)), 5.0 + 1e-6)
    );
    let square = MaxRs::new((2, 2)).rotate(true).boundary(Boundary::Open);
    assert_eq!(
        square.solve(&grid::<2>(150)).unwrap().weight() as u32,
        brute_force(&weighed(&grid(4)), [2.0 - 1e-6; 2])
    );
}

/// The most weight in open L1 balls with integer centres and radii. Every piece of their
/// arrangement holds a point whose coordinates are quarters.
fn deepest_at_quarters(balls: &[([i32; 3], i32)], side: i32) -> usize {
    let depth = |at: [i32; 3]| {
        let holds = |(center, radius): &&([i32; 3], i32)| {
            (0..3)
                .map(|axis| (4 * center[axis] - at[axis] + 1).abs())
                .sum::<i32>()
                < 4 * radius
        };
        balls.iter().filter(holds).count()
    };
    grid(4 * side).into_iter().map(depth).max().unwrap()
}

#[test]
fn open_octahedra_match_a_count_at_every_quarter() {
    for seed in 0..24 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let mut points = grid::<3>(5);
        points.retain(|_| seed < 2 || rng.random_ratio(1, 3));
        let radius = 2 + seed as i32 % 2;
        let balls: Vec<_> = points.iter().map(|&point| (point, radius)).collect();
        let query = MaxCrs::new(radius)
            .metric(Metric::L1)
            .boundary(Boundary::Open);
        assert_eq!(
            query.solve(&points).unwrap().weight(),
            deepest_at_quarters(&balls, 5),
            "seed {seed}"
        );

        points.truncate(20);
        let sites = [0; 2].map(|_| [0; 3].map(|_| rng.random_range(0..5)));
        let ball = |&client: &[i32; 3]| {
            let to = |site: [i32; 3]| {
                (0..3)
                    .map(|axis| (client[axis] - site[axis]).abs())
                    .sum::<i32>()
            };
            (client, to(sites[0]).min(to(sites[1])))
        };
        let regions = MaxBrnn::new()
            .metric(Metric::L1)
            .solve_regions(&points, &sites, 4)
            .unwrap();
        assert_eq!(
            regions[0].weight(),
            deepest_at_quarters(&Vec::from_iter(points.iter().map(ball)), 5),
            "seed {seed}"
        );
    }
}

/// Of two opposite clients a new site wins at most one, and just beside the old one it does.
#[test]
fn a_site_in_the_middle_of_a_cube_loses_half() {
    for side in [3, 5, 9] {
        let best = MaxBrnn::new()
            .solve(&grid::<3>(side), &[[side / 2; 3]])
            .unwrap();
        assert_eq!(best.weight(), side.pow(3) as usize / 2);
    }
}

#[test]
fn a_site_on_a_raster_of_the_globe() {
    let degrees = |[x, y]: [i32; 2]| [f64::from(10_000 + x) / 1e3, f64::from(50_000 + y) / 1e3];
    let clients: Vec<_> = grid(100).into_iter().map(degrees).collect();
    let best = MaxBrnn::new()
        .globe(Globe::EARTH)
        .solve(&clients, &[degrees([50, 50])]);
    assert_eq!(best.unwrap().weight(), 5099);

    for seed in 0..30 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let corner = [177.0, [-4.0, 40.0, 82.0][seed as usize % 3]];
        let place = |[x, y]: [i32; 2]| [corner[0] + f64::from(x), corner[1] + f64::from(y)];
        let clients: Vec<_> = grid(9).into_iter().map(place).collect();
        let site = clients[rng.random_range(0..clients.len())];
        let count = |size: f64| {
            let cap =
                |&client: &[f64; 2]| (client, angle_between(unit(client), unit(site)) * size, 1);
            let caps: Vec<_> = clients.iter().map(cap).filter(|cap| cap.1 > 1e-9).collect();
            count_at_cap_crossings(&caps) as usize
        };
        let best = MaxBrnn::new()
            .globe(IN_DEGREES)
            .solve(&clients, &[site])
            .unwrap();
        assert!(
            (count(1.0 - 1e-8)..=count(1.0 - 1e-10)).contains(&best.weight()),
            "seed {seed}"
        );
    }
}
