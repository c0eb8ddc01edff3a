//! The axes in which buffers are squares, and query boxes seen in those axes.

use std::ops::{Add, Sub};

use maxrs_core::{Corners, DoubleDouble, FixedPoint};

use crate::area::Area;
use crate::lattice::{Lattice, step_above, step_below};

/// The axes `u` and `v` of an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axes {
    /// `2x` and `2y`, for L∞ and for windows, whose half sides then need no halving.
    Upright,
    /// `x + y` and `y - x`, in which L1 is L∞.
    Turned,
}

impl Axes {
    #[inline]
    pub(crate) fn apply<N: Clone + Add<Output = N> + Sub<Output = N>>(self, [x, y]: [N; 2]) -> [N; 2] {
        match self {
            Self::Upright => [x.clone() + x, y.clone() + y],
            Self::Turned => [x.clone() + y.clone(), y - x],
        }
    }
}

/// A query box. Turned, it is where four pairs of bounds hold: on `u`, `v`, `u - v` and `u + v`.
/// A box misses it exactly if it fails one of them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Zone<T> {
    pub(crate) upright: Area<T>,
    /// The bounds on `u - v` and on `u + v`, if they matter.
    slanted: Option<Area<T>>,
}

impl<T: FixedPoint> Zone<T> {
    /// `None` is the whole plane.
    pub(crate) fn new(lattice: Lattice, axes: Axes, corners: Option<Corners>) -> Self {
        let Some([[x0, y0], [x1, y1]]) = corners else {
            return Self { upright: Area::reaching(lattice.limit()), slanted: None };
        };
        let sum = |a: DoubleDouble, sign: f64, b: DoubleDouble| {
            lattice.stand_in([a.rounded, a.residual, sign * b.rounded, sign * b.residual])
        };
        let doubled = Area { min: [x0, y0].map(|end| sum(end, 1.0, end)), max: [x1, y1].map(|end| sum(end, 1.0, end)) };
        match axes {
            Axes::Upright => Self { upright: doubled, slanted: None },
            Axes::Turned => {
                let upright =
                    Area { min: [sum(x0, 1.0, y0), sum(y0, -1.0, x1)], max: [sum(x1, 1.0, y1), sum(y1, -1.0, x0)] };
                Self { upright, slanted: Some(doubled) }
            }
        }
    }

    /// A box that meets the rows `low..=high` of the zone does so exactly if it ends at or after the
    /// first value and starts at or before the second.
    #[inline]
    pub(crate) fn across(&self, low: T, high: T) -> Option<[T; 2]> {
        let Area { min, max } = self.upright;
        (low <= max[1] && min[1] <= high).then(|| match self.slanted {
            None => [min[0], max[0]],
            Some(slanted) => [
                min[0].max(slanted.min[0] + low).max(slanted.min[1] - high),
                max[0].min(slanted.max[0] + high).min(slanted.max[1] - low),
            ],
        })
    }

    /// Whether a box that is not empty shares a point with the zone.
    #[inline]
    pub(crate) fn meets(&self, area: &Area<T>) -> bool {
        self.across(area.min[1], area.max[1]).is_some_and(|[first, last]| first <= area.max[0] && area.min[0] <= last)
    }

    /// A box that holds the part of `cell` in the zone, and can be tested against the zone in turn.
    pub(crate) fn narrowed(&self, cell: &Area<T>) -> Area<T> {
        cell.intersection(&Area { min: self.upright.min.map(step_below), max: self.upright.max.map(step_above) })
    }
}
