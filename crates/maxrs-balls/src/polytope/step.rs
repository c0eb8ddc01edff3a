//! The exact step for L1 and L∞ balls: the deepest point of a cell, in rational arithmetic.
//!
//! Their faces have a few fixed normals with parts of -1, 0 or 1. Balls that tie share faces, so a
//! stalled cell is crossed by few distinct planes, and the best position is at a vertex of those
//! and the cell's sides. An open ball is a closed one shrunk by less than any gap in the input.

use std::array::from_fn;

use maxrs_core::{Dyadic, Norm};
use maxrs_quadrant::{Cell, Incumbent, Node, Rational, View, exact_corners};

use crate::list::{BallList, ROUNDING};

/// The faces of open balls move inwards by the input's grain, shifted down by this many bits.
///
/// The most by which some faces can move and still share a point of the cell is the optimum of a
/// linear program in `D + 1 ≤ 4` unknowns. By Cramer's rule it is a multiple of the grain over a
/// determinant with entries of -1, 0 or 1, which is at most 16. So it is at least `grain / 16` if
/// it is positive, and `2^-SHRINK_BITS < 1 / 16`.
const SHRINK_BITS: i32 = 8;

/// More than the radius of 1e-290 that the float tests give a ball whose true radius is zero.
const TINY_RADIUS_ERROR: f64 = 1e-289;

pub(super) type Normal<const D: usize> = [i8; D];

/// The normals of a ball's faces. A vector's length is its greatest product with one of them.
pub(super) fn normals<const D: usize>(norm: Norm) -> impl Iterator<Item = Normal<D>> {
    debug_assert!(norm.is_polytope());
    let is_diamond = norm == Norm::L1;
    let sign = |bit: usize| 1 - 2 * (bit & 1) as i8;
    (0..if is_diamond { 1 << D } else { 2 * D }).map(move |face| {
        from_fn(|axis| {
            if is_diamond {
                sign(face >> axis)
            } else {
                sign(face) * i8::from(face / 2 == axis)
            }
        })
    })
}

pub(super) fn exact_length_in(norm: Norm, vector: &[Dyadic]) -> Dyadic {
    let magnitudes = vector.iter().cloned().map(Dyadic::abs);
    if norm == Norm::L1 {
        magnitudes.sum()
    } else {
        magnitudes.fold(Dyadic::ZERO, Dyadic::max)
    }
}

pub(super) fn exact_distance<const D: usize>(norm: Norm, [from, to]: [[f64; D]; 2]) -> Dyadic {
    exact_length_in(
        norm,
        &from_fn::<_, D, _>(|axis| Dyadic::from(from[axis]) - Dyadic::from(to[axis])),
    )
}

/// The faces that cross a cell.
pub(super) struct PolytopeStep<const D: usize> {
    /// The distinct faces, and after them the cell's sides.
    planes: Vec<Plane<D>>,
    face_count: usize,
    /// Each group is the faces that bound some balls inside the cell, and those balls' weight.
    groups: Vec<(Vec<usize>, i128)>,
    corners: [[Dyadic; D]; 2],
}

impl<const D: usize> PolytopeStep<D> {
    /// `None` if more than `max_planes` distinct faces cross the node's cell.
    pub(super) fn new(
        balls: &BallList<D>,
        weights: &[i128],
        node: &Node<Cell<D>>,
        max_planes: usize,
    ) -> Option<Self> {
        let view = node.cell.view();
        let corners = exact_corners(&node.cell);
        let mut planes: Vec<Plane<D>> = Vec::new();
        let mut groups: Vec<(Vec<usize>, i128)> = Vec::new();
        for &ball in &node.crossing {
            let center = balls.center(ball);
            let radius = exact_distance(balls.norm, balls.radius_ends(ball));
            let offset = view.offset(&center);
            let mut faces = Vec::new();
            for normal in normals::<D>(balls.norm) {
                if may_cut(normal, offset, balls.radius(ball), &view) {
                    let plane = Plane {
                        normal,
                        offset: product(normal, &center.map(Dyadic::from)) + &radius,
                    };
                    let known = planes.iter().position(|known| *known == plane);
                    faces.push(known.unwrap_or_else(|| {
                        planes.push(plane);
                        planes.len() - 1
                    }));
                }
            }
            if planes.len() > max_planes {
                return None;
            }
            match groups.iter_mut().find(|(known, _)| *known == faces) {
                Some((_, weight)) => *weight += weights[ball as usize],
                None => groups.push((faces, weights[ball as usize])),
            }
        }
        if !balls.is_closed {
            let grain = planes
                .iter()
                .map(|plane| &plane.offset)
                .chain(corners.iter().flatten())
                .map(Dyadic::grain)
                .min();
            let shrink = Dyadic::ONE.shifted(grain.unwrap_or(0) - SHRINK_BITS);
            for plane in &mut planes {
                plane.offset = &plane.offset - &shrink;
            }
        }
        let face_count = planes.len();
        for corner in &corners {
            planes.extend((0..D).map(|axis| Plane {
                normal: from_fn(|other| i8::from(other == axis)),
                offset: corner[axis].clone(),
            }));
        }
        Some(Self {
            planes,
            face_count,
            groups,
            corners,
        })
    }

