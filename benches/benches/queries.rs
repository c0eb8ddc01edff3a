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

criterion_group!(benches, rectangles);
criterion_main!(benches);
