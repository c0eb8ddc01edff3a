//! Balls of any radii under a norm: circles, spheres, diamonds, cubes and their Lp kin.
//!
//! Floats settle the clear cases for every norm. What they cannot tell goes to the norm, which
//! answers exactly ([`Disc`], [`Polytope`]) or within the certified slack ([`Smooth`]).

mod disc;
mod half_plane;
mod norm;
mod pencil;
mod polytope;
mod window;
mod smooth;

use std::array::from_fn;
use std::sync::Arc;

use maxrs_core::{Boundary, Bounds, DoubleDouble};

pub use disc::Disc;
pub use norm::Norm;
pub use polytope::{Cube, Diamond, Polytope};
pub use window::BallWindow;
pub use smooth::Smooth;

use self::norm::slope;
use crate::certified::Slack;
use crate::{Cell, RegionSet, Incumbent, CellRelation, Node, Select, ExactPosition, View};

/// More than the relative error of a measure computed in floats.
const ROUNDING: f64 = 32.0 * f64::EPSILON;

/// Beyond this order, the rounding of a gradient is too large to rely on.
const MAX_TANGENT_ORDER: f64 = 64.0;

/// The exact radii of some balls.
#[derive(Clone, Debug)]
enum Radii<const D: usize> {
    /// One for all.
    Equal(f64),
    /// Each ball passes through one of these points, given by its number.
    Through(Arc<[[f64; D]]>, Vec<u32>),
}

#[derive(Clone, Copy, Debug)]
struct Ball<const D: usize> {
    center: [f64; D],
    /// One over the radius, or [`Ball::TINY`].
    per_radius: f64,
}

impl<const D: usize> Ball<D> {
    /// Stands for every radius so small that rounding is no longer relative, zero included. The
    /// float test takes such a ball to be this large, and never to cover anything.
    const TINY: f64 = 1e290;

    fn new(center: [f64; D], radius: f64) -> Self {
        Self { center, per_radius: (1.0 / radius).min(Self::TINY) }
    }
}

/// Numbered balls.
#[derive(Clone, Debug)]
pub struct Balls<N, const D: usize> {
    norm: N,
    balls: Vec<Ball<D>>,
    radii: Radii<D>,
    is_closed: bool,
    /// In the norm's measure.
    slack: Slack,
}

impl<N: Norm<D>, const D: usize> Balls<N, D> {
    /// Balls of one radius.
    pub(crate) fn equal(norm: N, centers: Vec<[f64; D]>, radius: f64, boundary: Boundary) -> Self {
        Self::new(
            norm,
            centers.into_iter().map(|center| Ball::new(center, radius)).collect(),
            Radii::Equal(radius),
            boundary,
        )
    }

    /// About `count` balls, each from its centre and the number of a point that it passes through.
    pub fn through_points(
        norm: N,
        points: Arc<[[f64; D]]>,
        balls: impl Iterator<Item = ([f64; D], u32)>,
        count: usize,
        boundary: Boundary,
    ) -> Self {
        let (mut sized, mut through) = (Vec::with_capacity(count), Vec::with_capacity(count));
        balls.for_each(|(center, point)| {
            sized.push(Ball::new(center, norm.length(from_fn(|axis| center[axis] - points[point as usize][axis]))));
            through.push(point);
        });
        Self::new(norm, sized, Radii::Through(points, through), boundary)
    }

    fn new(norm: N, balls: Vec<Ball<D>>, radii: Radii<D>, boundary: Boundary) -> Self {
        let slack = if N::IS_EXACT {
            Slack { bounded: 1.0 + ROUNDING, counted: 1.0 - ROUNDING, reported: 1.0 - ROUNDING }
        } else {
            Slack::new(boundary).map(|size| norm.measure(from_fn(|axis| if axis == 0 { size } else { 0.0 })))
        };
        Self { norm, balls, radii, is_closed: boundary == Boundary::Closed, slack }
    }

    /// The norm.
    pub fn norm(&self) -> N {
        self.norm
    }

    /// A ball's centre.
    pub fn center(&self, ball: u32) -> [f64; D] {
        self.balls[ball as usize].center
    }