    /// Offers the deepest point of the cell, unless the incumbent is as good or the search stops.
    pub(super) fn try_all_vertices(
        &self,
        node: &Node<Cell<D>>,
        is_last: bool,
        best: &mut Incumbent<'_, D>,
    ) {
        for choice in choices::<D>(self.planes.len()) {
            if !best.may_lose_to(node.bound) || is_last && best.should_stop() {
                break;
            }
            let point = vertex(choice.map(|plane| &self.planes[plane]));
            let Some(point) = point.filter(|point| point.is_in(&self.corners)) else {
                continue;
            };
            let is_inside: Vec<_> = self.planes[..self.face_count]
                .iter()
                .map(|plane| {
                    product(plane.normal, &point.numerators) <= &plane.offset * &point.denominator
                })
                .collect();
            let held = self
                .groups
                .iter()
                .filter(|(faces, _)| faces.iter().all(|&face| is_inside[face]));
            let total = node.base + held.map(|(_, weight)| weight).sum::<i128>();
            best.offer(total, || point.into());
        }
    }
}

/// Whether some of the cell may lie on or beyond a face of the ball at `offset` from its middle.
fn may_cut<const D: usize>(
    normal: Normal<D>,
    offset: [f64; D],
    radius: f64,
    view: &View<D>,
) -> bool {
    let farthest: f64 = (0..D)
        .map(|axis| {
            f64::from(normal[axis].abs()) * view.half[axis] - f64::from(normal[axis]) * offset[axis]
        })
        .sum();
    // The comparison errs by at most 13u of this size: 7u from the radius, 2u from the offset, and
    // four roundings. `ROUNDING` is 64u.
    let size = offset
        .into_iter()
        .chain(view.half)
        .map(f64::abs)
        .sum::<f64>()
        + radius;
    let doubt = size * ROUNDING + TINY_RADIUS_ERROR;
    farthest + doubt >= radius
}

/// The points whose product with `normal` is `offset`. Those with less are inside.
#[derive(PartialEq)]
struct Plane<const D: usize> {
    normal: Normal<D>,
    offset: Dyadic,
}

pub(super) fn product<const D: usize>(normal: Normal<D>, point: &[Dyadic; D]) -> Dyadic {
    normal
        .into_iter()
        .zip(point)
        .fold(Dyadic::ZERO, |sum, (sign, part)| match sign {
            0 => sum,
            1 => sum + part,
            _ => sum - part,
        })
}

/// Every way to pick `D` of `count` things.
fn choices<const D: usize>(count: usize) -> impl Iterator<Item = [usize; D]> {
    std::iter::successors(Some(from_fn(|at| at)), move |choice: &[usize; D]| {
        let moved = (0..D).rfind(|&at| choice[at] + D - at < count)?;
        Some(from_fn(|at| {
            if at < moved {
                choice[at]
            } else {
                choice[moved] + 1 + at - moved
            }
        }))
    })
}

/// Where the planes meet, by Cramer's rule.
fn vertex<const D: usize>(planes: [&Plane<D>; D]) -> Option<Rational<D>> {
    // A 2 × 2 matrix is padded to 3 × 3, whose cofactors follow one cyclic pattern.
    let entry = |row: usize, column: usize| match (row % 3, column % 3) {
        (row, column) if row < D && column < D => planes[row].normal[column],
        (row, column) => i8::from(row == column),
    };
    let cofactor = |row, column| {
        entry(row + 1, column + 1) * entry(row + 2, column + 2)
            - entry(row + 1, column + 2) * entry(row + 2, column + 1)
    };
    let determinant: i8 = (0..D).map(|row| entry(row, 0) * cofactor(row, 0)).sum();
    let numerator = |column| {
        (0..D)
            .map(|row| &planes[row].offset * Dyadic::from(f64::from(cofactor(row, column))))
            .sum()
    };
    (determinant != 0).then(|| Rational::new(from_fn(numerator), f64::from(determinant).into()))?
}
