//! Exact positions.

use std::array::from_fn;
use std::sync::Arc;

use maxrs_core::{Bounds, DoubleDouble, Dyadic};

use crate::geometry::cell::{Cell, View};

/// More than the relative error of a rational coordinate as a double-double.
///
/// `Dyadic::ratio` errs by 4u, first on the coordinate and then on what that left over, and the
/// sum of the two is exact: `(4u)² = 2e-31 < RATIONAL_ROUNDING`.
const RATIONAL_ROUNDING: f64 = 1e-30;

/// More than its absolute error where the two ratios underflow: `2 · 2^-1074 = 1e-323`.
const RATIONAL_UNDERFLOW: f64 = 1e-320;

/// Where a window is: a point of about 100 bits, or a rational one that an exact step found.
#[derive(Clone, Debug)]
pub struct ExactPosition<const D: usize> {
    /// The centre, or the nearest to it.
    pub center: [DoubleDouble; D],
    /// How far the window is turned, in radians.
    pub angle: f64,
    exact: Option<Arc<Rational<D>>>,
}

impl<const D: usize> From<[DoubleDouble; D]> for ExactPosition<D> {
    fn from(position: [DoubleDouble; D]) -> Self {
        Self {
            center: position,
            angle: 0.0,
            exact: None,
        }
    }
}

impl<const D: usize> From<Rational<D>> for ExactPosition<D> {
    fn from(exact: Rational<D>) -> Self {
        debug_assert!(exact.denominator.sign().is_gt());
        let position = exact.numerators.each_ref().map(|numerator| {
            let rounded = numerator.ratio(&exact.denominator);
            let remainder = numerator - Dyadic::from(rounded) * &exact.denominator;
            DoubleDouble::from(rounded).plus(remainder.ratio(&exact.denominator))
        });
        Self {
            center: position,
            angle: 0.0,
            exact: Some(Arc::new(exact)),
        }
    }
}

impl<const D: usize> ExactPosition<D> {
    /// The point with exactly these coordinates.
    pub fn exactly(position: [Dyadic; D]) -> Self {
        Rational::whole(position).into()
    }

    /// The nearest `f64`s.
    pub fn rounded(&self) -> [f64; D] {
        self.center.map(|at| at.rounded)
    }

    /// A box of floats that holds `center` on the first two axes.
    pub fn flat_bounds(&self) -> Bounds {
        Cell::from([self.center; 2]).flat_bounds()
    }

    /// The same angle at another position.
    pub fn with_position(&self, position: [DoubleDouble; D]) -> Self {
        Self {
            angle: self.angle,
            ..position.into()
        }
    }

    /// A box that holds the centre.
    pub fn view(&self) -> View<D> {
        let doubt = |at: DoubleDouble| {
            if self.exact.is_some() {
                at.rounded.abs() * RATIONAL_ROUNDING + RATIONAL_UNDERFLOW
            } else {
                0.0
            }
        };
        View {
            middle: self.center,
            half: self.center.map(doubt),
        }
    }

    /// The centre, exactly.
    pub fn rational(&self) -> Rational<D> {
        self.exact
            .as_deref()
            .cloned()
            .unwrap_or_else(|| Rational::whole(self.center.map(Dyadic::from)))
    }
}

/// A point whose coordinates share a positive denominator.
#[derive(Clone, Debug)]
pub struct Rational<const D: usize> {
    /// One for each axis.
    pub numerators: [Dyadic; D],
    /// It is positive.
    pub denominator: Dyadic,
}

impl<const D: usize> Rational<D> {
    /// With a denominator of 1.
    pub fn whole(numerators: [Dyadic; D]) -> Self {
        Self {
            numerators,
            denominator: Dyadic::ONE,
        }
    }

    /// `None` if the denominator is zero.
    pub fn new(numerators: [Dyadic; D], denominator: Dyadic) -> Option<Self> {
        match denominator.sign() {
            std::cmp::Ordering::Less => Some(Self {
                numerators: numerators.map(|numerator| -numerator),
                denominator: -denominator,
            }),
            std::cmp::Ordering::Equal => None,
            std::cmp::Ordering::Greater => Some(Self {
                numerators,
                denominator,
            }),
        }
    }

    /// The offset of `point` from this one, times the denominator.
    pub fn scaled_offset(&self, point: &[Dyadic; D]) -> [Dyadic; D] {
        from_fn(|axis| &point[axis] * &self.denominator - &self.numerators[axis])
    }

    /// Whether the point lies in the closed box with these corners.
    pub fn is_in(&self, [min, max]: &[[Dyadic; D]; 2]) -> bool {
        debug_assert!(self.denominator.sign().is_gt());
        (0..D).all(|axis| {
            &min[axis] * &self.denominator <= self.numerators[axis]
                && self.numerators[axis] <= &max[axis] * &self.denominator
        })
    }
}

/// The cell's lowest and highest corner.
pub fn exact_corners<const D: usize>(cell: &Cell<D>) -> [[Dyadic; D]; 2] {
    [cell.min, cell.max].map(|corner| corner.map(Dyadic::from))
}

/// A vector's components along axes that are turned by the angle with this sine and cosine.
#[inline(always)]
pub fn turn_back([x, y]: [f64; 2], sine: f64, cosine: f64) -> [f64; 2] {
    [x * cosine + y * sine, y * cosine - x * sine]
}
