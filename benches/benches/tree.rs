//! The aSB-tree's fan-outs, on the updates that a sweep makes.
#![allow(missing_docs, reason = "criterion's macros make undocumented items")]

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use maxrs_core::FixedPoint;
use maxrs_sweep::RawAsbTree;
use rand::{RngExt, SeedableRng};

const UPDATES: usize = 100_000;

fn fan_out<T: FixedPoint, const FAN_OUT: usize>(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group(format!("tree/{}", std::any::type_name::<T>()));
    group.throughput(Throughput::Elements(UPDATES as u64));
    group
        .sample_size(20)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    for (slots, width) in [(200, 20), (20_000, 2000), (2_000_000, 20_000)] {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
        let update = |_| {
            (
                rng.random_range(0..slots - 2 * width),
                rng.random_range(1..2 * width),
                T::shifted(rng.random_range(-9..=9), 0),
            )
        };
        let updates: Vec<_> = (0..UPDATES).map(update).collect();
        let mut tree = RawAsbTree::<T, FAN_OUT>::new(slots);
        group.bench_function(
            BenchmarkId::new(format!("fan-out {FAN_OUT}"), slots),
            |bencher| {
                bencher.iter(|| {
                    updates
                        .iter()
                        .for_each(|&(start, len, weight)| tree.add(start..start + len, weight));
                    tree.max()
                });
            },
        );
    }
    group.finish();
}

fn fan_outs<T: FixedPoint>(criterion: &mut Criterion) {
    fan_out::<T, 2>(criterion);
    fan_out::<T, 4>(criterion);
    fan_out::<T, 8>(criterion);
    fan_out::<T, 16>(criterion);
}

criterion_group!(benches, fan_outs::<i64>, fan_outs::<i128>);
criterion_main!(benches);
