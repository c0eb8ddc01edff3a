//! Straight edges, and exact tests of their sides.

use std::cmp::Ordering;

use crate::geom::bounds::Bounds;
use crate::num::dyadic::Dyadic;

/// Covers the rounding of a cross product of differences, as a share of its two terms. Shewchuk
/// (1997) gives `(3 + 16u) u`, with `u = ε / 2`.
const CROSS_ROUNDING: f64 = 2.0 * f64::EPSILON;

/// A straight piece of a line or a ring, or a single point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    /// Its start.
    pub from: [f64; 2],
    /// Its end.
    pub to: [f64; 2],
    /// Whether it has a polygon's interior on its left.
    pub bounds_area: bool,
}

/// On which side of the way from `a` to `b` a point lies, exactly. The left is greater.
#[inline]
pub(crate) fn side(a: [f64; 2], b: [f64; 2], point: [f64; 2]) -> Ordering {
    let left = (b[0] - a[0]) * (point[1] - a[1]);
    let right = (b[1] - a[1]) * (point[0] - a[0]);
    if (left - right).abs() > (left.abs() + right.abs()) * CROSS_ROUNDING + f64::MIN_POSITIVE {
        return left.total_cmp(&right);
    }
    exact_side(a, b, point)
}

#[cold]
fn exact_side(a: [f64; 2], b: [f64; 2], point: [f64; 2]) -> Ordering {
    if point == a || point == b || (0..2).any(|axis| a[axis] == b[axis] && a[axis] == point[axis]) {
        return Ordering::Equal;
    }
    let from_a = |to: [f64; 2], axis: usize| Dyadic::from(to[axis]) - Dyadic::from(a[axis]);
    (from_a(b, 0) * from_a(point, 1) - from_a(b, 1) * from_a(point, 0)).sign()
}

impl Segment {
    /// The box around it.
    #[inline]
    pub fn bounds(&self) -> Bounds {
        let lesser = |a: f64, b: f64| if a < b { [a, b] } else { [b, a] };
        let [x, y] = [0, 1].map(|axis| lesser(self.from[axis], self.to[axis]));
        Bounds {
            min: [x[0], y[0]],
            max: [x[1], y[1]],
        }
    }

    /// Whether a point lies on it, exactly.
    pub(crate) fn holds(&self, point: [f64; 2]) -> bool {
        self.bounds().contains(point) && side(self.from, self.to, point).is_eq()
    }

    /// The point at this share of the way. At the ends and on a level axis it is exact.
    pub fn at(&self, share: f64) -> [f64; 2] {
        if share >= 1.0 {
            return self.to;
        }
        [0, 1].map(|axis| self.from[axis] + share * (self.to[axis] - self.from[axis]))
    }

    /// The shares of the way between which it is in a box, up to rounding.
    pub(crate) fn clipped(&self, bounds: &Bounds) -> Option<[f64; 2]> {
        self.bounds().meets(bounds).then_some(())?;
        let mut shares = [0.0_f64, 1.0];
        for axis in (0..2).filter(|&axis| self.from[axis] != self.to[axis]) {
            let [low, high] = [bounds.min, bounds.max]
                .map(|end| (end[axis] - self.from[axis]) / (self.to[axis] - self.from[axis]));
            shares = [shares[0].max(low.min(high)), shares[1].min(low.max(high))];
        }
        (shares[0] <= shares[1]).then_some(shares)
    }

    /// Where it crosses the line of another, rounded.
    pub(crate) fn crossing(&self, other: &Self) -> Option<[f64; 2]> {
        let along = [0, 1].map(|axis| other.to[axis] - other.from[axis]);
        let [before, after] = [self.from, self.to]
            .map(|end| along[0] * (end[1] - other.from[1]) - along[1] * (end[0] - other.from[0]));
        let share = before / (before - after);
        (0.0..=1.0).contains(&share).then(|| self.at(share))
    }

    pub(crate) fn shifted(&self, east: f64) -> Self {
        let [from, to] = [self.from, self.to].map(|[x, y]| [x + east, y]);
        Self { from, to, ..*self }
    }
}

/// What an edge adds to the number of polygons around a point that is on none of their edges.
#[inline]
pub fn winding(edge: &Segment, point: [f64; 2]) -> i32 {
    let [starts_below, ends_below] = [edge.from, edge.to].map(|end| end[1] <= point[1]);
    if starts_below == ends_below || !edge.bounds_area {
        return 0;
    }
    match side(edge.from, edge.to, point) {
        Ordering::Greater => i32::from(starts_below),
        Ordering::Less => -i32::from(ends_below),
        Ordering::Equal => 0,
    }
}
