//! Exact positions.

use std::array::from_fn;
use std::sync::Arc;

use maxrs_core::{DoubleDouble, Dyadic};

use crate::geometry::cell::{Cell, View};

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
        let position = exact.numerators.each_ref().map(|numerator| {
            let rounded = numerator.ratio(&exact.denominator);
            DoubleDouble::from(rounded).plus(
                (numerator - Dyadic::from(rounded) * &exact.denominator).ratio(&exact.denominator),
            )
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

    /// The same angle at another position.
    pub(crate) fn with_position(&self, position: [DoubleDouble; D]) -> Self {
        Self {
            angle: self.angle,
            ..position.into()
        }
    }

    /// A box that holds the centre.
    pub(crate) fn view(&self) -> View<D> {
        let doubt = |at: DoubleDouble| {
            if self.exact.is_some() {
                at.rounded.abs() * 1e-30 + 1e-320
            } else {
                0.0
            }
        };
        View {
            middle: self.center,
            half: self.center.map(doubt),
        }
    }

    pub(crate) fn rational(&self) -> Rational<D> {
        self.exact
            .as_deref()
            .cloned()
            .unwrap_or_else(|| Rational::whole(self.center.map(Dyadic::from)))
    }
}

/// A point whose coordinates share a positive denominator.
#[derive(Clone, Debug)]
pub(crate) struct Rational<const D: usize> {
    pub(crate) numerators: [Dyadic; D],
    pub(crate) denominator: Dyadic,
}

impl<const D: usize> Rational<D> {
    pub(crate) fn whole(numerators: [Dyadic; D]) -> Self {
        Self {
            numerators,
            denominator: Dyadic::ONE,
        }
    }

    /// `None` if the denominator is zero.
    pub(crate) fn new(numerators: [Dyadic; D], denominator: Dyadic) -> Option<Self> {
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
    pub(crate) fn scaled_offset(&self, point: &[Dyadic; D]) -> [Dyadic; D] {
        from_fn(|axis| &point[axis] * &self.denominator - &self.numerators[axis])
    }

    pub(crate) fn is_in(&self, [min, max]: &[[Dyadic; D]; 2]) -> bool {
        (0..D).all(|axis| {
            &min[axis] * &self.denominator <= self.numerators[axis]
                && self.numerators[axis] <= &max[axis] * &self.denominator
        })
    }
}

pub(crate) fn exact_corners<const D: usize>(cell: &Cell<D>) -> [[Dyadic; D]; 2] {
    [cell.min, cell.max].map(|corner| corner.map(Dyadic::from))
}
