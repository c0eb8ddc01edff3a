//! Upright boxes whose edges are input coordinates, each open or closed.

use maxrs_core::{Boundary, Corners, DoubleDouble, expansion};

/// A coordinate, plus an infinitesimal if `after`. The derived order is the true one.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct BoxEdge {
    pub(crate) at: DoubleDouble,
    pub(crate) after: bool,
}

impl BoxEdge {
    pub(crate) fn at(at: DoubleDouble) -> Self {
        Self { at, after: false }
    }
}

/// The positions from `start` up to, and without, `end` on both axes. It may be empty.
#[derive(Clone, Copy, Debug)]
pub struct ExactBox {
    pub(crate) start: [BoxEdge; 2],
    pub(crate) end: [BoxEdge; 2],
}

impl ExactBox {
    /// `[a, b]` is `[a, b + ε)`, and `(a, b)` is `[a + ε, b)`.
    pub(crate) fn new([min, max]: &Corners, boundary: Boundary) -> Self {
        let is_closed = boundary == Boundary::Closed;
        let corner = |at: &[DoubleDouble; 2], after| {
            [BoxEdge { at: at[0], after }, BoxEdge { at: at[1], after }]
        };
        Self {
            start: corner(min, !is_closed),
            end: corner(max, is_closed),
        }
    }

    /// Whether a position is in the box.
    pub fn contains(&self, [x, y]: [DoubleDouble; 2]) -> bool {
        self.holds([BoxEdge::at(x), BoxEdge::at(y)])
    }

    /// The lowest corner and the highest, as the nearest `f64`s.
    pub fn rounded(&self) -> [[f64; 2]; 2] {
        let corner = |[x, y]: [BoxEdge; 2]| [x.at.rounded, y.at.rounded];
        [corner(self.start), corner(self.end)]
    }

    pub(crate) fn holds(&self, position: [BoxEdge; 2]) -> bool {
        self.holds_on(0, position[0]) && self.holds_on(1, position[1])
    }

    pub(crate) fn holds_on(&self, axis: usize, place: BoxEdge) -> bool {
        self.start[axis] <= place && place < self.end[axis]
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.start[0] >= self.end[0] || self.start[1] >= self.end[1]
    }

    pub(crate) fn intersection(mut self, other: &Self) -> Self {
        for axis in 0..2 {
            if other.start[axis] > self.start[axis] {
                self.start[axis] = other.start[axis];
            }
            if other.end[axis] < self.end[axis] {
                self.end[axis] = other.end[axis];
            }
        }
        self
    }

    /// The side along an axis, rounded.
    pub(crate) fn length(&self, axis: usize) -> f64 {
        self.end[axis].at.minus(self.start[axis].at)
    }

    /// The `f64` nearest to the middle along an axis, and a place in the box, which is that one
    /// wherever a float fits. The box is not empty.
    pub(crate) fn middle(&self, axis: usize) -> (f64, BoxEdge) {
        debug_assert!(!self.is_empty());
        let low = self.start[axis].at;
        let high = self.end[axis].at;
        let middle =
            expansion::nearest([low.rounded, high.rounded, low.residual, high.residual]) / 2.0;
        // The middle lies between the neighbours of its nearest float. So if the box holds any
        // float, it holds one of these three.
        for float in [middle, middle.next_down(), middle.next_up()] {
            let place = BoxEdge::at(float.into());
            if self.holds_on(axis, place) {
                return (place.at.rounded, place);
            }
        }
        (middle + 0.0, self.start[axis])
    }
}
