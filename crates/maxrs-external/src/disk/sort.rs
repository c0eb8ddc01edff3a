//! External merge sort, in O((N/B) log_{M/B}(N/B)) transfers.

use std::sync::Arc;

use maxrs_core::Control;
use maxrs_core::parallel::{self, SHARE_FROM};

use super::{Record, Store, Tape};

/// The records in the order of `key`. If the search
/// is stopped, some are missing.
pub fn sorted<R: Record>(
    store: &Arc<Store>,
    control: &Control,
    mut records: impl Iterator<Item = R>,
    key: impl Fn(&R) -> i64 + Sync + Copy,
) -> Tape<R> {
    let (fan_out, run_length) = (store.budget.fan_out(), store.budget.room_for(size_of::<R>()));
    let merge = |runs: Vec<Tape<R>>| {
        let readers = runs.iter().map(|run| run.read_while(control)).collect();
        Tape::of(store, merged(readers, key).map(|(_, record)| record))
    };
    // Runs are merged as soon as there are enough of one length, so that few exist at a time.
    let (mut runs, mut levels, mut buffer) = (Vec::new(), Vec::<u32>::new(), Vec::new());
    loop {
        buffer.clear();
        for record in records.by_ref().take(run_length) {
            if buffer.len() == buffer.capacity() {
                buffer.reserve_exact(buffer.len().max(256).min(run_length - buffer.len()));
            }
            buffer.push(record);
        }
        if buffer.is_empty() {
            break;
        }
        let (share, half) = (buffer.len() >= SHARE_FROM, buffer.len().div_ceil(2));
        parallel::map(share, buffer.chunks_mut(half).collect(), |half| half.sort_unstable_by_key(key));
        let halves = buffer.chunks(half).map(|half| half.iter().copied()).collect();
        runs.push(Tape::of(store, merged(halves, key).map(|(_, record)| record)));
        levels.push(0);
        while let Some(first) = runs.len().checked_sub(fan_out).filter(|&first| levels[first] == levels[runs.len() - 1])
        {
            let run = merge(runs.split_off(first));
            runs.push(run);
            levels.truncate(first + 1);
            levels[first] += 1;
        }
    }
    drop(buffer);
    while runs.len() != 1 {
        let run = merge(runs.split_off(runs.len().saturating_sub(fan_out)));
        runs.push(run);
    }
    runs.swap_remove(0)
}

/// Merges sorted sources through a tree of losers. Each item comes with the number of its source.
pub(crate) fn merged<R>(
    mut sources: Vec<impl Iterator<Item = R>>,
    key: impl Fn(&R) -> i64,
) -> impl Iterator<Item = (usize, R)> {
    let count = sources.len();
    // The key and the source in one integer, so that a match has no branch.
    let rank = move |head: &Option<R>, source: usize| {
        head.as_ref().map_or(i128::MAX, |record| i128::from(key(record)) << 64 | source as i128)
    };
    let mut heads: Vec<_> = sources.iter_mut().map(Iterator::next).collect();
    let (mut winners, mut losers) = (vec![i128::MAX; count], vec![i128::MAX; count]);
    winners.extend(heads.iter().zip(0..).map(|(head, source)| rank(head, source)));
    for node in (1..count).rev() {
        let (left, right) = (winners[2 * node], winners[2 * node + 1]);
        (winners[node], losers[node]) = (left.min(right), left.max(right));
    }
    let mut winner = winners.get(1).copied().unwrap_or(i128::MAX);
    std::iter::from_fn(move || {
        let source = winner as u64 as usize;
        let head = heads.get_mut(source)?;
        let record = std::mem::replace(head, sources[source].next());
        winner = rank(head, source);
        let mut node = (count + source) / 2;
        while node > 0 {
            let other = losers[node];
            (winner, losers[node]) = std::hint::select_unpredictable(other < winner, (other, winner), (winner, other));
            node /= 2;
        }
        Some((source, record?))
    })
}
