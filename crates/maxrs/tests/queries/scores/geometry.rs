//! How far an object is from a window, and a centre from being allowed, in floats.

use maxrs::FootprintRule;

use super::scene::{EARTH_RADIUS, Ground, Limit, Object, Query, Window};
use crate::brute_arrangement::Spot;

/// In units, far more than the certified slack and the errors of these formulas.
pub(super) const DOUBT: f64 = 1e-5;

/// A position in units. On the globe it is a vector from the middle of that.
pub(super) type Vector = [f64; 3];

/// Where a window stands.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pose {
    pub(super) center: Spot,
    vector: Vector,
    /// The sine and the cosine of its angle.
    turn: (f64, f64),
}

fn length(x: f64, y: f64) -> f64 {
    (x * x + y * y).sqrt()
}

impl Query {
    pub(super) fn vector(&self, [x, y]: Spot) -> Vector {
        let (radius, flattening) = match self.ground {
            Ground::Plane => return [x, y, 0.0],
            Ground::Sphere => (EARTH_RADIUS, 0.0),
            Ground::Wgs84 => (6_378_137.0, 1.0 / 298.257_223_563),
        };
        let [east, north] = [x, y].map(|angle| angle.to_radians().sin_cos());
        let eccentricity: f64 = flattening * (2.0 - flattening);
        let normal = radius / self.length() / (1.0 - eccentricity * north.0 * north.0).sqrt();
        let up = (1.0 - eccentricity) * north.0;
        [north.1 * east.1, north.1 * east.0, up].map(|part| part * normal)
    }

    pub(super) fn pose(&self, center: Spot, angle: f64) -> Pose {
        Pose {
            center,
            vector: self.vector(center),
            turn: angle.sin_cos(),
        }
    }

