//! The edges of equal boxes in order and with ranks, from two passes over their sorted points.

use maxrs_core::Packing;
use maxrs_sweep::{Cut, Interval, Side, Slots, UprightWindow};

use crate::Spool;

/// Where a box starts or ends.
pub(super) struct Edge<R> {
    pub(super) record: R,
    pub(super) is_end: bool,
    /// Its place, or the first allowed one if it lies before that.
    pub(super) cut: Cut,
    /// The slot that it opens. A slot lies at the last edge that opens it.
    pub(super) slot: u64,
}

/// The allowed centres along one axis, which the edges divide into slots.
pub(super) struct Axis {
    side: Side,
    pub(super) range: Interval,
    packing: Packing,
    peaks_only: bool,
}

impl Axis {
    pub(super) fn new(spool: &Spool, window: &UprightWindow, axis: usize) -> Self {
        let peaks_only = spool.statistics.lightest >= 0.0;
        Self { side: window.sides[axis], range: window.allowed(axis), packing: spool.packing, peaks_only }
    }

    pub(super) fn covers(&self, center: Cut, key: i64) -> bool {
        self.side.contains(self.side.covering(self.packing.exact(key)), center)
    }

    /// The edges up to the end of the range. Each call of `records` gives them in the order of `key`.
    pub(super) fn edges<R: Copy, I: Iterator<Item = R>>(
        &self,
        records: impl Fn() -> I,
        key: impl Fn(&R) -> i64 + Copy,
    ) -> impl Iterator<Item = Edge<R>> {
        let Self { side, range, packing, peaks_only } = *self;
        let mut passes = [records(), records()];
        let mut advance = move |is_end: bool| {
            let record = passes[usize::from(is_end)].next()?;
            let interval = side.covering(packing.exact(key(&record)));
            Some((record, if is_end { interval.end } else { interval.start }))
        };
        let (mut heads, mut slots) = ([advance(false), advance(true)], Slots::new(peaks_only));
        std::iter::from_fn(move || {
            // A start never ties with an end, because exactly one of the two carries an infinitesimal.
            let (_, end) = heads[1]?;
            let is_end = heads[0].is_none_or(|(_, start)| side.precedes(end, start));
            let (record, cut) = std::mem::replace(&mut heads[usize::from(is_end)], advance(is_end))?;
            if !side.precedes(range.start, cut) {
                return Some(Edge { record, is_end, cut: range.start, slot: slots.current() });
            }
            let slot = slots.pass(is_end, key(&record));
            side.precedes(cut, range.end).then_some(Edge { record, is_end, cut, slot })
        })
    }
}
