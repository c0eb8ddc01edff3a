//! The exact step for Euclidean discs: the deepest point of a cell, in rational arithmetic.
//!
//! Discs share a point of a cell exactly when the greatest of their powers, at the place where it
//! is least, is negative (or zero, for closed discs). That place is a centre, the foot of a centre
//! on a line, or the crossing of two lines, where a line is a side of the cell or the radical line
//! of two discs. All these are rational, and open discs need no case of their own.

use std::array::from_fn;
use std::ops::Range;

use maxrs_core::Dyadic;
use maxrs_quadrant::{Incumbent, Rational};

use crate::disc::half_plane::{Vector, heaviest_direction};
use crate::list::BallList;

/// Steers: among this many discs, trying all candidate points is cheaper than splitting on.
pub(super) const FEW: usize = 3;

/// Steps away from a common point are scaled by `2^-(2^k)`, for `k` in this range. This only
/// steers: if none is short enough, the bound stands and the cell is split.
const STEP_SCALES: Range<i32> = 4..16;

/// A disc and its weight, without rounding.
pub(super) struct ExactDisc {
    pub(super) center: Vector,
    pub(super) squared_radius: Dyadic,
    weight: i128,
}

impl ExactDisc {
    pub(super) fn new(discs: &BallList<2>, disc: u32, weight: i128) -> Self {
        let [from, to] = discs.radius_ends(disc).map(|end| end.map(Dyadic::from));
        Self {
            center: discs.center(disc).map(Dyadic::from),
            squared_radius: square(&difference(&from, &to)),
            weight,
        }
    }

    /// The point's power, times its denominator squared.
    pub(super) fn power(&self, point: &Rational<2>) -> Dyadic {
        square(&point.scaled_offset(&self.center))
            - &self.squared_radius * &point.denominator * &point.denominator
    }

    pub(super) fn holds(&self, point: &Rational<2>, is_closed: bool) -> bool {
        let sign = self.power(point).sign();
        sign.is_lt() || sign.is_eq() && is_closed
    }

    /// Where the powers to both discs agree.
    fn radical_line(&self, other: &Self) -> Line {
        let constant = |disc: &Self| square(&disc.center) - &disc.squared_radius;
        Line {
            normal: difference(&self.center, &other.center),
            offset: (constant(self) - constant(other)).shifted(-1),
        }
    }
}

/// The points whose product with `normal` is `offset`.
struct Line {
    normal: Vector,
    offset: Dyadic,
}

impl Line {
    /// `None` if the lines are parallel.
    fn crossing(&self, other: &Self) -> Option<Rational<2>> {
        let [a, b] = &self.normal;
        let [c, d] = &other.normal;
        Rational::new(
            [
                &self.offset * d - &other.offset * b,
                &other.offset * a - &self.offset * c,
            ],
            a * d - b * c,
        )
    }

    /// The point moved towards the line by `2^doublings` times its distance: its foot on the line
    /// for 0, and its mirror image for 1.
    fn approach(&self, point: &Vector, doublings: i32) -> Option<Rational<2>> {
        let scale = square(&self.normal);
        let short = (&self.offset - dot(&self.normal, point)).shifted(doublings);
        Rational::new(
            from_fn(|axis| &point[axis] * &scale + &short * &self.normal[axis]),
            scale,
        )
    }
}

/// The distinct discs that cross a cell.
pub(super) struct ExactStep {
    pub(super) discs: Vec<ExactDisc>,
    pub(super) corners: [Vector; 2],
    pub(super) is_closed: bool,
    /// The weight of the discs that cover the cell.
    pub(super) base: i128,
}

impl ExactStep {
    /// Offers a point if it is in the cell, and returns its weight.
    fn try_point(&self, point: Rational<2>, best: &mut Incumbent<'_, 2>) -> Option<i128> {
        let held = self
            .discs
            .iter()
            .filter(|disc| disc.holds(&point, self.is_closed));
        let total = point
            .is_in(&self.corners)
            .then(|| self.base + held.map(|disc| disc.weight).sum::<i128>())?;
        best.offer(total, || point.into());
        Some(total)
    }

