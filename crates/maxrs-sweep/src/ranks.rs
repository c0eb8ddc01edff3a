//! Turns the intervals of equal boxes into ranks.
//!
//! Equal boxes start and end in the order of their points, so one sort of n coordinates and a
//! merge take the place of a sort of 2n edges, and only the merge needs exact predicates.

use std::hint::select_unpredictable;

use maxrs_core::DoubleDouble;

use crate::cut::{Cut, Interval, Side};
use crate::slots::Slots;

/// A coordinate and a number, packed so that sorting compares plain integers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key(u128);

impl Key {
    const SIGN: u64 = 1 << 63;

    #[inline]
    pub(crate) fn new(coordinate: DoubleDouble, number: usize) -> Self {
        debug_assert!(u32::try_from(number).is_ok());
        // Only 64-bit integers have a residual, which is then an integer of at most 2^10.
        debug_assert!(f64::from(coordinate.residual as i32) == coordinate.residual);
        let bits = coordinate.rounded.to_bits();
        let ordered = bits ^ ((bits as i64 >> 63) as u64 | Self::SIGN);
        let residual = coordinate.residual as i32 as u32 ^ 1 << 31;
        Self(u128::from(ordered) << 64 | u128::from(residual) << 32 | number as u128)
    }

    #[inline]
    pub(crate) fn coordinate(self) -> DoubleDouble {
        let ordered = (self.0 >> 64) as u64;
        let bits = ordered ^ ((!ordered as i64 >> 63) as u64 | Self::SIGN);
        DoubleDouble {
            rounded: f64::from_bits(bits),
            residual: f64::from(((self.0 >> 32) as u32 ^ 1 << 31) as i32),
        }
    }

    pub(crate) fn number(self) -> usize {
        self.0 as u32 as usize
    }
}

/// The opener of a slot that begins where the range does.
const RANGE_START: u32 = u32::MAX;

/// A range of centres, divided into slots inside which no interval starts or ends.
pub(crate) struct Ranks {
    side: Side,
    range: Interval,
    keys: Vec<Key>,
    /// For each slot, what begins it: `2i` is the start for key `i`, `2i + 1` its end.
    openers: Vec<u32>,
}

impl Ranks {
    /// Also returns, by point number, the start and end of the slots that cover each point.
    pub(crate) fn new(
        side: Side,
        range: Interval,
        mut keys: Vec<Key>,
        peaks_only: bool,
    ) -> (Self, Vec<[u32; 2]>) {
        debug_assert!(side.precedes(range.start, range.end));
        keys.sort_unstable();
        let covering = |key: &Key| side.covering(key.coordinate());
        let inside = |edge: fn(Interval) -> Cut| {
            let first =
                keys.partition_point(|key| !side.precedes(range.start, edge(covering(key))));
            first..keys.partition_point(|key| side.precedes(edge(covering(key)), range.end))
        };
        let mut starts = inside(|interval| interval.start);
        let mut ends = inside(|interval| interval.end);
        let mut slots = vec![[0; 2]; keys.len()];
        let mut openers = vec![RANGE_START; starts.len() + ends.len() + 1];
        let mut counter = Slots::new(peaks_only);
        // Which edge comes next is unpredictable, so this loop does not branch on it. A start never
        // ties with an end, because exactly one of the two carries an infinitesimal.
        for _ in 1..openers.len() {
            let is_end = starts.is_empty()
                || !ends.is_empty()
                    && side.precedes(
                        covering(&keys[ends.start]).end,
                        covering(&keys[starts.start]).start,
                    );
            let at = select_unpredictable(is_end, ends.start, starts.start);
            let slot = counter.pass(is_end, keys[at].0 >> 32) as usize;
            openers[slot] = 2 * at as u32 + u32::from(is_end);
            slots[keys[at].number()][usize::from(is_end)] = slot as u32;
            starts.start += usize::from(!is_end);
            ends.start += usize::from(is_end);
        }
        openers.truncate(counter.count() as usize);
        debug_assert!(starts.is_empty() && ends.is_empty());
        for key in &keys[starts.end..] {
            slots[key.number()][0] = openers.len() as u32;
        }
        for key in &keys[ends.end..] {
            slots[key.number()][1] = openers.len() as u32;
        }
        (
            Self {
                side,
                range,
                keys,
                openers,
            },
            slots,
        )
    }

    pub(crate) fn slot_count(&self) -> u32 {
        self.openers.len() as u32
    }

    /// The first position in a slot.
    pub(crate) fn start_of(&self, slot: u32) -> Cut {
        let opener = self.openers[slot as usize];
        if opener == RANGE_START {
            return self.range.start;
        }
        let interval = self
            .side
            .covering(self.keys[opener as usize / 2].coordinate());
        if opener.is_multiple_of(2) {
            interval.start
        } else {
            interval.end
        }
    }
}
