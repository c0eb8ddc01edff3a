//! L1 and L∞ balls, exactly.
//!
//! Their faces have a few fixed normals with parts of -1, 0 or 1. Balls that tie share faces, so a
//! stalled cell is crossed by few distinct planes, and the best position is at a vertex of those
//! and the cell's sides. An open ball is a closed one shrunk by less than any gap in the input.

use std::array::from_fn;
use std::cmp::Ordering;

use maxrs_core::{Dyadic, Norm};

use crate::balls::list::{BallList, ROUNDING};
use crate::balls::predicates::{HoldsPosition, Predicates};
use crate::bounds::raster::MIN_SHAPES;
use crate::bounds::units::Units;
use crate::geometry::cell::{Cell, View};
use crate::geometry::position::{ExactPosition, Rational, exact_corners};
use crate::geometry::relation::CellRelation;
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;

const STALLS_BEFORE_EXACT: u32 = 3;
const SLAB_STEPS: usize = 512;
/// Vertices have denominators up to 4, so this many bits below the input's grain lie inside every
/// gap.
const SHRINK_BITS: i32 = 8;

/// The predicates of the L1 and the L∞ norm.
pub(crate) struct PolytopePredicates;

type Normal<const D: usize> = [i8; D];

/// A length is the greatest product with one of these.
fn normals<const D: usize>(norm: Norm) -> impl Iterator<Item = Normal<D>> {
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

fn exact_length_in(norm: Norm, vector: &[Dyadic]) -> Dyadic {
    let magnitudes = vector.iter().cloned().map(Dyadic::abs);
    if norm == Norm::L1 {
        magnitudes.sum()
    } else {
        magnitudes.fold(Dyadic::ZERO, Dyadic::max)
    }
}

fn exact_distance<const D: usize>(norm: Norm, [from, to]: [[f64; D]; 2]) -> Dyadic {
    exact_length_in(
        norm,
        &from_fn::<_, D, _>(|axis| Dyadic::from(from[axis]) - Dyadic::from(to[axis])),
    )
}

impl<const D: usize> Predicates<D> for PolytopePredicates {
    fn is_exact(&self) -> bool {
        true
    }

    fn compare(&self, norm: Norm, from: [f64; D], [a, b]: [[f64; D]; 2]) -> Ordering {
        exact_distance(norm, [from, a]).cmp(&exact_distance(norm, [from, b]))
    }

    fn holds<'a>(&self, balls: &'a BallList<D>, position: &ExactPosition<D>) -> HoldsPosition<'a> {
        let point = position.rational();
        Box::new(move |ball| {
            let distance = exact_length_in(
                balls.norm,
                &point.scaled_offset(&balls.center(ball).map(Dyadic::from)),
            );
            let order = distance
                .cmp(&(exact_distance(balls.norm, balls.radius_ends(ball)) * &point.denominator));
            order.is_lt() || order.is_eq() && balls.is_closed
        })
    }

    fn are_disjoint(&self, balls: &BallList<D>, a: u32, b: u32) -> bool {
        let reach = exact_distance(balls.norm, balls.radius_ends(a))
            + exact_distance(balls.norm, balls.radius_ends(b));
        exact_distance(balls.norm, [balls.center(a), balls.center(b)]) >= reach
    }

    fn relate_closely(
        &self,
        balls: &BallList<D>,
        ball: u32,
        view: &View<D>,
    ) -> Option<CellRelation> {
        let offset: [_; D] = from_fn(|axis| {
            Dyadic::from(view.middle[axis]) - Dyadic::from(balls.center(ball)[axis])
        });
        let signed_distance = (exact_length_in(balls.norm, &offset)
            - exact_distance(balls.norm, balls.radius_ends(ball)))
        .rounded();
        let swing = balls.norm.measure(view.half) * (1.0 + ROUNDING) + 1e-300;
        Some(CellRelation {
            touches: signed_distance <= swing,
            covers: signed_distance < -swing,
            holds_probe: signed_distance < 0.0,
        })
    }

    /// Each ball lies in a slab across each normal, so no position is deeper than the slabs of one
    /// normal are. That settles the sheets of near-ties that parallel faces make.
    fn bound(&self, balls: &BallList<D>, weights: &[i128], node: &mut Node<Cell<D>>) {
        if node.crossing.len() < MIN_SHAPES {
            return;
        }
        let view = node.cell.view();
        let units = Units::for_node(node, weights);
        for normal in normals::<D>(balls.norm)
            .filter(|normal| normal.iter().find(|&&part| part != 0) == Some(&1))
        {
            let along = |vector: [f64; D]| {
                (0..D)
                    .map(|axis| f64::from(normal[axis]) * vector[axis])
                    .sum::<f64>()
            };
            let half = (0..D)
                .map(|axis| f64::from(normal[axis].abs()) * view.half[axis])
                .sum::<f64>()
                .max(1e-290);
            let per_length = SLAB_STEPS as f64 / (2.0 * half);
            let mut changes = [0; SLAB_STEPS + 1];
            for &ball in &node.crossing {
                let offset = view.offset(&balls.center(ball));
                let radius = balls.radius(ball);
                let units = units.of(weights[ball as usize]);
                let reach = radius
                    + (offset.into_iter().map(f64::abs).sum::<f64>() + radius + half) * ROUNDING;
                let step = |side: f64| {
                    (((along(offset) + side * reach + half) * per_length) as usize)
                        .min(SLAB_STEPS - 1)
                };
                changes[step(-1.0)] += units;
                changes[step(1.0) + 1] -= units;
            }
            let (_, deepest) = changes.iter().fold((0, 0), |(depth, deepest), change| {
                (depth + change, i32::max(deepest, depth + change))
            });
            node.bound = node.bound.min(units.bound(deepest));
        }
    }

    fn settle(
        &self,
        balls: &BallList<D>,
        weights: &[i128],
        node: &mut Node<Cell<D>>,
        is_last: bool,
        best: &mut Incumbent<'_, D>,
    ) {
        if node.stalls < STALLS_BEFORE_EXACT && !is_last {
            return;
        }
        let max_planes = if is_last {
            usize::MAX
        } else {
            D + node.stalls as usize
        };
        let view = node.cell.view();
        let corners = exact_corners(&node.cell);
        let mut planes: Vec<Plane<D>> = Vec::new();
        // Each group is the planes that bound some balls inside the cell, and those balls' weight.
        let mut groups: Vec<(Vec<usize>, i128)> = Vec::new();
        for &ball in &node.crossing {
            let center = balls.center(ball);
            let radius = exact_distance(balls.norm, balls.radius_ends(ball));
            let offset = view.offset(&center);
            let mut faces = Vec::new();
            for normal in normals::<D>(balls.norm) {
                let farthest: f64 = (0..D)
                    .map(|axis| {
                        f64::from(normal[axis].abs()) * view.half[axis]
                            - f64::from(normal[axis]) * offset[axis]
                    })
                    .sum();
                let doubt = (offset
                    .into_iter()
                    .chain(view.half)
                    .map(f64::abs)
                    .sum::<f64>()
                    + balls.radius(ball))
                    * ROUNDING
                    + 1e-289;
                if farthest + doubt >= balls.radius(ball) {
                    let plane = Plane {
                        normal,
                        offset: product(normal, &center.map(Dyadic::from)) + &radius,
                    };
                    faces.push(
                        planes
                            .iter()
                            .position(|known| *known == plane)
                            .unwrap_or_else(|| {
                                planes.push(plane);
                                planes.len() - 1
                            }),
                    );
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
            let grain = planes
                .iter()
                .map(|plane| &plane.offset)
                .chain(corners.iter().flatten())
                .map(Dyadic::grain)
                .min();
            let shrink = Dyadic::ONE.shifted(grain.unwrap_or(0) - SHRINK_BITS);
            planes
                .iter_mut()
                .for_each(|plane| plane.offset = &plane.offset - &shrink);
        }
        let faces = planes.len();
        for corner in &corners {
            planes.extend((0..D).map(|axis| Plane {
                normal: from_fn(|other| i8::from(other == axis)),
                offset: corner[axis].clone(),
            }));
        }
        for choice in choices::<D>(planes.len()) {
            if !best.may_lose_to(node.bound) || is_last && best.should_stop() {
                break;
            }
            let Some(point) =
                vertex(choice.map(|plane| &planes[plane])).filter(|point| point.is_in(&corners))
            else {
                continue;
            };
            let is_inside: Vec<_> = planes[..faces]
                .iter()
                .map(|plane| {
                    product(plane.normal, &point.numerators) <= &plane.offset * &point.denominator
                })
                .collect();
            let held = groups
                .iter()
                .filter(|(faces, _)| faces.iter().all(|&face| is_inside[face]));
            best.offer(
                node.base + held.map(|(_, weight)| weight).sum::<i128>(),
                || point.into(),
            );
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
