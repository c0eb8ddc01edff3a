//! Euclidean discs in the plane, exactly.
//!
//! The power of a point to a disc, its squared distance from the centre less the squared radius, is
//! negative inside. Discs share a point of a cell exactly when their greatest power is low enough
//! where it is least, and that place is rational: on none, one or two of the lines on which two
//! powers agree or the cell ends. So the exact step needs no square roots, and open discs need no
//! case of their own.

use std::array::from_fn;
use std::cmp::Ordering;

use maxrs_core::{DoubleDouble, Dyadic, Norm};

use crate::balls::half_plane::{Vector, heaviest_direction};
use crate::balls::list::BallList;
use crate::balls::predicates::{HoldsPosition, Predicates};
use crate::geometry::cell::{Cell, View};
use crate::geometry::position::{ExactPosition, Rational, exact_corners};
use crate::geometry::relation::CellRelation;
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;

/// Splitting resolves a near-tie within a few stalls, at less cost than exact arithmetic.
const STALLS_BEFORE_EXACT: u32 = 4;
/// Among this many discs, all candidate points are tried.
const FEW: usize = 3;

/// The predicates of the Euclidean norm in the plane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DiscPredicates;

type Discs = BallList<2>;

impl Predicates<2> for DiscPredicates {
    fn is_exact(&self) -> bool {
        true
    }

    fn compare(&self, _: Norm, from: [f64; 2], points: [[f64; 2]; 2]) -> Ordering {
        let [a, b] = points.map(|point| {
            square(&difference(
                &from.map(Dyadic::from),
                &point.map(Dyadic::from),
            ))
        });
        a.cmp(&b)
    }

    fn holds<'a>(&self, discs: &'a Discs, position: &ExactPosition<2>) -> HoldsPosition<'a> {
        let point = position.rational();
        Box::new(move |disc| ExactDisc::new(discs, disc, 0).holds(&point, discs.is_closed))
    }

    fn are_disjoint(&self, discs: &Discs, a: u32, b: u32) -> bool {
        let [a, b] = [a, b].map(|disc| ExactDisc::new(discs, disc, 0));
        // d ≥ r + s exactly if d² - r² - s² ≥ 2rs. Squaring that once more removes the roots.
        let squared_distance = square(&difference(&a.center, &b.center));
        let surplus = squared_distance - &a.squared_radius - &b.squared_radius;
        surplus.sign().is_ge()
            && &surplus * &surplus >= (a.squared_radius * b.squared_radius).shifted(2)
    }

    fn relate_closely(&self, discs: &Discs, disc: u32, view: &View<2>) -> Option<CellRelation> {
        let [from, to] = discs.radius_ends(disc);
        let per_radius = discs.balls[disc as usize].per_radius;
        // The power of the middle in squared radii: to about 100 bits, and exactly if that is too
        // few.
        let distance = fine_square(discs.center(disc), view.middle);
        let mut power =
            distance.minus(fine_square(from, to.map(DoubleDouble::from))) * per_radius * per_radius;
        if power.abs() < 1e-24 || per_radius > 1e130 {
            let exact = ExactDisc::new(discs, disc, 0);
            power = exact
                .power(&Rational::whole(view.middle.map(Dyadic::from)))
                .ratio(&exact.squared_radius);
        }
        let offset = view.offset(&discs.center(disc));
        let half = view.half.map(|half| half * per_radius);
        let swing: f64 = (0..2)
            .map(|axis| (2.0 * offset[axis].abs() * per_radius + half[axis]) * half[axis])
            .sum();
        let swing = swing * (1.0 + 1e-5) + 1e-300;
        power.is_finite().then_some(CellRelation {
            touches: power <= swing,
            covers: power < -swing,
            holds_probe: power < 0.0,
        })
    }

    fn settle(
        &self,
        discs: &Discs,
        weights: &[i128],
        node: &mut Node<Cell<2>>,
        is_last: bool,
        best: &mut Incumbent<'_, 2>,
    ) {
        if node.stalls < STALLS_BEFORE_EXACT + node.crossing.len().max(1).ilog2() / 3 && !is_last {
            return;
        }
        let view = node.cell.view();
        // Many discs stall for a tie only once the cell is small beside them, or beside the
        // largest.
        let largest = node
            .crossing
            .iter()
            .map(|&disc| discs.radius(disc))
            .fold(0.0, f64::max);
        let distinct = discs.distinct(&node.crossing, weights);
        let is_few = distinct.len() <= FEW + node.stalls as usize / 8;
        if !is_few && !is_last && view.half[0].max(view.half[1]) > largest / 16.0 {
            return;
        }
        let step = ExactStep {
            discs: distinct
                .iter()
                .map(|&(disc, weight)| ExactDisc::new(discs, disc, weight))
                .collect(),
            corners: exact_corners(&node.cell),
            is_closed: discs.is_closed,
            base: node.base,
        };
        let sites = distinct
            .iter()
            .take(2)
            .filter_map(|&(disc, _)| discs.through(disc));
        if !is_few && let Some(point) = step.common_point(sites) {
            node.bound = node.bound.min(step.around_common_point(&point, best));
        }
        if (is_few || is_last) && best.may_lose_to(node.bound) {
            step.try_all_candidates(best);
            node.bound = 0;
        }
    }
}

