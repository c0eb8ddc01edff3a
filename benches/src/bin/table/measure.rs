//! Time in sorts, and peak memory.

use std::hint::black_box;
use std::time::Instant;

use maxrs::Point;

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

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

/// The medians of up to seven runs, taken in turn with the sort so that both see the same noise.
pub(crate) fn cost<P, R, const D: usize>(points: &[P], query: impl Fn() -> R) -> Cost<R>
where
    P: Point<D, Coordinate = f64> + Clone,
{
    let sort = || {
        let mut copy = points.to_vec();
        copy.sort_unstable_by(|a, b| a.position()[0].total_cmp(&b.position()[0]));
        copy
    };
    let (mut sorts, mut queries, mut bytes) = (Vec::new(), Vec::new(), 0);
    let start = Instant::now();
    loop {
        sorts.push(seconds(sort).0);
        let before = HEAP.current_usage();
        HEAP.reset_peak_usage();
        let (time, result) = seconds(&query);
        queries.push(time);
        bytes = bytes.max(HEAP.peak_usage().saturating_sub(before));
        if queries.len() == 7 || queries.len() >= 3 && start.elapsed().as_secs() >= 2 {
            let seconds = median(queries);
            return Cost { seconds, sorts: seconds / median(sorts), bytes, result };
        }
    }
}

pub(crate) fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
