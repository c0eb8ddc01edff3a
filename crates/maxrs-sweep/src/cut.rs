//! Exact positions along one axis.
//!
//! A position is a coordinate, moved by at most half the window, and perhaps by an infinitesimal
//! more. The infinitesimal makes open and closed intervals alike half-open: `[a, b]` is
//! `[a, b + ε)` and `(a, b)` is `[a + ε, b)`.

use std::cmp::Ordering;

use maxrs_core::{Boundary, DoubleDouble, expansion};

/// Bounds the error of the float filter in [`Side::precedes`], relative to `S = |a| + |b| + |s|`.
///
/// There `a` and `b` are the rounded anchors and `s` is 0, ±1 or ±2 rounded lengths, which is
/// exact. With `u = EPSILON / 2`, the residuals that are left out add up to at most
/// `2u (|a| + |b|) + u |s|`, and rounding `a - b` costs at most `2u (|a| + |b|)` after doubling.
/// The last addition keeps the sign. So the sign is right if `|gap| > 4u S (1 + u)`. Twice `4u`
/// covers the roundings of the margin itself, and its underflow too, unless `S` is subnormal; and
/// then `gap` is exact.
const FILTER_ERROR: f64 = 4.0 * f64::EPSILON;

/// The position `anchor + halves * side / 2`, plus ε if `after`.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    anchor: DoubleDouble,
    /// -1, 0 or 1.
    halves: f64,
    after: bool,
}

impl Cut {
    /// The coordinate itself.
    pub fn at(anchor: DoubleDouble) -> Self {
        Self {
            anchor,
            halves: 0.0,
            after: false,
        }
    }

    pub(crate) fn after(anchor: DoubleDouble) -> Self {
        Self {
            anchor,
            halves: 0.0,
            after: true,
        }
    }
}

/// The positions from `start` up to, and without, `end`.
#[derive(Clone, Copy, Debug)]
pub struct Interval {
    /// The first position.
    pub start: Cut,
    /// The first position beyond.
    pub end: Cut,
}

impl Interval {
    pub(crate) fn closed(low: DoubleDouble, high: DoubleDouble) -> Self {
        debug_assert!(low <= high);
        Self {
            start: Cut::at(low),
            end: Cut::after(high),
        }
    }
}

/// One side of the window, which gives cuts their meaning.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    pub(crate) length: DoubleDouble,
    closed: bool,
}

impl Side {
    pub(crate) fn new(length: DoubleDouble, boundary: Boundary) -> Self {
        debug_assert!(length.rounded > 0.0 && length.rounded.is_finite());
        Self {
            length,
            closed: boundary == Boundary::Closed,
        }
    }

    /// The centres that cover a coordinate.
    #[inline]
    pub fn covering(&self, anchor: DoubleDouble) -> Interval {
        Interval {
            start: Cut {
                anchor,
                halves: -1.0,
                after: !self.closed,
            },
            end: Cut {
                anchor,
                halves: 1.0,
                after: self.closed,
            },
        }
    }

    /// Whether `a` lies strictly before `b`.
    #[inline]
    pub fn precedes(&self, a: Cut, b: Cut) -> bool {
        // Everything is doubled, since halving a subnormal length would round.
        let shift = (a.halves - b.halves) * self.length.rounded;
        let gap = 2.0 * (a.anchor.rounded - b.anchor.rounded) + shift;
        let margin = (a.anchor.rounded.abs() + b.anchor.rounded.abs() + shift.abs()) * FILTER_ERROR;
        if gap.abs() > margin {
            gap < 0.0
        } else {
            self.compare_exactly(a, b).is_lt()
        }
    }

    #[cold]
    fn compare_exactly(&self, a: Cut, b: Cut) -> Ordering {
        expansion::sign(self.doubled_sum(a, b, -1.0)).then(a.after.cmp(&b.after))
    }

    /// Terms that add up to `2a + 2b * sign` exactly.
    fn doubled_sum(&self, a: Cut, b: Cut, sign: f64) -> [f64; 6] {
        debug_assert!(sign.abs() == 1.0);
        let halves = a.halves + sign * b.halves;
        [
            2.0 * a.anchor.rounded,
            2.0 * sign * b.anchor.rounded,
            halves * self.length.rounded,
            2.0 * a.anchor.residual,
            2.0 * sign * b.anchor.residual,
            halves * self.length.residual,
        ]
    }

    /// Whether the position lies in the interval.
    #[inline]
    pub fn contains(&self, interval: Interval, cut: Cut) -> bool {
        !self.precedes(cut, interval.start) && self.precedes(cut, interval.end)
    }

    pub(crate) fn intersection(&self, a: Interval, b: Interval) -> Interval {
        Interval {
            start: if self.precedes(a.start, b.start) {
                b.start
            } else {
                a.start
            },
            end: if self.precedes(b.end, a.end) {
                b.end
            } else {
                a.end
            },
        }
    }

    /// The `f64` nearest to the middle between two cuts.
    pub(crate) fn middle(&self, a: Cut, b: Cut) -> f64 {
        expansion::nearest(self.doubled_sum(a, b, 1.0)) / 4.0
    }

    /// How far `b` lies after `a`, in sides, rounded.
    pub(crate) fn distance(&self, a: Cut, b: Cut) -> f64 {
        expansion::nearest(self.doubled_sum(b, a, -1.0)) / (2.0 * self.length.rounded)
    }
}
