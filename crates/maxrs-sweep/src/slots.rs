//! The rule that turns sorted edges into ranks.

use std::ops::Range;

/// Counts the slots that edges open along one axis: the intervals in which no box starts or ends.
///
/// Without negative weights, moving across a start or back across an end loses nothing, so some
/// best slot lies between a start and an end. With `peaks_only` the other slots are left out, which
/// at least halves their number.
#[derive(Clone, Copy, Debug)]
pub struct Slots<P> {
    peaks_only: bool,
    current: u64,
    /// Whether the last edge was an end, and its place.
    previous: (bool, Option<P>),
}

impl<P: PartialEq> Slots<P> {
    /// Starts in slot 0, before all the edges.
    pub fn new(peaks_only: bool) -> Self {
        Self {
            peaks_only,
            current: 0,
            previous: (false, None),
        }
    }

    /// Takes the next edge, and returns the slot that it opens. A start never ties with an end.
    #[inline]
    pub fn pass(&mut self, is_end: bool, place: P) -> u64 {
        let edge = (is_end, Some(place));
        self.current += u64::from(if self.peaks_only {
            is_end & !self.previous.0
        } else {
            edge != self.previous
        });
        self.previous = edge;
        self.current
    }

    /// The slot of the last edge.
    pub fn current(&self) -> u64 {
        self.current
    }

    /// How many slots there are so far.
    pub fn count(&self) -> u64 {
        self.current + u64::from(!(self.peaks_only && self.previous.0))
    }
}

/// Intervals of any lengths along one axis, in rank space.
#[derive(Clone, Debug)]
pub struct EdgeRanks {
    /// For each interval, its first slot and the first slot beyond it.
    intervals: Vec<[u32; 2]>,
    /// For each slot, how many of the sorted edges lie before it. It runs from the last of those
    /// to the next one.
    pub edges_before: Vec<u32>,
}

impl EdgeRanks {
    /// Ranks `count` intervals from the places and numbers of their edges, in order of place.
    ///
    /// Edge `2i` starts interval `i` and `2i + 1` ends it. A start must not tie with an end. An
    /// interval that lacks an edge runs on to that end of the axis.
    pub fn new<P: PartialEq>(
        count: usize,
        edges: impl ExactSizeIterator<Item = (P, u32)>,
        peaks_only: bool,
    ) -> Self {
        let mut intervals = vec![[0, u32::MAX]; count];
        let mut edges_before = vec![0; edges.len() + 1];
        let mut slots = Slots::new(peaks_only);
        let mut passed = 0;
        for (place, number) in edges {
            let slot = slots.pass(number % 2 == 1, place) as u32;
            passed += 1;
            edges_before[slot as usize] = passed;
            intervals[number as usize / 2][number as usize % 2] = slot;
        }
        let slot_count = slots.count() as u32;
        edges_before.truncate(slot_count as usize);
        for [_, end] in &mut intervals {
            *end = slot_count.min(*end);
        }
        Self {
            intervals,
            edges_before,
        }
    }

    /// How many slots there are: at least one.
    pub fn slot_count(&self) -> u32 {
        self.edges_before.len() as u32
    }

    /// The slots of one interval.
    #[inline]
    pub fn slots_of(&self, interval: usize) -> Range<u32> {
        let [start, end] = self.intervals[interval];
        start..end
    }
}
