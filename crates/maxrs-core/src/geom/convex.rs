//! Convex shapes of the caller's own, and what the engines work out about one.

use std::sync::Arc;

use crate::error::{Error, invalid_option};
use crate::geom::rect::Rect;
use crate::geom::spheroid::dot;
use crate::ranges::{MAX_COORDINATE, MIN_LENGTH};

/// How much farther from its origin a shape may reach than it is deep. An offset errs by a few `ε`
/// of the first, and the certified slack is 1e-10 of the second.
const MAX_SLENDERNESS: f64 = 2e4;

/// So many cuts through the middle of what is left look for the deepest point. Any point inside is
/// sound, and a deeper one only allows a more slender shape.
const DEPTH_CUTS: usize = 48;

/// A convex shape in the plane, around its own origin. That origin is the centre that a query
/// reports and turns the shape about, and may lie anywhere.
///
/// ```
/// # use maxrs_core::{ConvexShape, Rect};
/// /// The upper half of a disc.
/// struct Dome(f64);
///
/// impl ConvexShape for Dome {
///     fn signed_distance(&self, [x, y]: [f64; 2]) -> (f64, [f64; 2]) {
///         let length = x.hypot(y).max(f64::MIN_POSITIVE);
///         let [arc, floor] = [(length - self.0, [x / length, y / length]), (-y, [0.0, -1.0])];
///         if arc.0 > floor.0 { arc } else { floor }
///     }
///
///     fn extent(&self) -> Rect {
///         Rect::new([-self.0, 0.0], [self.0, self.0])
///     }
/// }
/// ```
///
/// # Laws
///
/// 1. The value is at most zero exactly in the shape, and below zero somewhere.
/// 2. The gradient is no longer than 1.
/// 3. The function is convex: it is nowhere below the tangent that a value and its gradient give.
/// 4. The extent holds the shape.
/// 5. If [`symmetry`](Self::symmetry) is `n`, a turn by `1 / n` of a circle changes no value.
///
/// The true signed distance of a convex shape keeps the first three, and so does the greatest of
/// several that do, which describes their intersection. A shape that breaks a law may get a
/// placement that is not the best. `maxrs::laws::check_shape` tests them.
pub trait ConvexShape: Send + Sync + 'static {
    /// How far a point lies outside the shape, or a lower bound on that, and its gradient.
    fn signed_distance(&self, point: [f64; 2]) -> (f64, [f64; 2]);

    /// A box that holds the shape.
    fn extent(&self) -> Rect;

    /// How often the shape looks the same in a full turn about its origin. A search turns it only
    /// so far.
    fn symmetry(&self) -> u32 {
        1
    }
}

/// A shape that is asked about many points in one call, so that the loop inlines its code.
pub trait BatchedShape: ConvexShape {
    /// The value and the gradient for each point.
    fn signed_distances(&self, points: &[[f64; 2]], results: &mut [(f64, [f64; 2])]);
}

impl<S: ConvexShape> BatchedShape for S {
    fn signed_distances(&self, points: &[[f64; 2]], results: &mut [(f64, [f64; 2])]) {
        results
            .iter_mut()
            .zip(points)
            .for_each(|(result, &point)| *result = self.signed_distance(point));
    }
}

/// A shape with valid sizes.
#[derive(Clone)]
pub struct MeasuredShape {
    /// The shape.
    pub shape: Arc<dyn BatchedShape>,
    /// A point deep inside, and the magnitude of the value there. By convexity, the points whose
    /// value is at most a share of that lie in the shape enlarged by that share about this point.
    pub middle: [f64; 2],
    /// That magnitude.
    pub depth: f64,
    /// A convex polygon that holds the shape closely, but for rounding.
    pub hull: Vec<[f64; 2]>,
    /// How far that reaches from the origin.
    pub radius: f64,
}

