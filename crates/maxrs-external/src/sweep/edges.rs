//! The edges of equal boxes in order and with ranks, from two passes over their sorted points.

use maxrs_core::Packing;
use maxrs_sweep::{Cut, Interval, Side, Slots, UprightWindow};

use crate::spool::Spool;

/// Where a box starts or ends.
pub(super) struct RankedEdge<R> {
    pub(super) record: R,
    pub(super) is_end: bool,
    /// Its place, or the first allowed one if it lies before that.
    pub(super) cut: Cut,
    /// The slot that it opens. A slot lies at the last edge that opens it.
    pub(super) slot: u64,
}

/// The allowed centres along one axis, which the edges divide into slots.
#[derive(Clone, Copy)]
pub(super) struct SweepAxis {
    side: Side,
    pub(super) range: Interval,
    packing: Packing,
    peaks_only: bool,
}

impl SweepAxis {
    pub(super) fn new(spool: &Spool, window: &UprightWindow, axis: usize) -> Self {
        let peaks_only = spool.statistics.lightest >= 0.0;
        Self {
            side: window.sides[axis],
            range: window.allowed(axis),
            packing: spool.packing,
            peaks_only,
        }
    }

    pub(super) fn covers(&self, center: Cut, key: i64) -> bool {
        self.side
            .contains(self.side.covering(self.packing.exact(key)), center)
    }

    /// The edges up to the end of the range. Each call of `records` gives all the points, in the
    /// order of `key`.
    pub(super) fn edges<R: Copy, I: Iterator<Item = R>>(
        &self,
        records: impl Fn() -> I,
        key: impl Fn(&R) -> i64 + Copy,
    ) -> impl Iterator<Item = RankedEdge<R>> {
        let axis = *self;
        let mut passes = [records(), records()];
        let mut advance = move |is_end: bool| {
            let record = passes[usize::from(is_end)].next()?;
            Some((record, axis.edge_of(key(&record), is_end)))
        };
        let mut heads = [advance(false), advance(true)];
        let mut slots = Slots::new(axis.peaks_only);
        std::iter::from_fn(move || {
            // A start never ties with an end, since exactly one of them carries an infinitesimal.
            let is_end = match &heads {
                [_, None] => return None,
                [None, _] => true,
                [Some((_, start)), Some((_, end))] => axis.side.precedes(*end, *start),
            };
            let (record, cut) =
                std::mem::replace(&mut heads[usize::from(is_end)], advance(is_end))?;
            let (cut, slot) = axis.rank(&mut slots, cut, is_end, key(&record))?;
            Some(RankedEdge {
                record,
                is_end,
                cut,
                slot,
            })
        })
    }

    #[inline]
    fn edge_of(&self, key: i64, is_end: bool) -> Cut {
        let interval = self.side.covering(self.packing.exact(key));
        if is_end { interval.end } else { interval.start }
    }

    /// The next edge's place in the range and its slot, or `None` if it lies beyond.
    #[inline]
    fn rank(&self, slots: &mut Slots<i64>, cut: Cut, is_end: bool, key: i64) -> Option<(Cut, u64)> {
        if !self.side.precedes(self.range.start, cut) {
            return Some((self.range.start, slots.current()));
        }
        let slot = slots.pass(is_end, key);
        self.side
            .precedes(cut, self.range.end)
            .then_some((cut, slot))
    }
}