    /// Whether a ball's radius is exactly zero.
    pub fn is_point(&self, ball: u32) -> bool {
        self.through(ball) == Some(self.center(ball))
    }

    /// The point that a ball passes through, if that is how its radius was given.
    pub fn through(&self, ball: u32) -> Option<[f64; D]> {
        match &self.radii {
            Radii::Equal(_) => None,
            Radii::Through(points, through) => Some(points[through[ball as usize] as usize]),
        }
    }

    /// Two exact points whose distance is a ball's radius.
    pub fn radius_ends(&self, ball: u32) -> [[f64; D]; 2] {
        match &self.radii {
            Radii::Equal(radius) => [[0.0; D], from_fn(|axis| if axis == 0 { *radius } else { 0.0 })],
            Radii::Through(points, through) => [self.center(ball), points[through[ball as usize] as usize]],
        }
    }

    /// One of each group of identical balls, with the group's weight.
    fn distinct(&self, balls: &[u32], weights: &[i128]) -> Vec<(u32, i128)> {
        let key = |ball: u32| (self.center(ball).map(f64::to_bits), self.radius_ends(ball)[1].map(f64::to_bits));
        let mut sorted = balls.to_vec();
        sorted.sort_by_key(|&ball| key(ball));
        sorted
            .chunk_by(|&a, &b| key(a) == key(b))
            .map(|group| (group[0], group.iter().map(|&ball| weights[ball as usize]).sum()))
            .collect()
    }

    #[inline(always)]
    fn relate_roughly(&self, ball: u32, view: &View<D>) -> CellRelation {
        let Ball { center, per_radius } = &self.balls[ball as usize];
        let offset = view.offset(center).map(f64::abs);
        let positive = |value: f64| if value > 0.0 { value } else { 0.0 };
        // The offset's error is relative to itself, which may be far more than the radius.
        let near = self.norm.measure(from_fn(|axis| {
            positive(offset[axis] * (1.0 - 4.0 * f64::EPSILON) - view.half[axis]) * per_radius
        }));
        let far = self.norm.measure(from_fn(|axis| (offset[axis] + view.half[axis]) * per_radius));
        let relation = self.slack.relation(near, far, self.norm.measure(offset.map(|part| part * per_radius)));
        let is_sized = *per_radius < Ball::<D>::TINY;
        CellRelation {
            touches: relation.touches,
            covers: relation.covers & is_sized,
            holds_probe: relation.holds_probe & is_sized,
        }
    }
}

impl<N: Norm<D>, const D: usize> RegionSet<D> for Balls<N, D> {
    #[inline(always)]
    fn relation(&self, view: View<D>) -> impl Fn(u32) -> CellRelation {
        // Floats place a ball to about 1e-14 of its radius.
        let close_below = 1e-12 / view.half.into_iter().fold(0.0, f64::max);
        #[inline(always)]
        move |ball| {
            let rough = self.relate_roughly(ball, &view);
            if N::IS_EXACT && self.balls[ball as usize].per_radius < close_below && rough.touches && !rough.covers {
                return N::relate_closely(self, ball, &view).unwrap_or(rough);
            }
            rough
        }
    }

    fn holds(&self, position: &ExactPosition<D>) -> impl Fn(u32) -> bool {
        let (view, decide) = (position.view(), N::holds(self, position));
        move |ball| {
            let rough = self.relate_roughly(ball, &view);
            if rough.covers { true } else { (rough.touches || !N::IS_EXACT) && decide(ball) }
        }
    }

    fn signed_distance(&self, ball: u32, position: [DoubleDouble; D]) -> (f64, [f64; D]) {
        let offset = View { middle: position, half: [0.0; D] }.offset(&self.center(ball));
        let length = self.norm.length(offset);
        let slope =
            |part: f64| if length == 0.0 { 0.0 } else { -slope(part.abs() / length, self.norm.order()).copysign(part) };
        (length - self.radius(ball), offset.map(slope))
    }

    /// It is rounded, and never below 1e-290.
    fn radius(&self, ball: u32) -> f64 {
        1.0 / self.balls[ball as usize].per_radius
    }

