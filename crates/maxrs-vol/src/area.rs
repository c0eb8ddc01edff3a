//! Closed boxes of integers.

use maxrs_core::{Bounds, FixedPoint};

use crate::lattice::{Lattice, one};

/// A box on the lattice. It is empty if `min` exceeds `max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Area<T> {
    pub(crate) min: [T; 2],
    pub(crate) max: [T; 2],
}

impl<T: FixedPoint> Area<T> {
    pub(crate) fn point(at: [T; 2]) -> Self {
        Self { min: at, max: at }
    }

    /// The square around the origin that reaches this far.
    pub(crate) fn reaching(reach: T) -> Self {
        Self::point([T::ZERO; 2]).grown([reach; 2])
    }

    #[inline]
    pub(crate) fn grown(self, by: [T; 2]) -> Self {
        Self { min: [0, 1].map(|axis| self.min[axis] - by[axis]), max: [0, 1].map(|axis| self.max[axis] + by[axis]) }
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        (self.min[0] > self.max[0]) | (self.min[1] > self.max[1])
    }

    /// Whether two boxes that are not empty share a point.
    #[inline]
    pub(crate) fn meets(&self, other: &Self) -> bool {
        (0..2).fold(true, |meet, axis| meet & (self.min[axis] <= other.max[axis]) & (other.min[axis] <= self.max[axis]))
    }

    #[inline]
    pub(crate) fn contains(&self, other: &Self) -> bool {
        (0..2)
            .fold(true, |holds, axis| holds & (self.min[axis] <= other.min[axis]) & (other.max[axis] <= self.max[axis]))
    }

    /// Whether this box holds some of the other and not all.
    #[inline]
    pub(crate) fn crosses(&self, other: &Self) -> bool {
        self.meets(other) & !self.contains(other) & !self.is_empty()
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        Self {
            min: [0, 1].map(|axis| self.min[axis].max(other.min[axis])),
            max: [0, 1].map(|axis| self.max[axis].min(other.max[axis])),
        }
    }

    /// The part before `cut` on an axis, and the part from there on.
    pub(crate) fn halves(&self, axis: usize, cut: T) -> [Self; 2] {
        let mut halves = [*self; 2];
        (halves[0].max[axis], halves[1].min[axis]) = (cut - one(), cut);
        halves
    }

    /// A box of what is left without `other`, which must cross this one.
    pub(crate) fn remainder(&self, other: &Self) -> Self {
        let sides = (0..2)
            .flat_map(|axis| [self.halves(axis, other.min[axis])[0], self.halves(axis, other.max[axis] + one())[1]]);
        sides.into_iter().find(|side| !side.is_empty()).unwrap_or(*self)
    }

    /// Rough boxes meet if the true ones do, and one holds another strictly only if the true one does.
    #[inline]
    pub(crate) fn rough(&self, lattice: Lattice) -> Bounds {
        Bounds { min: self.min.map(|end| lattice.rough(end)), max: self.max.map(|end| lattice.rough(end)) }
    }
}
