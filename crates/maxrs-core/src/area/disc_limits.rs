//! The discs that a centre must stay in or out of.

use crate::geom::bounds::Bounds;
use crate::geom::globe::Globe;
use crate::geom::spheroid::dot;

/// Steers: a hull of more points is not cut, as every pair of them may give a new one.
const MAX_CUT_POINTS: usize = 8;

/// A closed disc. On the globe its radius is along the surface.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct NearDisc {
    /// Its centre.
    pub center: [f64; 2],
    /// Its radius.
    pub radius: f64,
}

/// Some valid discs, in the plane or on a globe.
#[derive(Debug)]
pub(super) struct DiscLimits {
    /// The centres are in all of these,
    pub(super) inside: Vec<NearDisc>,
    /// and in the interior of none of these.
    pub(super) outside: Vec<NearDisc>,
    pub(super) globe: Option<Globe>,
}

impl DiscLimits {
    /// How far a point lies beyond a disc.
    pub(super) fn excess(&self, disc: &NearDisc, point: [f64; 2]) -> f64 {
        let flat = || (point[0] - disc.center[0]).hypot(point[1] - disc.center[1]);
        self.globe
            .map_or_else(flat, |globe| globe.distance(disc.center, point))
            - disc.radius
    }

    /// How far a point lies on the wrong side of each disc, those to stay inside first.
    pub(super) fn excesses(&self, point: [f64; 2]) -> impl Iterator<Item = f64> {
        let beyond = self.inside.iter().map(move |disc| self.excess(disc, point));
        let within = self
            .outside
            .iter()
            .map(move |disc| -self.excess(disc, point));
        beyond.chain(within)
    }

    /// Whether a point is on the wrong side of no disc by more than `slack`.
    pub(super) fn allow(&self, point: [f64; 2], slack: f64) -> bool {
        self.excesses(point).all(|excess| excess <= slack)
    }

    /// Cuts the convex hull of some points in a box down to one that still holds all that the discs
    /// allow to within `slack`. In a small box of the plane, a circle is nearly a line.
    pub(super) fn cut_hull(&self, hull: &mut Vec<[f64; 2]>, bounds: &Bounds, slack: f64) {
        let middle = bounds.middle();
        let reach =
            (bounds.max[0] - bounds.min[0]).hypot(bounds.max[1] - bounds.min[1]) / 2.0 + slack;
        let inside = self.inside.iter().map(|disc| (disc, 1.0));
        for (disc, side) in inside.chain(self.outside.iter().map(|disc| (disc, -1.0))) {
            if self.globe.is_some() || hull.len() > MAX_CUT_POINTS {
                return;
            }
            let offset = [0, 1].map(|axis| middle[axis] - disc.center[axis]);
            let distance = offset[0].hypot(offset[1]);
            if 2.0 * reach >= distance.min(disc.radius) {
                continue;
            }
            // A disc lies behind its tangent. A point outside it that is at most `reach` beside
            // the axis lies at least `√(r² - reach²) ≥ r - reach² / r` along it.
            let sag = if side < 0.0 {
                reach * (reach / disc.radius)
            } else {
                0.0
            };
            let spare = sag + slack + 8.0 * f64::EPSILON * (distance + disc.radius);
            let axis = offset.map(|at| at / distance);
            cut(hull, |point| {
                let along = dot(axis, [point[0] - middle[0], point[1] - middle[1]]);
                side * (distance - disc.radius + along) - spare
            });
        }
    }

    /// No point in all the discs is farther from this one.
    pub(super) fn farthest_from(&self, point: [f64; 2]) -> f64 {
        let farthest = |disc: &NearDisc| self.excess(disc, point) + 2.0 * disc.radius;
        self.inside
            .iter()
            .map(farthest)
            .fold(f64::INFINITY, f64::min)
    }
}

/// Leaves points whose hull is the part of these points' hull where a linear function is not
/// positive.
fn cut(hull: &mut Vec<[f64; 2]>, height: impl Fn([f64; 2]) -> f64) {
    let (kept, dropped): (Vec<_>, Vec<_>) = hull.iter().partition(|&&point| height(point) <= 0.0);
    hull.clone_from(&kept);
    for from in kept {
        hull.extend(dropped.iter().map(|&to| {
            let share = height(from) / (height(from) - height(to));
            [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share)
        }));
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64;

    use super::*;

    /// A point of the circle is allowed on either side, so no direction may part it from the hull.
    #[test]
    fn a_cut_hull_keeps_the_circle() {
        let rng = &mut Pcg64::seed_from_u64(1);
        let direction = |rng: &mut Pcg64| <[f64; 2]>::from(rng.random_range(0.0..TAU).sin_cos());
        let disc = NearDisc {
            center: [0.0; 2],
            radius: 1.0,
        };
        let mut cuts = 0;
        for round in 0..2000 {
            let (inside, outside) = if round % 2 == 0 {
                (vec![disc], vec![])
            } else {
                (vec![], vec![disc])
            };
            let point = direction(rng);
            let [min, max] =
                [-1.0, 1.0].map(|side| point.map(|at| at + side * rng.random_range(0.0..0.2)));
            let corners = vec![min, max, [min[0], max[1]], [max[0], min[1]]];
            let mut hull = corners.clone();
            DiscLimits {
                inside,
                outside,
                globe: None,
            }
            .cut_hull(&mut hull, &Bounds { min, max }, 1e-15);
            cuts += usize::from(hull != corners);
            for _ in 0..200 {
                let way = direction(rng);
                assert!(
                    hull.iter()
                        .any(|&corner| dot(corner, way) >= dot(point, way) - 1e-12)
                );
            }
        }
        assert!(cuts > 1500, "{cuts}");
    }
}
