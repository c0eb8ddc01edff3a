//! External merge sort, in O((N/B) log_{M/B}(N/B)) transfers.

use std::hint::select_unpredictable;
use std::sync::Arc;

use maxrs_core::Control;
use maxrs_core::parallel::{self, SHARE_FROM};

use super::merge::merged;
use super::record::Record;
use super::store::Store;
use super::tape::{Tape, Writer};

/// The buffer starts with this many records and doubles, so that a short input does not take the
/// whole budget. A larger start would only save a few small copies.
const FIRST_CAPACITY: usize = 256;

/// The records in the order of `key`. If the search is stopped, some are missing.
pub fn sorted<R: Record>(
    store: &Arc<Store>,
    control: &Control,
    mut records: impl Iterator<Item = R>,
    key: impl Fn(&R) -> i64 + Sync + Copy,
) -> Tape<R> {
    let fan_out = store.budget.fan_out();
    let run_length = store.budget.capacity_for(size_of::<R>());
    let merge_from = |runs: &mut Vec<Tape<R>>, first: usize| {
        let mut writer = Writer::new(store);
        for (_, record) in merged(&runs[first..], control, key) {
            writer.push(record);
        }
        let run = writer.finish();
        runs.truncate(first);
        runs.push(run);
    };
    let mut runs = Vec::new();
    // For each run, how many merges it has been through. They never rise along the list.
    let mut levels = Vec::<u32>::new();
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        while buffer.len() < run_length
            && let Some(record) = records.next()
        {
            if buffer.len() == buffer.capacity() {
                buffer.reserve_exact(
                    buffer
                        .len()
                        .max(FIRST_CAPACITY)
                        .min(run_length - buffer.len()),
                );
            }
            buffer.push(record);
        }
        if buffer.is_empty() {
            break;
        }
        runs.push(sorted_run(store, &mut buffer, key));
        levels.push(0);
        // Runs are merged as soon as there are enough of one length, so that few exist at a time.
        while let Some(first) = runs.len().checked_sub(fan_out)
            && levels[first] == levels[runs.len() - 1]
        {
            merge_from(&mut runs, first);
            levels.truncate(first + 1);
            levels[first] += 1;
        }
        debug_assert!(levels.len() == runs.len() && levels.is_sorted_by(|a, b| a >= b));
    }
    drop(buffer);
    while runs.len() != 1 {
        let first = runs.len().saturating_sub(fan_out);
        merge_from(&mut runs, first);
    }
    runs.swap_remove(0)
}

/// Sorts two halves, on two threads if they are large, and merges them on their way to the tape.
fn sorted_run<R: Record>(
    store: &Arc<Store>,
    records: &mut [R],
    key: impl Fn(&R) -> i64 + Sync + Copy,
) -> Tape<R> {
    let count = records.len();
    let half = count.div_ceil(2);
    let sort = |half: &mut [R]| half.sort_unstable_by_key(key);
    let (lower, upper) = records.split_at_mut(half);
    parallel::join(count >= SHARE_FROM, || sort(lower), || sort(upper));
    let mut writer = Writer::new(store);
    let mut first = 0;
    let mut second = half;
    for _ in 0..count {
        let takes_second =
            first == half || second < count && key(&records[second]) < key(&records[first]);
        writer.push(records[select_unpredictable(takes_second, second, first)]);
        first += usize::from(!takes_second);
        second += usize::from(takes_second);
    }
    writer.finish()
}
