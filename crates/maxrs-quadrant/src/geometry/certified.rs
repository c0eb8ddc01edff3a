//! The slack of searches that floats alone must decide.
//!
//! Such a search bounds a cell with one size of the shape and counts a position with a slightly
//! larger one. A cell smaller than the difference has no crossing shapes left, so the search ends,
//! and both sizes lie within the promised 1e-9 of the given one, on the boundary rule's side.

use maxrs_core::Boundary;

use crate::geometry::relation::CellRelation;

/// Sizes relative to the given one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slack {
    /// A point beyond this size is left out of a bound.
    pub(crate) bounded: f64,
    /// A point within this size counts at a position.
    pub(crate) counted: f64,
    /// A point within this size is in the result. It absorbs the rounding of the count.
    pub(crate) reported: f64,
}

impl Slack {
    pub(crate) fn new(boundary: Boundary) -> Self {
        let least = if boundary == Boundary::Closed {
            1.0
        } else {
            1.0 - 1e-9
        };
        Self {
            bounded: least + 1e-10,
            counted: least + 7e-10,
            reported: least + 9e-10,
        }
    }

    /// The slack for another measure of size.
    pub(crate) fn map(self, measure: impl Fn(f64) -> f64) -> Self {
        Self {
            bounded: measure(self.bounded),
            counted: measure(self.counted),
            reported: measure(self.reported),
        }
    }

    /// From the least, the greatest and the probe's distance between a shape's centre and a cell.
    #[inline(always)]
    pub(crate) fn relation(&self, near: f64, far: f64, probe: f64) -> CellRelation {
        CellRelation {
            touches: near <= self.bounded,
            covers: far <= self.counted,
            holds_probe: probe <= self.counted,
        }
    }
}
