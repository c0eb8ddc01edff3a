//! Query boxes, seen in the axes of an index.

use maxrs_core::Corners;

use crate::geometry::lattice::{Lattice, step_above, step_below};
use crate::geometry::lattice_box::LatticeBox;
use crate::geometry::lattice_int::LatticeInt;
use crate::rules::IndexAxes;

/// A query box. Turned, it is where four pairs of bounds hold: on `u`, `v`, `u - v` and `u + v`.
/// Those are all the separating axes, so a box misses it exactly if it fails one of them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct QueryBox<T> {
    pub(crate) upright: LatticeBox<T>,
    /// The bounds on `u - v` and on `u + v`, if they matter.
    slanted: Option<LatticeBox<T>>,
}

impl<T: LatticeInt> QueryBox<T> {
    /// `None` is the whole plane.
    pub(crate) fn new(lattice: Lattice, axes: IndexAxes, corners: Option<Corners>) -> Self {
        let Some([[x0, y0], [x1, y1]]) = corners else {
            return Self {
                upright: LatticeBox::reaching(lattice.limit()),
                slanted: None,
            };
        };
        debug_assert!(x0 <= x1 && y0 <= y1);
        let sum = |a, b| lattice.comparable_sum(a, 1.0, b);
        let difference = |a, b| lattice.comparable_sum(a, -1.0, b);
        let doubled = LatticeBox {
            min: [sum(x0, x0), sum(y0, y0)],
            max: [sum(x1, x1), sum(y1, y1)],
        };
        match axes {
            IndexAxes::Upright => Self {
                upright: doubled,
                slanted: None,
            },
            IndexAxes::Turned => Self {
                upright: LatticeBox {
                    min: [sum(x0, y0), difference(y0, x1)],
                    max: [sum(x1, y1), difference(y1, x0)],
                },
                slanted: Some(doubled),
            },
        }
    }

    /// A box in the rows `low..=high` meets the query box exactly if it ends at or after the first
    /// value and starts at or before the second.
    #[inline]
    pub(crate) fn across(&self, low: T, high: T) -> Option<[T; 2]> {
        let LatticeBox { min, max } = &self.upright;
        if low > max[1] || min[1] > high {
            return None;
        }
        Some(match &self.slanted {
            None => [min[0], max[0]],
            Some(slanted) => [
                min[0].max(slanted.min[0] + low).max(slanted.min[1] - high),
                max[0].min(slanted.max[0] + high).min(slanted.max[1] - low),
            ],
        })
    }

    /// Whether a box that is not empty shares a point with the query box.
    #[inline]
    pub(crate) fn meets(&self, other: &LatticeBox<T>) -> bool {
        match self.across(other.min[1], other.max[1]) {
            Some([first, last]) => first <= other.max[0] && other.min[0] <= last,
            None => false,
        }
    }

    /// A box that holds the part of `cell` in the query box, and can be tested against it in turn.
    pub(crate) fn narrowed(&self, cell: &LatticeBox<T>) -> LatticeBox<T> {
        let LatticeBox { min, max } = self.upright;
        cell.intersection(&LatticeBox {
            min: [step_below(min[0]), step_below(min[1])],
            max: [step_above(max[0]), step_above(max[1])],
        })
    }
}