    /// On WGS 84 this bends the chord as on the sphere, which is right to 1e-6 up to a degree.
    fn straight(&self, a: Vector, b: Vector) -> f64 {
        let chord = length(length(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
        if self.ground == Ground::Plane {
            return chord;
        }
        let diameter = 2.0 / self.unit.to_radians();
        diameter * (chord / diameter).min(1.0).asin()
    }

    /// Negative if a point lies in the window, once that is `scale` times as large. In the plane it
    /// changes by no more than the point moves.
    fn beyond(&self, pose: &Pose, (point, vector): (Spot, Vector), scale: f64) -> f64 {
        let (width, height) = (self.half[0] * scale, self.half[1] * scale);
        let (mut x, mut y) = (point[0] - pose.center[0], point[1] - pose.center[1]);
        if self.window == Window::Ball(2.0) {
            return self.straight(pose.vector, vector) - width;
        } else if self.ground != Ground::Plane {
            x = (x - 360.0 * (x / 360.0).round()) * pose.center[1].to_radians().cos() / self.unit;
            y /= self.unit;
        }
        let (sine, cosine) = pose.turn;
        let (x, y) = (x * cosine + y * sine, y * cosine - x * sine);
        let (across, up) = (x / width, y / height);
        match self.window {
            Window::Rectangle => (x.abs() - width).max(y.abs() - height),
            Window::Ball(1.0) => x.abs() + y.abs() - width,
            Window::Ball(f64::INFINITY) => x.abs().max(y.abs()) - width,
            Window::Ball(p) => (x.abs().powf(p) + y.abs().powf(p)).powf(1.0 / p) - width,
            Window::Ellipse => (length(across, up) - 1.0) * width.min(height),
            Window::Triangle => {
                ((-across).max(-up).max(across + up) - 1.0) * width.min(height) / 1.5
            }
        }
    }

    /// The same for an object, given the vectors of its corners.
    pub(super) fn gauge(
        &self,
        pose: &Pose,
        object: &Object,
        vectors: &[Vector],
        scale: f64,
    ) -> f64 {
        let corners = object.corners();
        let each =
            (0..corners.len()).map(|at| self.beyond(pose, (corners[at], vectors[at]), scale));
        if self.rule != Some(FootprintRule::Partly) {
            return each.fold(f64::MIN, f64::max) - object.reach;
        } else if self.ground != Ground::Plane {
            return each.fold(f64::MAX, f64::min);
        } else if self.window == Window::Ball(2.0) {
            return object.outline.distance(pose.center) - self.half[0] * scale;
        }
        // A box misses a convex outline if a direction of one of their edges parts them.
        let height = self.half[usize::from(self.window == Window::Rectangle)];
        let normals = corners
            .windows(2)
            .map(|it| [it[1][1] - it[0][1], it[0][0] - it[1][0]]);
        let gap = |[x, y]: Spot| {
            let along = |at: &Spot| (at[0] - pose.center[0]) * x + (at[1] - pose.center[1]) * y;
            let low = corners.iter().map(along).fold(f64::MAX, f64::min);
            let high = corners.iter().map(along).fold(f64::MIN, f64::max);
            (low.max(-high) - (self.half[0] * x.abs() + height * y.abs()) * scale) / length(x, y)
        };
        let normals = normals.chain([[1.0, 0.0], [0.0, 1.0]]);
        normals.map(gap).fold(f64::MIN, f64::max)
    }

    /// What each axis of a box of centres and angles, with these half sides, can change a gauge by.
    pub(super) fn moves(&self, middle: [f64; 3], half: [f64; 3]) -> [f64; 3] {
        if self.ground == Ground::Plane {
            let radius = 2.3 * self.half[0].max(self.half[1]);
            return [half[0], half[1], half[2] * radius];
        }
        let widest = (middle[1].abs() - half[1]).max(0.0).to_radians().cos();
        let shear = if self.window == Window::Rectangle {
            3.2
        } else {
            1.0
        };
        [half[0] * widest, half[1] * shear, 0.0].map(|it| 1.01 * it / self.unit)
    }

    /// Positive if a centre breaks the limit, in units. On the globe, polygons and boxes are
    /// measured in degrees of either axis.
    pub(super) fn breach(&self, pose: &Pose) -> f64 {
        let beside = |anchor: Spot| {
            let [x, y] = pose.center;
            let turns = ((x - anchor[0]) / 360.0).round() * f64::from(self.ground != Ground::Plane);
            [x - 360.0 * turns, y]
        };
        let outside = |corners: &[Spot; 3]| {
            let [x, y] = beside(corners[2]);
            let side = |at: usize| {
                let [a, b] = [corners[at], corners[(at + 1) % 3]];
                let (east, north) = (b[0] - a[0], b[1] - a[1]);
                ((x - a[0]) * north - (y - a[1]) * east) / length(east, north)
            };
            side(0).max(side(1)).max(side(2)) / self.unit
        };
        match &self.limit {
            Limit::Anywhere => f64::MIN,
            Limit::Within([min, max]) => {
                let at = beside([min[0].midpoint(max[0]), 0.0]);
                let [x, y] = [0, 1].map(|axis| (min[axis] - at[axis]).max(at[axis] - max[axis]));
                x.max(y) / self.unit
            }
            Limit::Inside(corners) => outside(corners),
            Limit::Outside(corners) => -outside(corners),
            &Limit::Near(at, radius) => self.straight(pose.vector, self.vector(at)) - radius,
            Limit::Candidates(places) => {
                let away = |&at: &Spot| self.straight(pose.vector, self.vector(at));
                places.iter().map(away).fold(f64::MAX, f64::min)
            }
        }
    }

    /// Positive if a window overlaps one of some others that it must keep apart from.
    pub(super) fn overlap(&self, pose: &Pose, others: &[Pose]) -> f64 {
        let depth = |other: &Pose| -self.beyond(pose, (other.center, other.vector), 2.0);
        let others = others.iter().filter(|_| self.apart);
        others.map(depth).fold(f64::MIN, f64::max)
    }
}
