//! The slack of searches that floats alone must decide.
//!
//! Such a search bounds a cell with one size of the window and counts a position with a slightly
//! larger one. A cell smaller than the difference has no crossing regions left, so the search ends,
//! and both sizes lie within [`TOLERANCE`] of the given one, on the boundary rule's side.
//!
//! With `least` the smallest size that the promise allows, and `e` the relative error of a computed
//! distance, the steps between the sizes must satisfy
//!
//! ```text
//! e < BOUND_SLACK                     a bound leaves out no point that is within `least`
//! 2e < COUNT_SLACK - BOUND_SLACK      small cells have no crossing regions
//! 2e < REPORT_SLACK - COUNT_SLACK     a counted point is reported
//! e < TOLERANCE - REPORT_SLACK        a reported point is within the promise
//! ```
//!
//! All four hold for `e < 1e-10`, which is 450,000 times `f64::EPSILON`.

use maxrs_core::Boundary;

use crate::geometry::relation::CellRelation;

/// The share of its size by which a certified answer may differ from the given window.
pub const TOLERANCE: f64 = 1e-9;

/// What a bound adds to the least size.
const BOUND_SLACK: f64 = 1e-10;

/// What a count adds to the least size. The further above [`BOUND_SLACK`], the sooner a search
/// ends, so it takes most of the tolerance.
const COUNT_SLACK: f64 = 7e-10;

/// What the reported set adds to the least size.
const REPORT_SLACK: f64 = 9e-10;

const _: () = assert!(0.0 < BOUND_SLACK && BOUND_SLACK < COUNT_SLACK);
const _: () = assert!(COUNT_SLACK < REPORT_SLACK && REPORT_SLACK < TOLERANCE);

/// Edges this close, as a share of the window's radius, count as one under a score that is not
/// monotone. That only drops positions at which a point is well within [`TOLERANCE`] of an edge.
pub const COINCIDENT: f64 = 1e-11;

/// No point beyond this multiple of the given size is ever counted.
///
/// A counted point lies within `1 + TOLERANCE`. The second tolerance is for the caller's rounding:
/// `(1 + TOLERANCE) <= OUTER_SIZE * (1 - e)` for any relative error `e <= 0.99 * TOLERANCE`.
pub const OUTER_SIZE: f64 = 1.0 + 2.0 * TOLERANCE;

/// Every point within this multiple of the given size is counted, under either boundary rule.
///
/// All points within `1 - TOLERANCE` count. The second tolerance is for the caller's rounding:
/// `INNER_SIZE * (1 + e) <= 1 - TOLERANCE` for any relative error `e <= 0.99 * TOLERANCE`.
pub const INNER_SIZE: f64 = 1.0 - 2.0 * TOLERANCE;

/// Sizes relative to the given one.
#[derive(Clone, Copy, Debug)]
pub struct Slack {
    /// A point beyond this size is left out of a bound.
    pub bounded: f64,
    /// A point within this size counts at a position.
    pub counted: f64,
    /// A point within this size is in the result. It absorbs the rounding of the count.
    pub reported: f64,
}

impl Slack {
    /// The sizes under a boundary rule.
    pub fn new(boundary: Boundary) -> Self {
        let least = if boundary == Boundary::Closed {
            1.0
        } else {
            1.0 - TOLERANCE
        };
        Self {
            bounded: least + BOUND_SLACK,
            counted: least + COUNT_SLACK,
            reported: least + REPORT_SLACK,
        }
    }

    /// The slack for another measure of size.
    pub fn map(self, measure: impl Fn(f64) -> f64) -> Self {
        Self {
            bounded: measure(self.bounded),
            counted: measure(self.counted),
            reported: measure(self.reported),
        }
    }

    /// From the least, the greatest and the probe's distance between a region's centre and a cell.
    #[inline(always)]
    pub fn relation(&self, near: f64, far: f64, probe: f64) -> CellRelation {
        CellRelation {
            touches: near <= self.bounded,
            covers: far <= self.counted,
            holds_probe: probe <= self.counted,
        }
    }
}
