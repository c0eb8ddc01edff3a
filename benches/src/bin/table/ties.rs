//! The rows for equal weights on grids, where places tie everywhere.

use std::time::Duration;

use maxrs::{Boundary, Error, Globe, MaxBrnn, MaxCrs, MaxRs, Metric, Placement, Shape};
use maxrs_benches::Workload;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::measure::brief_cost;
use crate::report::Options;

const PATIENCE: Duration = Duration::from_secs(4);

/// A regions query runs on so many random inputs, and the slowest counts.
const TRIALS: u64 = 10;

pub(crate) fn grids(options: &Options) {
    let table = options.table("Ties", "Input | Query | Sorts of 1M points | Weight");
    let million = Workload::Uniform.points(1_000_000, options.seed);
    let row = |labels: &str, query: &dyn Fn() -> String| {
        table.row(labels, || {
            let cost = brief_cost(&million, query);
            format!("{:.2} | {}", cost.sorts, cost.result)
        });
    };
    let site = MaxBrnn::new().time_limit(PATIENCE);
    row("5 × 5 × 5 clients, a site at the middle | site", &|| {
        weight(site.solve(&grid::<3>(5), &[[2, 2, 2]]))
    });
    let degrees = |[x, y]: [i32; 2]| [f64::from(10_000 + x) / 1e3, f64::from(50_000 + y) / 1e3];
    let clients: Vec<_> = grid(100).into_iter().map(degrees).collect();
    row(
        "100 × 100 clients 0.001° apart, a site on one | site on the globe",
        &|| {
            let query = MaxBrnn::new().globe(Globe::EARTH).time_limit(PATIENCE);
            weight(query.solve(&clients, &[degrees([50, 50])]))
        },
    );
    let diamond = MaxCrs::new(2)
        .metric(Metric::L1)
        .boundary(Boundary::Open)
        .time_limit(PATIENCE);
    row("5 × 5 × 5 points | open L1 sphere, radius 2", &|| {
        weight(diamond.solve(&grid::<3>(5)))
    });
    let square = MaxRs::new((2, 2))
        .rotate(true)
        .boundary(Boundary::Open)
        .time_limit(PATIENCE);
    for side in [32, 150] {
        row(
            &format!("{side} × {side} points | open rotating 2 × 2"),
            &|| weight(square.solve(&grid::<2>(side))),
        );
    }
    let pixels = grid::<2>(1000);
    row("1,000 × 1,000 points | circle, radius 5", &|| {
        weight(MaxCrs::new(5).time_limit(PATIENCE).solve(&pixels))
    });
    table.row(
        "20 clients in 3-D, the slowest of 10 inputs | 5 open L1 regions",
        || {
            let trial = |seed: u64| {
                let mut rng = Pcg64::seed_from_u64(options.seed + seed);
                let mut points = |count| {
                    Vec::from_iter((0..count).map(|_| [0; 3].map(|_| rng.random_range(0..8))))
                };
                let clients = points(20);
                let sites = points(2);
                let query = site.clone().metric(Metric::L1);
                let cost = brief_cost(&million, || {
                    query
                        .solve_regions(&clients, &sites, 5)
                        .map(|mut all| all.remove(0))
                });
                (cost.sorts, weight(cost.result))
            };
            let slowest = (0..TRIALS).map(trial).max_by(|a, b| a.0.total_cmp(&b.0));
            slowest.map_or(String::new(), |(sorts, weight)| {
                format!("{sorts:.2} | {weight}")
            })
        },
    );
}

fn grid<const D: usize>(side: i32) -> Vec<[i32; D]> {
    let point = |at: i32| std::array::from_fn(|axis| at / side.pow(axis as u32) % side);
    (0..side.pow(D as u32)).map(point).collect()
}

fn weight<S: Shape>(best: Result<Placement<usize, S>, Error>) -> String {
    let best = best.expect("valid input");
    let unproven = if best.is_optimal() { "" } else { ", unproven" };
    format!("{}{unproven}", best.weight())
}
