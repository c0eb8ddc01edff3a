//! L1 and L∞ balls, exactly.
//!
//! Their faces have a few fixed normals with parts of -1, 0 or 1. Balls that tie share faces, so a
//! stalled cell is crossed by few distinct planes, and the best position is at a vertex of those and
//! the cell's sides. An open ball is a closed one shrunk by less than any gap in the input.

use std::array::from_fn;
use std::cmp::Ordering;

use maxrs_core::Dyadic;

use super::{Balls, Norm, ROUNDING};
use crate::raster::{MIN_SHAPES, Units};
use crate::position::{Rational, exact_corners};
use crate::{Cell, RegionSet, Incumbent, CellRelation, Node, ExactPosition, View};

const STALLS_BEFORE_EXACT: u32 = 3;
const SLAB_STEPS: usize = 512;
/// Vertices have denominators up to 4, so this many bits below the input's grain lie inside every gap.
const SHRINK_BITS: i32 = 8;

/// The L1 norm if `IS_DIAMOND`, or else the L∞ norm.
#[derive(Clone, Copy, Debug, Default)]
pub struct Polytope<const IS_DIAMOND: bool>;

/// The L1 norm.
pub type Diamond = Polytope<true>;
/// The L∞ norm.
pub type Cube = Polytope<false>;

type Normal<const D: usize> = [i8; D];

impl<const IS_DIAMOND: bool> Polytope<IS_DIAMOND> {
    /// A length is the greatest product with one of these.
    fn normals<const D: usize>() -> impl Iterator<Item = Normal<D>> {
        let sign = |bit: usize| 1 - 2 * (bit & 1) as i8;
        (0..if IS_DIAMOND { 1 << D } else { 2 * D }).map(move |face| {
            from_fn(|axis| if IS_DIAMOND { sign(face >> axis) } else { sign(face) * i8::from(face / 2 == axis) })
        })
    }

    fn exact_length<const D: usize>(vector: [Dyadic; D]) -> Dyadic {
        let magnitudes = vector.into_iter().map(Dyadic::abs);
        if IS_DIAMOND { magnitudes.sum() } else { magnitudes.fold(Dyadic::ZERO, Dyadic::max) }
    }

    fn distance<const D: usize>([from, to]: [[f64; D]; 2]) -> Dyadic {
        Self::exact_length::<D>(from_fn(|axis| Dyadic::from(from[axis]) - Dyadic::from(to[axis])))
    }
}

impl<const IS_DIAMOND: bool, const D: usize> Norm<D> for Polytope<IS_DIAMOND> {
    const IS_EXACT: bool = true;

    fn order(&self) -> f64 {
        if IS_DIAMOND { 1.0 } else { f64::INFINITY }
    }

    #[inline(always)]
    fn measure(&self, magnitudes: [f64; D]) -> f64 {
        magnitudes.into_iter().fold(0.0, |all, part| {
            if IS_DIAMOND {
                all + part
            } else if part > all {
                part
            } else {
                all
            }
        })
    }

    fn compare(&self, from: [f64; D], [a, b]: [[f64; D]; 2]) -> Ordering {
        Self::distance([from, a]).cmp(&Self::distance([from, b]))
    }

    fn holds(balls: &Balls<Self, D>, position: &ExactPosition<D>) -> impl Fn(u32) -> bool {
        let point = position.rational();
        move |ball| {
            let distance = Self::exact_length(point.scaled_offset(&balls.center(ball).map(Dyadic::from)));
            let order = distance.cmp(&(Self::distance(balls.radius_ends(ball)) * &point.denominator));
            order.is_lt() || order.is_eq() && balls.is_closed
        }
    }

    fn are_disjoint(balls: &Balls<Self, D>, a: u32, b: u32) -> bool {
        let reach = Self::distance(balls.radius_ends(a)) + Self::distance(balls.radius_ends(b));
        Self::distance([balls.center(a), balls.center(b)]) >= reach
    }

    fn relate_closely(balls: &Balls<Self, D>, ball: u32, view: &View<D>) -> Option<CellRelation> {
        let offset: [_; D] = from_fn(|axis| Dyadic::from(view.middle[axis]) - Dyadic::from(balls.center(ball)[axis]));
        let signed_distance = (Self::exact_length(offset) - Self::distance(balls.radius_ends(ball))).rounded();
        let swing = Self.measure(view.half) * (1.0 + ROUNDING) + 1e-300;
        Some(CellRelation { touches: signed_distance <= swing, covers: signed_distance < -swing, holds_probe: signed_distance < 0.0 })
    }