struct ExactDisc {
    center: Vector,
    squared_radius: Dyadic,
    weight: i128,
}

impl ExactDisc {
    fn new(discs: &Discs, disc: u32, weight: i128) -> Self {
        let [from, to] = discs.radius_ends(disc).map(|end| end.map(Dyadic::from));
        Self {
            center: discs.center(disc).map(Dyadic::from),
            squared_radius: square(&difference(&from, &to)),
            weight,
        }
    }

    /// The point's power, times its denominator squared.
    fn power(&self, point: &Rational<2>) -> Dyadic {
        square(&point.scaled_offset(&self.center))
            - &self.squared_radius * &point.denominator * &point.denominator
    }

    fn holds(&self, point: &Rational<2>, is_closed: bool) -> bool {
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

    /// The point moved towards the line by `2^doublings` times its distance.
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
struct ExactStep {
    discs: Vec<ExactDisc>,
    corners: [Vector; 2],
    is_closed: bool,
    base: i128,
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

    fn try_all_candidates(&self, best: &mut Incumbent<'_, 2>) {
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
                for point in earlier
                    .iter()
                    .map(|other| line.crossing(other))
                    .chain([line.approach(&disc.center, 0)])
                    .flatten()
                {
                    self.try_point(point, best);
                }
            }
        }
    }

    /// A point that all the circles pass through, in the cell if there is a choice.
    fn common_point(&self, sites: impl Iterator<Item = [f64; 2]>) -> Option<Rational<2>> {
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

    /// A bound for the cell, which is reached if the common point is in it. Any other point lies
    /// only in discs whose centres are in one open half-plane, as seen from the common one.
    fn around_common_point(&self, point: &Rational<2>, best: &mut Incumbent<'_, 2>) -> i128 {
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
            // A short enough step reaches the bound. How short depends on the last bits of the
            // input.
            let steps = (4..16).map(|doublings| {
                direction
                    .clone()
                    .map(|part| part.shifted(-(1 << doublings)))
            });
            for step in steps {
                let numerators = from_fn(|axis| &point.numerators[axis] + &step[axis]);
                if !best.may_lose_to(bound)
                    || self.try_point(
                        Rational {
                            numerators,
                            denominator: point.denominator.clone(),
                        },
                        best,
                    ) == Some(bound)
                {
                    break;
                }
            }
        }
        bound
    }
}

/// The squared distance between two points, to about 100 bits.
fn fine_square(from: [f64; 2], to: [DoubleDouble; 2]) -> DoubleDouble {
    (0..2).map(|axis| to[axis].plus(-from[axis])).fold(
        DoubleDouble::from(0.0),
        |sum, DoubleDouble { rounded, residual }| {
            let square = rounded * rounded;
            sum.plus(square)
                .plus(rounded.mul_add(rounded, -square) + 2.0 * rounded * residual)
        },
    )
}

fn difference(a: &Vector, b: &Vector) -> Vector {
    from_fn(|axis| &a[axis] - &b[axis])
}

fn dot(a: &Vector, b: &Vector) -> Dyadic {
    &a[0] * &b[0] + &a[1] * &b[1]
}

fn square(vector: &Vector) -> Dyadic {
    dot(vector, vector)
}
