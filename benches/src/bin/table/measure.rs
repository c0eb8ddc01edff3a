//! Time in sorts, and peak memory.

use std::hint::black_box;
use std::time::Instant;

use maxrs::Point;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;

use crate::heap;

/// What one query cost, and what it returned.
pub(crate) struct Cost<R> {
    pub(crate) seconds: f64,
    pub(crate) sorts: f64,
    /// The most heap in use at once, beyond what was in use before.
    pub(crate) bytes: usize,
    pub(crate) result: R,
}

pub(crate) fn seconds<R>(job: impl FnOnce() -> R) -> (f64, R) {
    let start = Instant::now();
    let result = black_box(job());
    (start.elapsed().as_secs_f64(), result)
}

/// The medians of up to 11 runs, taken in turn with the sort so that both see the same noise.
pub(crate) fn cost<P, R, const D: usize>(points: &[P], query: impl Fn() -> R) -> Cost<R>
where
    P: Point<D, Coordinate = f64> + Clone,
{
    cost_within(2.0, points, &query)
}

/// The same from fewer runs, for a table of many rows.
pub(crate) fn brief_cost<P, R, const D: usize>(points: &[P], query: impl Fn() -> R) -> Cost<R>
where
    P: Point<D, Coordinate = f64> + Clone,
{
    cost_within(0.1, points, &query)
}

/// Runs start for `patience` seconds, and for three times as long until there are three.
fn cost_within<P, R, const D: usize>(patience: f64, points: &[P], query: &dyn Fn() -> R) -> Cost<R>
where
    P: Point<D, Coordinate = f64> + Clone,
{
    let mut shuffled = points.to_vec();
    shuffled.shuffle(&mut Pcg64::seed_from_u64(0));
    let sort = || {
        let mut copy = shuffled.to_vec();
        copy.sort_unstable_by(|a, b| a.position()[0].total_cmp(&b.position()[0]));
        copy
    };
    let start = Instant::now();
    let (bytes, result) = heap::peak(query);
    let mut sorts = Vec::new();
    let mut queries = Vec::new();
    while queries.is_empty()
        || start.elapsed().as_secs_f64() < patience * if queries.len() < 3 { 3.0 } else { 1.0 }
            && queries.len() < 11
    {
        sorts.push(seconds(sort).0);
        queries.push(seconds(query).0);
    }
    let seconds = median(queries);
    Cost {
        seconds,
        sorts: seconds / median(sorts),
        bytes,
        result,
    }
}

pub(crate) fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