    /// Each ball lies in a slab across each normal, so no position is deeper than the slabs of one
    /// normal are. That settles the sheets of near-ties that parallel faces make.
    fn bound(balls: &Balls<Self, D>, weights: &[i128], node: &mut Node<Cell<D>>) {
        if node.crossing.len() < MIN_SHAPES {
            return;
        }
        let (view, units) = (node.cell.view(), Units::for_node(node, weights));
        for normal in Self::normals::<D>().filter(|normal| normal.iter().find(|&&part| part != 0) == Some(&1)) {
            let along = |vector: [f64; D]| (0..D).map(|axis| f64::from(normal[axis]) * vector[axis]).sum::<f64>();
            let half = (0..D).map(|axis| f64::from(normal[axis].abs()) * view.half[axis]).sum::<f64>().max(1e-290);
            let (per_length, mut changes) = (SLAB_STEPS as f64 / (2.0 * half), [0; SLAB_STEPS + 1]);
            for &ball in &node.crossing {
                let (offset, radius, units) =
                    (view.offset(&balls.center(ball)), balls.radius(ball), units.of(weights[ball as usize]));
                let reach = radius + (offset.into_iter().map(f64::abs).sum::<f64>() + radius + half) * ROUNDING;
                let step =
                    |side: f64| (((along(offset) + side * reach + half) * per_length) as usize).min(SLAB_STEPS - 1);
                changes[step(-1.0)] += units;
                changes[step(1.0) + 1] -= units;
            }
            let (_, deepest) = changes
                .iter()
                .fold((0, 0), |(depth, deepest), change| (depth + change, i32::max(deepest, depth + change)));
            node.bound = node.bound.min(units.bound(deepest));
        }
    }

    fn settle(
        balls: &Balls<Self, D>,
        weights: &[i128],
        node: &mut Node<Cell<D>>,
        is_last: bool,
        best: &mut Incumbent<'_, D>,
    ) {
        if node.stalls < STALLS_BEFORE_EXACT && !is_last {
            return;
        }
        let max_planes = if is_last { usize::MAX } else { D + node.stalls as usize };
        let (view, corners) = (node.cell.view(), exact_corners(&node.cell));
        let mut planes: Vec<Plane<D>> = Vec::new();
        // Each group is the planes that bound some balls inside the cell, and those balls' weight.
        let mut groups: Vec<(Vec<usize>, i128)> = Vec::new();
        for &ball in &node.crossing {
            let (center, radius) = (balls.center(ball), Self::distance(balls.radius_ends(ball)));
            let (offset, mut faces) = (view.offset(&center), Vec::new());
            for normal in Self::normals::<D>() {
                let farthest: f64 = (0..D)
                    .map(|axis| {
                        f64::from(normal[axis].abs()) * view.half[axis] - f64::from(normal[axis]) * offset[axis]
                    })
                    .sum();
                let doubt = (offset.into_iter().chain(view.half).map(f64::abs).sum::<f64>() + balls.radius(ball))
                    * ROUNDING
                    + 1e-289;
                if farthest + doubt >= balls.radius(ball) {
                    let plane = Plane { normal, offset: product(normal, &center.map(Dyadic::from)) + &radius };
                    faces.push(planes.iter().position(|known| *known == plane).unwrap_or_else(|| {
                        planes.push(plane);
                        planes.len() - 1
                    }));
                }
            }
            if planes.len() > max_planes {
                return;
            }
            match groups.iter_mut().find(|(known, _)| *known == faces) {
                Some((_, weight)) => *weight += weights[ball as usize],
                None => groups.push((faces, weights[ball as usize])),
            }
        }
        if !balls.is_closed {
            let grain =
                planes.iter().map(|plane| &plane.offset).chain(corners.iter().flatten()).map(Dyadic::grain).min();
            let shrink = Dyadic::ONE.shifted(grain.unwrap_or(0) - SHRINK_BITS);
            planes.iter_mut().for_each(|plane| plane.offset = &plane.offset - &shrink);
        }
        let faces = planes.len();
        for corner in &corners {
            planes.extend(
                (0..D).map(|axis| Plane {
                    normal: from_fn(|other| i8::from(other == axis)),
                    offset: corner[axis].clone(),
                }),
            );
        }
        for choice in choices::<D>(planes.len()) {
            if !best.may_lose_to(node.bound) || is_last && best.should_stop() {
                break;
            }
            let Some(point) = vertex(choice.map(|plane| &planes[plane])).filter(|point| point.is_in(&corners)) else {
                continue;
            };
            let is_inside: Vec<_> = planes[..faces]
                .iter()
                .map(|plane| product(plane.normal, &point.numerators) <= &plane.offset * &point.denominator)
                .collect();
            let held = groups.iter().filter(|(faces, _)| faces.iter().all(|&face| is_inside[face]));
            best.offer(node.base + held.map(|(_, weight)| weight).sum::<i128>(), || point.into());
        }
        node.bound = 0;
    }
}

/// The points whose product with `normal` is `offset`. Those with less are inside.
#[derive(PartialEq)]
struct Plane<const D: usize> {
    normal: Normal<D>,
    offset: Dyadic,
}

fn product<const D: usize>(normal: Normal<D>, point: &[Dyadic; D]) -> Dyadic {
    normal.into_iter().zip(point).fold(Dyadic::ZERO, |sum, (sign, part)| match sign {
        0 => sum,
        1 => sum + part,
        _ => sum - part,
    })
}

/// Every way to pick `D` of `count` things.
fn choices<const D: usize>(count: usize) -> impl Iterator<Item = [usize; D]> {
    std::iter::successors(Some(from_fn(|at| at)), move |choice: &[usize; D]| {
        let moved = (0..D).rfind(|&at| choice[at] + D - at < count)?;
        Some(from_fn(|at| if at < moved { choice[at] } else { choice[moved] + 1 + at - moved }))
    })
}

/// Where the planes relate, by Cramer's rule.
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
    let numerator =
        |column| (0..D).map(|row| &planes[row].offset * Dyadic::from(f64::from(cofactor(row, column)))).sum();
    (determinant != 0).then(|| Rational::new(from_fn(numerator), f64::from(determinant).into()))?
}