    /// Offers the deepest point of the cell, unless the search is stopped.
    pub(super) fn try_all_candidates(&self, best: &mut Incumbent<'_, 2>) {
        let edge = |(corner, axis): (usize, usize)| Line {
            normal: from_fn(|other| {
                if other == axis {
                    Dyadic::ONE
                } else {
                    Dyadic::ZERO
                }
            }),
            offset: self.corners[corner][axis].clone(),
        };
        for (number, disc) in self.discs.iter().enumerate() {
            self.try_point(Rational::whole(disc.center.clone()), best);
            let radical_lines = self.discs[..number]
                .iter()
                .map(|other| disc.radical_line(other));
            let lines: Vec<_> = [(0, 0), (0, 1), (1, 0), (1, 1)]
                .map(edge)
                .into_iter()
                .chain(radical_lines)
                .collect();
            for (at, line) in lines.iter().enumerate() {
                if number > FEW && best.should_stop() {
                    return;
                }
                // The corners are the same for every disc.
                let earlier = if at < 4 && number > 0 {
                    &[]
                } else {
                    &lines[..at]
                };
                let crossings = earlier.iter().map(|other| line.crossing(other));
                let foot = line.approach(&disc.center, 0);
                for point in crossings.chain([foot]).flatten() {
                    self.try_point(point, best);
                }
            }
        }
    }

    /// A point that all the circles pass through, in the cell if there is a choice.
    pub(super) fn common_point(
        &self,
        sites: impl Iterator<Item = [f64; 2]>,
    ) -> Option<Rational<2>> {
        let (first, others) = self.discs.split_first()?;
        let line = others
            .iter()
            .map(|other| first.radical_line(other))
            .find(|line| square(&line.normal).sign().is_gt())?;
        let is_common = |point: &Rational<2>| {
            self.discs
                .iter()
                .all(|disc| disc.power(point).sign().is_eq())
        };
        if let Some(point) = others
            .iter()
            .find_map(|other| line.crossing(&first.radical_line(other)))
        {
            return Some(point).filter(is_common);
        }
        // The centres lie on one line, so a common point has a mirror image that is common too.
        let across = [-line.normal[1].clone(), line.normal[0].clone()];
        let axis = Line {
            offset: dot(&across, &first.center),
            normal: across,
        };
        let site = sites
            .map(|site| Rational::whole(site.map(Dyadic::from)))
            .find(is_common)?;
        Some(
            axis.approach(&site.numerators, 1)
                .filter(|image| image.is_in(&self.corners))
                .unwrap_or(site),
        )
    }

    /// Offers the common point, and returns a bound for the rest of the cell.
    ///
    /// If a circle about `c` passes through `p`, the power of `p + d` is `|d|² - 2 d · (c - p)`. So
    /// `p + d` lies only in discs whose centres are in the open half-plane ahead of `d`.
    pub(super) fn around_common_point(
        &self,
        point: &Rational<2>,
        best: &mut Incumbent<'_, 2>,
    ) -> i128 {
        let at_point = self.try_point(point.clone(), best);
        let [to_min, to_max] = self
            .corners
            .each_ref()
            .map(|corner| point.scaled_offset(corner));
        let enters_cell = |direction: &Vector| {
            (0..2).all(|axis| {
                direction[axis].sign().is_eq()
                    || direction[axis].sign() == to_min[axis].sign()
                    || direction[axis].sign() == to_max[axis].sign()
            })
        };
        let arms = self
            .discs
            .iter()
            .map(|disc| (point.scaled_offset(&disc.center), disc.weight));
        let Some((weight, direction)) = heaviest_direction(arms, enters_cell) else {
            return 0;
        };
        let bound = self.base + weight;
        if at_point.is_some() {
            // A short enough step reaches the bound. How short depends on the input's last bits.
            let steps = STEP_SCALES.map(|doublings| {
                direction
                    .clone()
                    .map(|part| part.shifted(-(1 << doublings)))
            });
            for step in steps {
                let numerators = from_fn(|axis| &point.numerators[axis] + &step[axis]);
                let denominator = point.denominator.clone();
                let beside = Rational {
                    numerators,
                    denominator,
                };
                if !best.may_lose_to(bound) || self.try_point(beside, best) == Some(bound) {
                    break;
                }
            }
        }
        bound
    }
}

pub(super) fn difference(a: &Vector, b: &Vector) -> Vector {
    from_fn(|axis| &a[axis] - &b[axis])
}

fn dot(a: &Vector, b: &Vector) -> Dyadic {
    &a[0] * &b[0] + &a[1] * &b[1]
}

pub(super) fn square(vector: &Vector) -> Dyadic {
    dot(vector, vector)
}
