//! The centres and radii of balls, and what floats can tell about them.

use std::array::from_fn;
use std::sync::Arc;

use maxrs_core::{Boundary, Norm, resized, sort};
use maxrs_quadrant::{CellRelation, SHORTENING, Slack, View};

/// More than the relative error of an L1, L2 or L∞ measure that is computed in floats.
///
/// `per_radius` is within 6u: 5u from `Norm::length` of rounded differences, and a division. An
/// offset plus a half width is within 3u, and so its product with `per_radius` within 10u. The sum
/// of two squares is then within `2 · 10u + 2u = 22u < 64u`, and the other measures within 12u.
pub(crate) const ROUNDING: f64 = 32.0 * f64::EPSILON;

/// The highest order whose gradients are used. A gradient is a power `p - 1`, which multiplies
/// the error of its base by as much, and the margins for gradients are derived for `p ≤ 64`.
pub const MAX_TANGENT_ORDER: f64 = 64.0;

/// The exact radii of some balls.
#[derive(Clone, Debug)]
pub(crate) enum Radii<const D: usize> {
    /// One for all.
    Equal(f64),
    /// For each, the sum of two lengths.
    Each(Vec<[f64; 2]>),
    /// Each ball passes through one of these points, given by its number.
    Through(Arc<[[f64; D]]>, Vec<u32>),
}

/// What the float tests need of a ball.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ball<const D: usize> {
    pub(crate) center: [f64; D],
    /// One over the radius, or [`Ball::TINY`].
    pub(crate) per_radius: f64,
}

impl<const D: usize> Ball<D> {
    /// The `per_radius` of a ball whose radius is zero, or so small that rounding is no longer
    /// relative. The float test takes such a ball to be this large, and never to cover anything.
    ///
    /// Underflow cannot matter to a larger ball: `2^-1075 · TINY = 2.5e-34`, far below u.
    const TINY: f64 = 1e290;

    /// Whether the radius is at most `1 / TINY`. The only valid radius that small is zero.
    #[inline(always)]
    pub(crate) fn is_tiny(&self) -> bool {
        self.per_radius >= Self::TINY
    }

    /// How it lies to a cell, as far as floats tell. The slack is in the norm's measure.
    #[inline(always)]
    pub(crate) fn relation(&self, norm: Norm, slack: Slack, view: &View<D>) -> CellRelation {
        let Ball { center, per_radius } = self;
        let offset = view.offset(center).map(f64::abs);
        let positive = |value: f64| if value > 0.0 { value } else { 0.0 };
        // Each norm grows with every magnitude, so the axes can be taken one by one.
        let near = norm.measure::<D>(from_fn(|axis| {
            positive(offset[axis] * SHORTENING - view.half[axis]) * per_radius
        }));
        let far = norm.measure::<D>(from_fn(|axis| {
            (offset[axis] + view.half[axis]) * per_radius
        }));
        let probe = norm.measure(offset.map(|part| part * per_radius));
        let relation = slack.relation(near, far, probe);
        let is_sized = *per_radius < Ball::<D>::TINY;
        CellRelation {
            touches: relation.touches,
            covers: relation.covers & is_sized,
            holds_probe: relation.holds_probe & is_sized,
        }
    }

    fn new(center: [f64; D], radius: f64) -> Self {
        debug_assert!(radius >= 0.0);
        Self {
            center,
            per_radius: (1.0 / radius).min(Self::TINY),
        }
    }
}

/// Numbered balls of one norm.
#[derive(Clone, Debug)]
pub struct BallList<const D: usize> {
    pub(crate) norm: Norm,
    pub(crate) balls: Vec<Ball<D>>,
    pub(crate) radii: Radii<D>,
    /// One over the greatest radius.
    pub(crate) least_per_radius: f64,
    pub(crate) is_closed: bool,
    /// In the norm's measure.
    pub(crate) slack: Slack,
}

impl<const D: usize> BallList<D> {
    /// Balls of one radius.
    pub(crate) fn equal(
        norm: Norm,
        centers: Vec<[f64; D]>,
        radius: f64,
        boundary: Boundary,
    ) -> Self {
        Self::new(
            norm,
            centers
                .into_iter()
                .map(|center| Ball::new(center, radius))
                .collect(),
            Radii::Equal(radius),
            boundary,
        )
    }

    /// Balls from their centres and valid radii.
    pub fn with_radii(
        norm: Norm,
        centers: &[[f64; D]],
        radii: Vec<f64>,
        boundary: Boundary,
    ) -> Self {
        Self::with_sums(
            norm,
            centers,
            radii.into_iter().map(|radius| [radius, 0.0]).collect(),
            boundary,
        )
    }