    fn variation(&self, ball: u32, view: &View<D>) -> [f64; D] {
        let (offset, per_radius) = (view.offset(&self.center(ball)), self.balls[ball as usize].per_radius);
        from_fn(|axis| {
            view.half[axis]
                * slope(
                    ((offset[axis].abs() + view.half[axis]) * per_radius * (1.0 + 1e-9)).min(1.0),
                    self.norm.order(),
                )
        })
    }

    #[inline(always)]
    fn tangents(&self, view: View<D>, sample: u32) -> Option<impl Fn(u32) -> (f64, [f64; D])> {
        let size = view.half.into_iter().fold(0.0, f64::max) * self.balls[sample as usize].per_radius;
        let (order, bounded) = (self.norm.order(), self.norm.length_of(self.slack.bounded));
        (1e-11..0.5).contains(&size).then_some(
            #[inline(always)]
            move |ball: u32| {
                let Ball { center, per_radius } = &self.balls[ball as usize];
                let offset = view.offset(center).map(|part| part * per_radius);
                if order > MAX_TANGENT_ORDER {
                    // A face of the cube around the ball serves as well.
                    let face =
                        (0..D).fold(0, |most, axis| if offset[axis].abs() > offset[most].abs() { axis } else { most });
                    let slopes = from_fn(|axis| {
                        if axis == face { -(view.half[axis] * per_radius).copysign(offset[axis]) } else { 0.0 }
                    });
                    return if offset[face].abs() < 1e9 {
                        (offset[face].abs() * (1.0 - 1e-13) - bounded, slopes)
                    } else {
                        (0.0, [0.0; D])
                    };
                }
                let length = self.norm.length_of(self.norm.measure(offset.map(f64::abs)));
                // A norm is at least its product with any gradient that it has.
                let per_length = 1.0 / length;
                let slopes = from_fn(|axis| {
                    -slope(offset[axis].abs() * per_length, order).copysign(offset[axis]) * view.half[axis] * per_radius
                });
                if (1e-3..1e9).contains(&length) { (length * (1.0 - 1e-13) - bounded, slopes) } else { (0.0, [0.0; D]) }
            },
        )
    }

    fn are_disjoint(&self, a: u32, b: u32) -> bool {
        let (from, to) = (self.center(a), self.center(b));
        let per_reach = 1.0 / (self.radius(a) + self.radius(b));
        let apart = self.norm.measure(from_fn(|axis| (from[axis] - to[axis]).abs() * per_reach));
        let is_doubtful = apart >= self.slack.counted || self.radius(a).min(self.radius(b)) < 1e-270;
        apart > self.slack.bounded || N::IS_EXACT && !self.is_closed && is_doubtful && N::are_disjoint(self, a, b)
    }

    fn settle(&self, weights: &[i128], node: &mut Node<Cell<D>>, is_last: bool, best: &mut Incumbent<'_, D>) {
        N::settle(self, weights, node, is_last, best);
    }

    fn bound(&self, weights: &[i128], node: &mut Node<Cell<D>>, best: &mut Incumbent<'_, D>) {
        N::bound(self, weights, node);
        self.bound_by_half_plane(weights, node, best);
    }

    fn hull(&self, balls: &[u32], _: &View<D>) -> Option<Cell<D>> {
        let around = |&ball: &u32| (Bounds { min: self.center(ball), max: self.center(ball) }, self.radius(ball));
        let (centers, radius) = balls.iter().map(around).reduce(|a, b| (a.0.union(b.0), a.1.max(b.1)))?;
        Some(Cell::around(&centers, radius))
    }
}

impl<N: Norm<D>, const D: usize> Select for Balls<N, D> {
    fn select(&self, balls: &[u32]) -> Self {
        let radii = match &self.radii {
            Radii::Equal(radius) => Radii::Equal(*radius),
            Radii::Through(points, through) => {
                Radii::Through(points.clone(), balls.iter().map(|&ball| through[ball as usize]).collect())
            }
        };
        Self { balls: balls.iter().map(|&ball| self.balls[ball as usize]).collect(), radii, ..*self }
    }
}
