//! The rule that turns sorted edges into ranks.

/// Counts the slots that edges open along one axis: the stretches inside which no box starts or ends.
///
/// Without negative weights, only a start followed by an end can be best. With `peaks_only` the other
/// slots are left out, which at least halves their number.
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
        Self { peaks_only, current: 0, previous: (false, None) }
    }

    /// Takes the next edge, and returns the slot that it opens. A start never ties with an end.
    #[inline]
    pub fn pass(&mut self, is_end: bool, place: P) -> u64 {
        let edge = (is_end, Some(place));
        self.current += u64::from(if self.peaks_only { is_end & !self.previous.0 } else { edge != self.previous });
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
