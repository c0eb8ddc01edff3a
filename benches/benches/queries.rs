//! Each query through the facade, for comparing one commit with another.
#![allow(missing_docs, reason = "criterion's macros make undocumented items")]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use maxrs_benches::{Workload, with_random_weights};

fn rectangles(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("exact_max_rs");
    group.sample_size(20);
    for workload in Workload::PLAIN.into_iter().chain(Workload::AWKWARD) {
        for (count, side) in [(100, 1e5), (1_000_000, 1e4)] {
            let points = with_random_weights(&workload.points(count, 1), 1);
            group.throughput(Throughput::Elements(count as u64));
            group.bench_function(BenchmarkId::new(workload.name(), count), |bencher| {
                bencher.iter(|| maxrs::exact_max_rs(&points, [side; 2]));
            });
        }
    }
    group.finish();
}

fn other_queries(criterion: &mut Criterion) {
    for workload in Workload::PLAIN {
        let mut group = criterion.benchmark_group(workload.name());
        group.sample_size(10);
        let points = with_random_weights(&workload.points(101_000, 1), 1);
        let (points, sites) = points.split_at(100_000);
        group.bench_function("exact_max_crs", |bencher| {
            bencher.iter(|| maxrs::exact_max_crs(points, 2500))
        });
        group.bench_function("approx_max_crs", |bencher| {
            bencher.iter(|| maxrs::approx_max_crs(points, 2500))
        });
        group.bench_function("rotating_max_rs", |bencher| {
            bencher.iter(|| maxrs::rotating_max_rs(points, (4000, 2000)))
        });
        group.bench_function("max_brnn", |bencher| {
            bencher.iter(|| maxrs::max_brnn(points, sites))
        });
        group.finish();
    }
}

criterion_group!(benches, rectangles, other_queries);
criterion_main!(benches);