    /// Balls whose radii are each exactly the sum of two lengths.
    pub fn with_sums(
        norm: Norm,
        centers: &[[f64; D]],
        radii: Vec<[f64; 2]>,
        boundary: Boundary,
    ) -> Self {
        debug_assert_eq!(centers.len(), radii.len());
        let balls = centers
            .iter()
            .zip(&radii)
            .map(|(&center, parts)| Ball::new(center, parts[0] + parts[1]));
        Self::new(norm, balls.collect(), Radii::Each(radii), boundary)
    }

    /// About `count` balls, each from its centre and the number of a point that it passes through.
    pub fn through_points(
        norm: Norm,
        points: Arc<[[f64; D]]>,
        balls: impl Iterator<Item = ([f64; D], u32)>,
        count: usize,
        boundary: Boundary,
    ) -> Self {
        let mut sized = Vec::with_capacity(count);
        let mut through = Vec::with_capacity(count);
        balls.for_each(|(center, point)| {
            sized.push(Ball::new(
                center,
                norm.length::<D>(from_fn(|axis| center[axis] - points[point as usize][axis])),
            ));
            through.push(point);
        });
        Self::new(norm, sized, Radii::Through(points, through), boundary)
    }

    fn new(norm: Norm, balls: Vec<Ball<D>>, radii: Radii<D>, boundary: Boundary) -> Self {
        let slack = Slack::new(boundary).map(|size| norm.measure([size]));
        Self {
            norm,
            least_per_radius: least_per_radius(&balls),
            balls,
            radii,
            is_closed: boundary == Boundary::Closed,
            slack,
        }
    }

    /// The norm.
    pub fn norm(&self) -> Norm {
        self.norm
    }

    /// A ball's centre.
    pub fn center(&self, ball: u32) -> [f64; D] {
        self.balls[ball as usize].center
    }

    /// A ball's radius. It is rounded, and never below that of a tiny ball.
    pub fn radius(&self, ball: u32) -> f64 {
        1.0 / self.balls[ball as usize].per_radius
    }

    /// A copy of these balls, numbered anew in this order.
    pub(crate) fn select(&self, balls: &[u32]) -> Self {
        fn pick<T: Copy>(all: &[T], balls: &[u32]) -> Vec<T> {
            balls.iter().map(|&ball| all[ball as usize]).collect()
        }
        let radii = match &self.radii {
            Radii::Equal(radius) => Radii::Equal(*radius),
            Radii::Each(radii) => Radii::Each(pick(radii, balls)),
            Radii::Through(points, through) => Radii::Through(points.clone(), pick(through, balls)),
        };
        let balls = pick(&self.balls, balls);
        Self {
            least_per_radius: least_per_radius(&balls),
            balls,
            radii,
            ..*self
        }
    }

    /// See [`Ball::is_tiny`].
    pub(crate) fn is_tiny(&self, ball: u32) -> bool {
        self.balls[ball as usize].is_tiny()
    }

    /// Whether a ball's radius is exactly zero.
    pub fn is_point(&self, ball: u32) -> bool {
        self.through(ball) == Some(self.center(ball))
    }

    /// The point that a ball passes through, if that is how its radius was given.
    pub fn through(&self, ball: u32) -> Option<[f64; D]> {
        match &self.radii {
            Radii::Equal(_) | Radii::Each(_) => None,
            Radii::Through(points, through) => Some(points[through[ball as usize] as usize]),
        }
    }

    /// Two exact points whose distance is a ball's radius.
    pub fn radius_ends(&self, ball: u32) -> [[f64; D]; 2] {
        match &self.radii {
            Radii::Equal(radius) => [[0.0; D], resized([*radius], 0.0)],
            Radii::Each(radii) => {
                let [first, second] = radii[ball as usize];
                [0.0 - second, first].map(|end| resized([end], 0.0))
            }
            Radii::Through(points, through) => {
                [self.center(ball), points[through[ball as usize] as usize]]
            }
        }
    }

    /// One of each group of identical balls, with the group's weight.
    pub(crate) fn distinct(&self, balls: &[u32], weights: &[i128]) -> Vec<(u32, i128)> {
        let key = |ball: u32| {
            (
                self.center(ball).map(f64::to_bits),
                self.radius_ends(ball).map(|end| end.map(f64::to_bits)),
            )
        };
        let mut sorted = balls.to_vec();
        sort::by(&mut sorted, |&a, &b| key(a).cmp(&key(b)));
        sorted
            .chunk_by(|&a, &b| key(a) == key(b))
            .map(|group| {
                (
                    group[0],
                    group.iter().map(|&ball| weights[ball as usize]).sum(),
                )
            })
            .collect()
    }

    /// How a ball lies to a cell, as far as floats tell.
    #[inline]
    pub(crate) fn relation(&self, ball: u32, view: &View<D>) -> CellRelation {
        self.balls[ball as usize].relation(self.norm, self.slack, view)
    }
}

fn least_per_radius<const D: usize>(balls: &[Ball<D>]) -> f64 {
    balls.iter().fold(f64::INFINITY, |least, ball| {
        if ball.per_radius < least {
            ball.per_radius
        } else {
            least
        }
    })
}
