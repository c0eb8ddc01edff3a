//! A convex shape as a window, and how far it reaches.

use std::f64::consts::TAU;
use std::sync::Arc;

use maxrs_core::{Boundary, Bounds, Input, MeasuredShape};
use maxrs_grid::{BLOCKS_PER_POINT, Extent, Interior, Profile};
use maxrs_place::{AnyWindow, Weighed, Window, moving, moving_in_space};
use maxrs_quadrant::{Cell, Slack, WeightedRegions};

use super::regions::{ConvexRegions, MARGIN};
use super::turning::Turning;

/// The most profiles for one grid. More would bound more tightly, and each is summed in every cell.
const MAX_PROFILES: f64 = 64.0;

/// Any convex shape.
pub fn convex(shape: Arc<MeasuredShape>, rotates: bool, boundary: Boundary) -> AnyWindow {
    let radius = shape.radius;
    let window = Box::new(ConvexWindow {
        shape,
        boundary,
        rotates,
    });
    if !rotates {
        return moving(window);
    }
    let window = moving_in_space(window);
    Arc::new(Turning { window, radius })
}

#[derive(Clone)]
pub(crate) struct ConvexWindow {
    pub(crate) shape: Arc<MeasuredShape>,
    pub(crate) boundary: Boundary,
    pub(crate) rotates: bool,
}

impl ConvexWindow {
    /// The placements that capture each of some points.
    pub(super) fn regions(&self, positions: Vec<[f64; 2]>) -> ConvexRegions {
        ConvexRegions {
            shape: self.shape.clone(),
            at_origin: self.shape.shape.signed_distance([0.0; 2]).0,
            slack: Slack::new(self.boundary).map(|size| (size - 1.0) * self.shape.depth),
            positions,
        }
    }

    /// The angle after which it looks the same, or zero if it does not turn.
    fn period(&self) -> f64 {
        if self.rotates {
            TAU / f64::from(self.shape.shape.symmetry().max(1))
        } else {
            0.0
        }
    }
}

/// The range of x that a convex polygon has between two heights.
fn span(polygon: &[[f64; 2]], [low, high]: [f64; 2]) -> Option<[f64; 2]> {
    let mut span = [f64::MAX, f64::MIN];
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let crosses = |y: &f64| (from[1] < *y) != (to[1] < *y);
        let crossings = [low, high]
            .into_iter()
            .filter(crosses)
            .map(|y| from[0] + (to[0] - from[0]) * ((y - from[1]) / (to[1] - from[1])));
        for x in crossings.chain((low..=high).contains(&from[1]).then_some(from[0])) {
            span = [span[0].min(x), span[1].max(x)];
        }
    }
    (span[0] <= span[1]).then_some(span)
}

impl Extent for ConvexWindow {
    fn reach(&self, _: &Bounds) -> [f64; 2] {
        let MeasuredShape { hull, radius, .. } = &*self.shape;
        let farthest = |axis: usize| {
            hull.iter()
                .map(|corner| corner[axis].abs())
                .fold(0.0, f64::max)
        };
        [0, 1].map(|axis| if self.rotates { *radius } else { farthest(axis) } + radius * MARGIN)
    }

    /// No gradient is longer than 1, so a disc as wide as a point is deep lies inside.
    fn interior(&self, centers: &Bounds) -> Option<Interior> {
        let middle = if self.rotates {
            [0.0; 2]
        } else {
            self.shape.middle
        };
        let depth = -self.shape.shape.signed_distance(middle).0 - self.shape.radius * MARGIN;
        let [min, max] =
            [centers.min, centers.max].map(|corner| [0, 1].map(|axis| corner[axis] + middle[axis]));
        Interior::disc(&Bounds { min, max }.grown([0.0; 2]), depth)
    }

    fn blocks_per_point(&self) -> usize {
        if self.rotates {
            200_000
        } else {
            BLOCKS_PER_POINT
        }
    }

    fn profile_count(&self, steps: f64) -> usize {
        (self.period() * steps / 3.0)
            .clamp(1.0, MAX_PROFILES)
            .ceil() as usize
    }

    /// Each profile stands for a range of angles, within which no point moves farther than the
    /// margin. It also lies in the disc of the radius.
    fn profiles(&self, _: &Bounds, steps: f64) -> Vec<Profile<'_>> {
        let count = self.profile_count(steps);
        let spread = self.period() / count as f64 / 2.0;
        let radius = self.shape.radius * (1.0 + MARGIN);
        let margin = radius * (spread + MARGIN);
        let profile = |number: usize| -> Profile<'_> {
            let (sine, cosine) = ((2 * number + 1) as f64 * spread).sin_cos();
            let turned: Vec<_> = self
                .shape
                .hull
                .iter()
                .map(|[x, y]| [x * cosine - y * sine, x * sine + y * cosine])
                .collect();
            Box::new(move |[low, high]| {
                let [west, east] = span(&turned, [low - margin, high + margin])?;
                let chord = (1.0 - (low.max(-high).max(0.0) / radius).powi(2)).sqrt() * radius;
                Some([(west - margin).max(-chord), (east + margin).min(chord)])
                    .filter(|[west, east]| chord >= 0.0 && west <= east)
            })
        };
        (0..count).map(profile).collect()
    }
}

impl<const D: usize> Window<D> for ConvexWindow {
    type Space = WeightedRegions<D>;

    fn space(&self, _: &Input<'_>, objects: Weighed<D>) -> Self::Space {
        let Weighed {
            positions, weights, ..
        } = objects;
        let regions = self.regions(positions.into_iter().map(|at| [at[0], at[1]]).collect());
        WeightedRegions {
            regions: Box::new(regions),
            weights,
        }
    }

    fn centers(&self, extent: &Bounds<D>, within: Option<Cell<D>>) -> Cell<D> {
        let mut cell =
            within.unwrap_or_else(|| Cell::around(extent, self.shape.radius * (1.0 + MARGIN)));
        for axis in 2..D {
            (cell.min[axis], cell.max[axis]) =
                (0.0.into(), (self.period() * self.shape.radius).into());
        }
        cell
    }
}
