//! Boxes of centres.
//!
//! Corners carry about 100 bits, so a cell can shrink far below the spacing of the coordinates
//! around it. Regions see a cell through offsets from its middle, which are accurate to the size of
//! the offset and not of the coordinate.

use std::array::from_fn;

use maxrs_core::{Bounds, Corners, DoubleDouble};

use crate::geometry::certified::OUTER_SIZE;
use crate::geometry::rounding::UNDERFLOW;

/// Makes the distance between two corners an upper bound, together with [`RESIDUAL_ROUNDING`].
///
/// `DoubleDouble::minus` errs by 2u of its result, and widening rounds twice: `2u + 2u < 8u`.
const WIDENING: f64 = 1.0 + 4.0 * f64::EPSILON;

/// `DoubleDouble::minus` also errs by up to 2u times the residuals of its operands.
const RESIDUAL_ROUNDING: f64 = f64::EPSILON;

/// Takes a nominal reach beyond all that a count can use.
///
/// The reach is off by a few u and adding it to a float is exact, so any factor from
/// [`OUTER_SIZE`] on is sound. A larger one only adds centres that capture nothing.
const REACH_GROWTH: f64 = 1.0 + 1e-6;
const _: () = assert!(REACH_GROWTH >= OUTER_SIZE);

/// An axis that is wider than this share of its coordinates can always be split.
///
/// For coordinates of magnitude M, the middle is within `2^-103 · M` of the true one. It is
/// therefore strictly inside any width above `2^-102 · M = 2e-31 · M < DIVISIBLE_SHARE · M`.
const DIVISIBLE_SHARE: f64 = 1e-28;

/// A closed box of centres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell<const D: usize> {
    /// The lowest corner.
    pub min: [DoubleDouble; D],
    /// The highest corner.
    pub max: [DoubleDouble; D],
}

/// A box around a cell, in the form that quick tests need.
#[derive(Clone, Copy, Debug)]
pub struct View<const D: usize> {
    /// A point of the cell, near its middle.
    pub middle: [DoubleDouble; D],
    /// At least the distance from there to either side.
    pub half: [f64; D],
}

impl<const D: usize> View<D> {
    /// The view of a single position.
    pub fn at(middle: [DoubleDouble; D]) -> Self {
        Self {
            middle,
            half: [0.0; D],
        }
    }

    /// The offset of a point from the middle, with a relative error of 2u.
    ///
    /// The first difference is exact unless it is so large that the residual cannot cancel it.
    #[inline(always)]
    pub fn offset(&self, point: &[f64; D]) -> [f64; D] {
        from_fn(|axis| (point[axis] - self.middle[axis].rounded) - self.middle[axis].residual)
    }
}

impl<const D: usize> From<Bounds<D>> for Cell<D> {
    fn from(bounds: Bounds<D>) -> Self {
        Self {
            min: bounds.min.map(DoubleDouble::from),
            max: bounds.max.map(DoubleDouble::from),
        }
    }
}

impl<const D: usize> From<Corners<D>> for Cell<D> {
    fn from([min, max]: Corners<D>) -> Self {
        Self { min, max }
    }
}

impl<const D: usize> Cell<D> {
    /// The cell's middle and half its extent.
    #[inline(never)]
    pub fn view(&self) -> View<D> {
        debug_assert!(self.is_ordered(), "an inverted cell: {self:?}");
        let middle = self.clamp(from_fn(|axis| {
            self.min[axis].plus(self.max[axis].minus(self.min[axis]) / 2.0)
        }));
        let half = |axis: usize| {
            let min = self.min[axis];
            let max = self.max[axis];
            let middle = middle[axis];
            let longer_side = max.minus(middle).max(middle.minus(min));
            let residuals = min.residual.abs() + max.residual.abs() + middle.residual.abs();
            let rounding = residuals * RESIDUAL_ROUNDING;
            longer_side * WIDENING + if min == max { 0.0 } else { rounding }
        };
        View {
            middle,
            half: from_fn(half),
        }
    }

    fn is_ordered(&self) -> bool {
        (0..D).all(|axis| self.min[axis] <= self.max[axis])
    }

    /// The cell's nearest point.
    #[inline(never)]
    pub fn clamp(&self, point: [DoubleDouble; D]) -> [DoubleDouble; D] {
        from_fn(|axis| point[axis].clamp(self.min[axis], self.max[axis]))
    }

    /// The part inside `frame`, or the nearest piece of the frame's border if there is none.
    #[inline(never)]
    pub fn clamped(&self, frame: &Self) -> Self {
        Self {
            min: frame.clamp(self.min),
            max: frame.clamp(self.max),
        }
    }

    /// All `2^D` corners.
    pub fn corners(&self) -> impl Iterator<Item = [DoubleDouble; D]> {
        (0..1 << D).map(|bits| from_fn(|axis| [self.min, self.max][bits >> axis & 1][axis]))
    }

    /// The cell on the first two axes.
    pub fn shadow(&self) -> Cell<2> {
        Cell {
            min: [self.min[0], self.min[1]],
            max: [self.max[0], self.max[1]],
        }
    }

    /// A box of floats that holds the cell's shadow.
    pub fn flat_bounds(&self) -> Bounds {
        let Cell { min, max } = self.shadow();
        Bounds::around([min, max])
    }

    /// The cell with other ends on the first two axes.
    pub fn with_shadow(mut self, shadow: Cell<2>) -> Self {
        self.min[..2].copy_from_slice(&shadow.min);
        self.max[..2].copy_from_slice(&shadow.max);
        self
    }

    /// A box that holds `extent` grown by `reach`, and hardly more even if `reach` is far below the
    /// spacing of floats.
    #[inline(never)]
    pub fn around(extent: &Bounds<D>, reach: f64) -> Self {
        let reach = reach * REACH_GROWTH;
        Self {
            min: extent.min.map(|end| DoubleDouble::from(end).plus(-reach)),
            max: extent.max.map(|end| DoubleDouble::from(end).plus(reach)),
        }
    }

    /// Whether the cell is too small to be split along any axis.
    #[inline(never)]
    pub(crate) fn is_indivisible(&self) -> bool {
        let is_narrow = |axis: usize| {
            let width = self.max[axis].minus(self.min[axis]);
            width <= self.max[axis].rounded.abs() * DIVISIBLE_SHARE + UNDERFLOW
        };
        (0..D).all(is_narrow) && !self.split(&self.view(), [1.0; D], &mut Vec::new())
    }

    /// Halves the cell along the axes whose `urgency` is at least half of the greatest. Returns
    /// `false`, and adds nothing, if it is too small for that.
    #[inline(never)]
    pub fn split(&self, view: &View<D>, urgency: [f64; D], parts: &mut Vec<Self>) -> bool {
        let can_split = |&axis: &usize| {
            self.min[axis] < view.middle[axis] && view.middle[axis] < self.max[axis]
        };
        let greatest = (0..D)
            .filter(can_split)
            .map(|axis| urgency[axis])
            .fold(0.0, f64::max);
        if greatest == 0.0 {
            return false;
        }
        let first = parts.len();
        parts.push(*self);
        for axis in (0..D)
            .filter(can_split)
            .filter(|&axis| urgency[axis] >= greatest / 2.0)
        {
            for lower in first..parts.len() {
                let mut upper = parts[lower];
                (parts[lower].max[axis], upper.min[axis]) = (view.middle[axis], view.middle[axis]);
                parts.push(upper);
            }
        }
        true
    }
}
