//! How time and memory grow from 1M to 10M points.

use maxrs::aggregates::Mean;
use maxrs::{
    Ellipse, LocationIndex, MaxCrs, MaxRs, MaxShape, PointSet, Target, approx_max_crs,
    exact_max_crs, exact_max_rs, max_brnn,
};
use maxrs_benches::Workload;

use crate::heap;
use crate::measure::{median, seconds};
use crate::report::Options;

/// A query on some points, for a shape of some size.
type Query = fn(&[[f64; 2]], f64) -> bool;

/// Every hundredth point is a site.
fn clients_and_sites(points: &[[f64; 2]]) -> (&[[f64; 2]], &[[f64; 2]]) {
    points.split_at(points.len() / 100 * 99)
}

const QUERIES: [(&str, Query); 12] = [
    ("rectangle", |points, size| {
        exact_max_rs(points, [size; 2]).is_ok()
    }),
    ("circle", |points, size| {
        exact_max_crs(points, size / 2.0).is_ok()
    }),
    ("approximate circle", |points, size| {
        approx_max_crs(points, size / 2.0).is_ok()
    }),
    ("rotating, gap 1%", |points, size| {
        MaxRs::new([size; 2])
            .rotate(true)
            .gap(0.01)
            .solve(points)
            .is_ok()
    }),
    ("circle with a reach", |points, size| {
        let discs = PointSet::new(points).with_reach(|at| (at % 50) as f64);
        discs
            .and_then(|discs| MaxCrs::new(size / 2.0).solve_on(&discs))
            .is_ok()
    }),
    ("rings", |points, size| {
        MaxCrs::with_rings([(size / 4.0, 1.0), (size / 2.0, 0.5)])
            .solve(points)
            .is_ok()
    }),
    ("top 10 apart", |points, size| {
        MaxCrs::new(size / 2.0)
            .apart(true)
            .solve_top(points, 10)
            .is_ok()
    }),
    ("smallest circle with half", |points, _| {
        MaxCrs::new(1)
            .solve_smallest(points, Target::share(0.5))
            .is_ok()
    }),
    ("ellipse", |points, size| {
        Ellipse::new(size, size / 2.0)
            .and_then(MaxShape::new)
            .and_then(|it| it.solve(points))
            .is_ok()
    }),
    ("mean of at least 50", |points, size| {
        // The last digits of a coordinate are as good as random.
        let mean = Mean::new(50, |point: &[f64; 2]| (point[0] * 1e3).fract());
        MaxCrs::new(size / 2.0)
            .solve_aggregate(points, &mean)
            .is_ok()
    }),
    ("new site", |points, _| {
        max_brnn(clients_and_sites(points).0, clients_and_sites(points).1).is_ok()
    }),
    ("location index", |points, _| {
        LocationIndex::new(clients_and_sites(points).0, clients_and_sites(points).1).is_ok()
    }),
];

pub(crate) fn tenfold(options: &Options) {
    let table = options.table(
        "Growth",
        "Query | Workload | 1M (ms) | 10M (ms) | Ratio | 1M (bytes a point) | 10M (bytes a point)",
    );
    for (name, query) in QUERIES {
        for workload in [Workload::Uniform, Workload::Towns] {
            table.row(&format!("{name} | {}", workload.name()), || {
                let [(small, small_bytes), (large, large_bytes)] =
                    [1_000_000, 10_000_000].map(|count| {
                        let points = workload.points(count, options.seed);
                        let run = || assert!(query(&points, 1000.0));
                        let (time, (bytes, ())) = seconds(|| heap::peak(run));
                        (
                            if time > 3.0 {
                                time
                            } else {
                                median((0..3).map(|_| seconds(run).0).collect())
                            },
                            bytes / count,
                        )
                    });
                format!(
                    "{:.0} | {:.0} | {:.1} | {small_bytes} | {large_bytes}",
                    small * 1e3,
                    large * 1e3,
                    large / small
                )
            });
        }
    }
}
