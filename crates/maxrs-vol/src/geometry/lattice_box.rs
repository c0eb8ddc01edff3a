//! Closed boxes of integers.

use maxrs_core::Bounds;

use crate::geometry::lattice::Lattice;
use crate::geometry::lattice_int::LatticeInt;

/// A box on the lattice. It is empty if `min` exceeds `max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LatticeBox<T> {
    pub(crate) min: [T; 2],
    pub(crate) max: [T; 2],
}

impl<T: LatticeInt> LatticeBox<T> {
    pub(crate) fn point(at: [T; 2]) -> Self {
        Self { min: at, max: at }
    }

    /// The square around the origin that reaches this far.
    pub(crate) fn reaching(reach: T) -> Self {
        Self {
            min: [T::ZERO - reach; 2],
            max: [reach; 2],
        }
    }

    #[inline]
    pub(crate) fn grown(&self, across: T, up: T) -> Self {
        Self {
            min: [self.min[0] - across, self.min[1] - up],
            max: [self.max[0] + across, self.max[1] + up],
        }
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        (self.min[0] > self.max[0]) | (self.min[1] > self.max[1])
    }

    /// Whether two boxes that are not empty share a point.
    #[inline]
    pub(crate) fn meets(&self, other: &Self) -> bool {
        (self.min[0] <= other.max[0])
            & (other.min[0] <= self.max[0])
            & (self.min[1] <= other.max[1])
            & (other.min[1] <= self.max[1])
    }

    #[inline]
    pub(crate) fn contains(&self, other: &Self) -> bool {
        (self.min[0] <= other.min[0])
            & (other.max[0] <= self.max[0])
            & (self.min[1] <= other.min[1])
            & (other.max[1] <= self.max[1])
    }

    /// Whether this box holds some of the other and not all.
    #[inline]
    pub(crate) fn crosses(&self, other: &Self) -> bool {
        self.meets(other) & !self.contains(other) & !self.is_empty()
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        Self {
            min: [self.min[0].max(other.min[0]), self.min[1].max(other.min[1])],
            max: [self.max[0].min(other.max[0]), self.max[1].min(other.max[1])],
        }
    }

    /// Half 0 is the part before `cut` on an axis, and half 1 the part from there on.
    #[inline]
    pub(crate) fn half(&self, axis: usize, cut: T, half: usize) -> Self {
        debug_assert!(self.min[axis] < cut && cut <= self.max[axis]);
        let mut part = *self;
        if half == 0 {
            part.max[axis] = cut - T::one();
        } else {
            part.min[axis] = cut;
        }
        part
    }

    /// A box of what is left without `other`, which must cross this one.
    pub(crate) fn remainder(&self, other: &Self) -> Self {
        debug_assert!(other.crosses(self));
        let axis = usize::from(other.min[0] <= self.min[0] && self.max[0] <= other.max[0]);
        if self.min[axis] < other.min[axis] {
            self.half(axis, other.min[axis], 0)
        } else {
            self.half(axis, other.max[axis] + T::one(), 1)
        }
    }

    /// Rounding is monotone. So rounded boxes meet if the true ones do, and one holds another
    /// strictly only if the true one does.
    #[inline]
    pub(crate) fn rounded(&self, lattice: Lattice) -> Bounds {
        Bounds {
            min: [lattice.rounded(self.min[0]), lattice.rounded(self.min[1])],
            max: [lattice.rounded(self.max[0]), lattice.rounded(self.max[1])],
        }
    }
}
