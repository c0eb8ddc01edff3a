//! The promise of certified queries, at the very 1e-9 that it names.

use std::f64::consts::TAU;

use maxrs::{Boundary, MaxBrnn, MaxCrs, MaxRs, Metric};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::brute_balls::distance;
use crate::globe::IN_DEGREES;
use crate::sphere::{angle_between, unit};

/// The promise, and a thousandth of it for the rounding of the tests' own lengths.
const BEYOND: f64 = 1.001e-9;
const WITHIN: f64 = 1e-12;

/// `covers_all` gets a multiple of the least size that covers some points.
fn check(covers_all: impl Fn(f64, Boundary) -> bool) {
    assert!(covers_all(1.0 + WITHIN, Boundary::Closed));
    assert!(!covers_all(1.0 - BEYOND, Boundary::Closed));
    assert!(covers_all(1.0 + BEYOND, Boundary::Open));
    assert!(!covers_all(1.0 - WITHIN, Boundary::Open));
}

fn for_each_seed(check: impl Fn(&mut Pcg64)) {
    (0..12).for_each(|seed| check(&mut Pcg64::seed_from_u64(seed)));
}

#[test]
fn spheres_and_other_orders() {
    for_each_seed(|rng| {
        let ends = [0; 2].map(|_| [0; 3].map(|_| rng.random_range(-9.0..9.0)));
        for order in [1.5, 2.0, 7.0] {
            check(|size, boundary| {
                let query = MaxCrs::new(distance(ends[0], ends[1], order) / 2.0 * size)
                    .metric(Metric::Lp(order));
                query.boundary(boundary).solve(&ends).unwrap().weight() == 2
            });
        }
        // No smaller sphere holds a regular tetrahedron than the one through its corners.
        let (sine, cosine) = rng.random_range(0.0..TAU).sin_cos();
        let corners = [
            [1.0, 1.0, 1.0],
            [1.0, -1.0, -1.0],
            [-1.0, 1.0, -1.0],
            [-1.0, -1.0, 1.0],
        ]
        .map(|[x, y, z]| [x * cosine - y * sine, x * sine + y * cosine, z]);
        check(|size, boundary| {
            MaxCrs::new(3_f64.sqrt() * size)
                .boundary(boundary)
                .solve(&corners)
                .unwrap()
                .weight()
                == 4
        });
    });
}

#[test]
fn rotating_rectangles() {
    for_each_seed(|rng| {
        let (sine, cosine) = rng.random_range(0.0..TAU).sin_cos();
        let [width, height] = [0; 2].map(|_| rng.random_range(1.0..9.0));
        let corners = [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]]
            .map(|[x, y]| [x * cosine - y * sine, x * sine + y * cosine]);
        check(|size, boundary| {
            let query = MaxRs::new((width * size, height * size)).rotate(true);
            query.boundary(boundary).solve(&corners).unwrap().weight() == 4
        });
    });
}

#[test]
fn shapes_on_the_globe() {
    for_each_seed(|rng| {
        let ends = [0; 2].map(|_| {
            [
                rng.random_range(170.0..190.0),
                rng.random_range(-89.0..89.0),
            ]
        });
        let apart = angle_between(unit(ends[0]), unit(ends[1])).to_degrees();
        check(|size, boundary| {
            let query = MaxCrs::new(apart / 2.0 * size).globe(IN_DEGREES);
            query.boundary(boundary).solve(&ends).unwrap().weight() == 2
        });
        check(|size, boundary| {
            let query =
                MaxRs::new((30.0, (ends[0][1] - ends[1][1]).abs() * size)).globe(IN_DEGREES);
            query.boundary(boundary).solve(&ends).unwrap().weight() == 2
        });
    });
}

/// Two clients whose circles just meet between them, each with its site on the far side.
#[test]
fn sites_in_space_and_on_the_globe() {
    let clients = [[-1.0, 0.0], [1.0, 0.0]];
    let sites = |size: f64| [[-1.0 - size, 0.0], [1.0 + size, 0.0]];
    check(|size, boundary| {
        let query = MaxBrnn::new().globe(IN_DEGREES).boundary(boundary);
        query.solve(&clients, &sites(size)).unwrap().weight() == 2
    });
    let slanted = |[x, _]: [f64; 2]| [x / 3.0, x * 2.0 / 3.0, x * 2.0 / 3.0];
    check(|size, boundary| {
        MaxBrnn::new()
            .boundary(boundary)
            .solve(&clients.map(slanted), &sites(size).map(slanted))
            .unwrap()
            .weight()
            == 2
    });
}
