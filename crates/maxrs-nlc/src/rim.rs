//! The angular sweep around one circle, which bounds the depth along its boundary.

use std::array::from_fn;
use std::f64::consts::{PI, TAU};

use maxrs_balls::BallList;
use maxrs_core::DoubleDouble;
use maxrs_quadrant::{Cell, OUTER_SIZE};

/// By what share of the radii circles are enlarged.
///
/// No count uses more than [`OUTER_SIZE`] times a radius, and the distance between two circles that
/// meet errs by a few `ε` of their radii: `2e-9 + 20ε < 1e-7`. A larger one only loosens the bound.
const RADIUS_MARGIN: f64 = 1e-7;
const _: () = assert!(1.0 + RADIUS_MARGIN > OUTER_SIZE);

/// Covers the rounding of the cosine at which two circles cross.
///
/// With `q` the rim's radius over the distance of the centres, it errs by at most `(3 + 1.5q) ε`,
/// which is below 4e-13 up to `q = 1,000`. Beyond, [`RADIUS_MARGIN`] alone lowers it by `1e-7 · q`.
/// What is left over widens the arc by more than the rounding of its angles.
const COSINE_ROUNDING: f64 = 1e-12;

/// How often half a turn is halved to find a crossing in another norm. The outer end is taken, so
/// any number is sound; more give shorter arcs, at one length each.
const BISECTIONS: usize = 16;

/// The boundary of one ball in the plane, by the angle from its centre.
pub(crate) struct Rim<'a, const D: usize> {
    pub(crate) balls: &'a BallList<D>,
    pub(crate) ball: u32,
}

/// A piece of a rim between two vantage points.
pub(crate) struct RimArc {
    pub(crate) angles: [f64; 2],
    /// At least the weight of the circles that hold any one of its points.
    pub(crate) depth: i128,
}

impl<const D: usize> Rim<'_, D> {
    /// The offset from the centre to the rim.
    fn at(&self, angle: f64) -> [f64; D] {
        let direction: [f64; D] = from_fn(|axis| if axis == 0 { angle.cos() } else { angle.sin() });
        let scale = self.balls.radius(self.ball) / self.balls.norm().length(direction);
        direction.map(|part| part * scale)
    }

    /// A box around the rim between two angles.
    pub(crate) fn around(&self, [from, to]: [f64; 2]) -> Cell<D> {
        debug_assert!(from <= to);
        // In any Lp norm, a point of the rim moves by less than two radii per radian on each axis.
        let middle = self.at(from.midpoint(to));
        let center = self.balls.center(self.ball);
        let half = self.balls.radius(self.ball) * (to - from + RADIUS_MARGIN);
        let corner = |side: f64| {
            from_fn(|axis| DoubleDouble::from(center[axis]).plus(middle[axis] + side * half))
        };
        Cell {
            min: corner(-1.0),
            max: corner(1.0),
        }
    }

    /// The rim from 0 to a full turn, with a bound on the depth of each piece.
    pub(crate) fn arcs(&self, others: &[u32], weights: &[i128]) -> Vec<RimArc> {
        let mut events = vec![(TAU, 0)];
        let mut depth = 0;
        for &other in others {
            let [first, last] = self.inside(other);
            let weight = weights[other as usize];
            let start = first.rem_euclid(TAU);
            let end = start + (last - first);
            depth += if end >= TAU { weight } else { 0 };
            if last - first < TAU {
                events.extend([
                    (start, weight),
                    (if end >= TAU { end - TAU } else { end }, -weight),
                ]);
            }
        }
        sweep_rim(events, depth)
    }

    /// Angles between which lies all of the rim that is in the other ball: its two vantage points.
    fn inside(&self, other: u32) -> [f64; 2] {
        let norm = self.balls.norm();
        let own = self.balls.radius(self.ball);
        let offset: [f64; D] =
            from_fn(|axis| self.balls.center(other)[axis] - self.balls.center(self.ball)[axis]);
        let apart = norm.length(offset);
        let toward = offset[1].atan2(offset[0]);
        let reach = self.balls.radius(other) * (1.0 + RADIUS_MARGIN) + own * RADIUS_MARGIN;
        if apart + own <= reach {
            return [0.0, TAU];
        } else if norm.order() == 2.0 {
            // The law of cosines, arranged so that no length is squared and overflows.
            let cosine = ((apart - reach) / own * ((apart + reach) / apart) + own / apart) / 2.0;
            let half = (cosine - COSINE_ROUNDING).clamp(-1.0, 1.0).acos();
            return if half < PI {
                [toward - half, toward + half]
            } else {
                [0.0, TAU]
            };
        }
        // Two balls of one norm cross at most twice, on either side of their centres' line.
        let is_inside = |angle: f64| {
            let point = self.at(angle);
            norm.length::<D>(from_fn(|axis| point[axis] - offset[axis])) <= reach
        };
        [-PI, PI].map(|turn| {
            let halve = |[inside, outside]: [f64; 2], _| {
                let middle = inside.midpoint(outside);
                if is_inside(middle) {
                    [middle, outside]
                } else {
                    [inside, middle]
                }
            };
            (0..BISECTIONS).fold([toward, toward + turn], halve)[1]
        })
    }
}

/// The arcs between events, each an angle and a change of the depth, from this depth at angle 0.
fn sweep_rim(mut events: Vec<(f64, i128)>, mut depth: i128) -> Vec<RimArc> {
    // At equal angles, arcs start before others end, so arcs that only touch count together.
    events.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
    let mut from = 0.0;
    let arc = |(to, change): (f64, i128)| {
        let arc = RimArc {
            angles: [std::mem::replace(&mut from, to), to],
            depth,
        };
        depth += change;
        arc
    };
    events.into_iter().map(arc).collect()
}
