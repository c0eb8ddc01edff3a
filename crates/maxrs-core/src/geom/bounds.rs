//! Boxes with float corners.

use crate::geom::axes::resized;
use crate::num::double_double::DoubleDouble;

/// What a dozen roundings can add up to, as a share of the largest magnitude M among the operands.
///
/// With ε = `f64::EPSILON`, a sum or a difference is at most 2M, so it rounds by at most εM. The
/// tolerance itself is rounded twice, and 12 εM < 16 εM (1 - ε/2)².
const RELATIVE_TOLERANCE: f64 = 16.0 * f64::EPSILON;

/// The least tolerance. A dozen underflows lose at most 12 · 2^-1075, which is far less, and a
/// count of cells divided by it stays finite: 10^8 / 10^-300 < `f64::MAX`.
const MIN_TOLERANCE: f64 = 1e-300;

/// A closed box with `f64` corners, for use inside the engines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds<const D: usize = 2> {
    /// The lowest corner.
    pub min: [f64; D],
    /// The highest corner.
    pub max: [f64; D],
}

impl<const D: usize> Bounds<D> {
    /// The same box with axes left off, or with more that are zero.
    pub fn resized<const E: usize>(self) -> Bounds<E> {
        Bounds {
            min: resized(self.min, 0.0),
            max: resized(self.max, 0.0),
        }
    }

    /// The box that holds nothing, and is neutral in a union.
    pub const EMPTY: Self = Self {
        min: [f64::INFINITY; D],
        max: [f64::NEG_INFINITY; D],
    };

    /// The smallest box that holds the exact one.
    pub fn around([min, max]: [[DoubleDouble; D]; 2]) -> Self {
        Self {
            min: min.map(DoubleDouble::round_down),
            max: max.map(DoubleDouble::round_up),
        }
    }

    /// The box that reaches equally far from a point on every axis, but for rounding.
    pub(crate) fn centered(point: [f64; D], reach: f64) -> Self {
        Self {
            min: point.map(|at| at - reach),
            max: point.map(|at| at + reach),
        }
    }

    /// The middle, rounded.
    #[inline]
    pub fn middle(&self) -> [f64; D] {
        std::array::from_fn(|axis| self.min[axis].midpoint(self.max[axis]))
    }

    /// The point of the box that is nearest to another.
    pub(crate) fn nearest(&self, point: [f64; D]) -> [f64; D] {
        std::array::from_fn(|axis| point[axis].clamp(self.min[axis], self.max[axis]))
    }

    /// The smallest box that holds both.
    pub fn union(self, other: Self) -> Self {
        Self {
            min: std::array::from_fn(|axis| self.min[axis].min(other.min[axis])),
            max: std::array::from_fn(|axis| self.max[axis].max(other.max[axis])),
        }
    }

    /// What the two boxes have in common. It is inverted if that is nothing.
    #[inline]
    pub fn intersection(self, other: Self) -> Self {
        Self {
            min: std::array::from_fn(|axis| self.min[axis].max(other.min[axis])),
            max: std::array::from_fn(|axis| self.max[axis].min(other.max[axis])),
        }
    }

    /// The box grown by at least `reach` on every side, however the arithmetic rounds.
    pub fn grown(self, reach: [f64; D]) -> Self {
        // The tolerance covers a dozen roundings, and only this sum and the step outwards round.
        let by = |axis: usize| reach[axis] + self.tolerance(axis, reach[axis]);
        Self {
            min: std::array::from_fn(|axis| self.min[axis] - by(axis)),
            max: std::array::from_fn(|axis| self.max[axis] + by(axis)),
        }
    }

    /// The part of the box inside `frame`, or else the nearest piece of the frame's border.
    pub fn clamped(self, frame: Self) -> Self {
        let clamp = |corner: [f64; D]| {
            std::array::from_fn(|axis| corner[axis].max(frame.min[axis]).min(frame.max[axis]))
        };
        Self {
            min: clamp(self.min),
            max: clamp(self.max),
        }
    }

    /// Whether the point is in the box.
    #[inline]
    pub fn contains(&self, point: [f64; D]) -> bool {
        (0..D).fold(true, |inside, axis| {
            inside & (self.min[axis] <= point[axis]) & (point[axis] <= self.max[axis])
        })
    }

    /// Whether the two boxes have a point in common.
    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (0..D).fold(true, |meet, axis| {
            meet & (self.min[axis] <= other.max[axis]) & (other.min[axis] <= self.max[axis])
        })
    }

    /// A length that exceeds the error of a dozen roundings of numbers within `reach` of the box.
    pub fn tolerance(&self, axis: usize, reach: f64) -> f64 {
        let magnitude = self.min[axis].abs().max(self.max[axis].abs()) + reach;
        magnitude * RELATIVE_TOLERANCE + MIN_TOLERANCE
    }
}