/// The part of a convex polygon where a linear function is not positive.
fn cut(polygon: &[[f64; 2]], (value, gradient): (f64, [f64; 2]), at: [f64; 2]) -> Vec<[f64; 2]> {
    let height = |corner: [f64; 2]| value + dot(gradient, [corner[0] - at[0], corner[1] - at[1]]);
    let mut kept = Vec::new();
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let [before, after] = [from, to].map(height);
        kept.extend((before <= 0.0).then_some(from));
        if before.min(after) < 0.0 && before.max(after) > 0.0 {
            kept.push(
                [0, 1]
                    .map(|axis| from[axis] + (to[axis] - from[axis]) * (before / (before - after))),
            );
        }
    }
    kept
}

fn corners_of(extent: Rect) -> Vec<[f64; 2]> {
    let [min, max] = [extent.min(), extent.max()];
    vec![min, [max[0], min[1]], max, [min[0], max[1]]]
}

/// An anticlockwise polygon of tangents around a shape. No corner has a value above `excess`.
pub fn tangent_polygon(shape: &dyn ConvexShape, excess: f64) -> Vec<[f64; 2]> {
    /// A curve needs one pass for each doubling of the corners.
    const MAX_PASSES: usize = 14;
    let mut polygon = corners_of(shape.extent());
    for _ in 0..MAX_PASSES {
        let outside = polygon
            .iter()
            .map(|&corner| (shape.signed_distance(corner), corner));
        let outside: Vec<_> = outside.filter(|(tangent, _)| tangent.0 > excess).collect();
        if outside.is_empty() {
            break;
        }
        polygon = outside
            .into_iter()
            .fold(polygon, |polygon, (tangent, at)| cut(&polygon, tangent, at));
    }
    polygon
}

impl MeasuredShape {
    /// Checks the shape's sizes.
    pub fn new(shape: Arc<dyn BatchedShape>) -> Result<Self, Error> {
        let mut rest = corners_of(shape.extent());
        if let Some(&beyond) = rest
            .as_flattened()
            .iter()
            .find(|at| !(0.0..=MAX_COORDINATE).contains(&at.abs()))
        {
            return Err(invalid_option(
                "extent of the shape",
                beyond,
                "finite and within ±1e150",
            ));
        }
        let mut middle = [0.0; 2];
        let mut depth = 0.0;
        for _ in 0..DEPTH_CUTS {
            let mean = [0, 1].map(|axis| rest.iter().map(|at| at[axis] / rest.len() as f64).sum());
            let (value, gradient) = shape.signed_distance(mean);
            if -value > depth {
                (middle, depth) = (mean, -value);
            }
            // Only here can a point be deeper.
            rest = cut(&rest, (value + depth, gradient), mean);
        }
        if depth < MIN_LENGTH {
            return Err(invalid_option(
                "depth of the shape",
                depth,
                "at least 1e-150; a shape needs an interior",
            ));
        }
        let hull = tangent_polygon(&*shape, depth / 256.0);
        let radius = hull.iter().map(|[x, y]| x.hypot(*y)).fold(depth, f64::max);
        if radius > MAX_SLENDERNESS * depth {
            return Err(invalid_option(
                "ratio of the shape's reach from its origin to its depth",
                radius / depth,
                "at most 20,000",
            ));
        }
        Ok(Self {
            shape,
            middle,
            depth,
            hull,
            radius,
        })
    }
}

/// A shape without a margin along its edge.
pub struct Inset(pub Arc<dyn BatchedShape>, pub f64);

impl ConvexShape for Inset {
    fn signed_distance(&self, point: [f64; 2]) -> (f64, [f64; 2]) {
        let (value, gradient) = self.0.signed_distance(point);
        (value + self.1, gradient)
    }

    fn extent(&self) -> Rect {
        self.0.extent()
    }

    fn symmetry(&self) -> u32 {
        self.0.symmetry()
    }
}

impl std::fmt::Debug for MeasuredShape {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("MeasuredShape")
            .field("hull", &self.hull)
            .finish_non_exhaustive()
    }
}
