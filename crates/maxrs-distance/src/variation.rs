//! How the distance to a point or a footprint varies across a cell.

use std::f64::consts::FRAC_PI_2;

use maxrs_balls::MAX_TANGENT_ORDER;
use maxrs_core::{Norm, dot};

use crate::distance::{NearObject, NearObjects};
use crate::frame::{CellFrame, Gauge, Sample};

/// Steers: in a cell that is larger than this share of the distance, the corners are not tried.
const MIN_ROUND_SIZE: f64 = 1.0 / 512.0;

/// How a distance varies across a cell, beside its gradient at the middle.
pub(crate) struct Variation {
    pub(crate) at_middle: Sample,
    /// It is at most so far below and above the linear function, wherever it is near the radius.
    pub(crate) sag: [f64; 2],
    /// It is nowhere greater.
    pub(crate) greatest: f64,
    /// The magnitude of its slope along each axis, where that is steepest.
    pub(crate) slopes: [f64; 2],
}

impl NearObjects {
    /// How the distance to an object varies, as far as it matters to a test against `radius`.
    pub(crate) fn variation(
        &self,
        frame: &CellFrame,
        object: &NearObject,
        (at_middle, edge): (Sample, Option<usize>),
        radius: f64,
    ) -> Variation {
        let Sample {
            value, gradient, ..
        } = at_middle;
        let reach = frame.reach;
        let mut variation = Variation {
            at_middle,
            sag: [f64::INFINITY; 2],
            greatest: value + reach,
            slopes: [f64::INFINITY; 2],
        };
        // A Euclidean distance to one point is convex, and curves by at most one over its value.
        let bulge = reach * reach / (2.0 * value);
        let is_point = object.is_point();
        match self.gauge {
            Gauge::Curved(spheroid)
                if (is_point || edge.is_some()) && value + reach < spheroid.radii()[0] =>
            {
                // Degrees bend the cell by at most the first term. A chord leaves at an angle to
                // the geodesic that is below e² times the square of the arc.
                let [least, greatest] = spheroid.radii();
                let bend = greatest
                    * (frame.view.half[0] + frame.view.half[1])
                        .to_radians()
                        .powi(2);
                let longest = value.max(radius + reach);
                let doubt = bend
                    + reach
                        * ((greatest / least - 1.0) * (longest / least).powi(2)
                            + spheroid.rounding() / value);
                variation.sag = [
                    doubt,
                    if self.is_farthest {
                        f64::INFINITY
                    } else {
                        doubt + bulge
                    },
                ];
                if !is_point && !self.is_farthest {
                    // An edge that is straight in degrees curves by at most `1.1 tan φ / R`, and a
                    // curve at a fixed distance from it by `1 / R` more. Within half the radius of
                    // that curvature, the distance falls short of its tangent by less than this.
                    let latitude =
                        object.position.degrees[1].abs().to_radians() + object.spread / least;
                    let curvature = 2.0 * (latitude.min(FRAC_PI_2).tan() + 1.0) / least;
                    let of_edges = (curvature * (longest + reach) <= 0.5)
                        .then(|| self.sag_of_nearest(frame, object, at_middle, radius));
                    variation.sag[0] +=
                        of_edges.unwrap_or(f64::INFINITY) + curvature * reach * reach;
                }
            }
            Gauge::Curved(_) => {}
            Gauge::Flat(Norm::L2, _) if is_point => variation.sag = [0.0, bulge],
            Gauge::Flat(..) if !is_point && edge.is_none() => variation.sag[0] = 0.0,
            // The distance to a footprint is at most that to its point which is nearest now.
            Gauge::Flat(Norm::L2, _) if !self.is_farthest && reach > MIN_ROUND_SIZE * value => {
                variation.sag = [self.sag_of_nearest(frame, object, at_middle, radius), bulge];
            }
            Gauge::Flat(norm, scales) => {
                // The distance to a point, to an edge or to the farthest corner is convex, and so
                // greatest at a corner of the cell.
                (variation.sag, variation.greatest, variation.slopes) =
                    ([0.0; 2], f64::MIN, gradient.map(f64::abs));
                for step in frame.corners() {
                    let there = match edge {
                        None => {
                            frame.to_segment((norm, scales), [object.position.degrees; 2], step)
                        }
                        Some(_) if self.is_farthest => self.to_footprint(frame, object, step).0,
                        Some(edge) => self.to_edge(frame, edge, step),
                    };
                    variation.greatest = variation.greatest.max(there.value);
                    variation.sag[1] =
                        variation.sag[1].max(there.value - value - dot(gradient, step));
                    variation.slopes =
                        [0, 1].map(|axis| variation.slopes[axis].max(there.gradient[axis].abs()));
                }
                if norm.order() > MAX_TANGENT_ORDER && norm != Norm::L_INF {
                    variation.sag[0] = f64::INFINITY;
                } else if !is_point && !self.is_farthest {
                    variation.sag[0] = self.sag_of_nearest(frame, object, at_middle, radius);
                }
            }
        }
        variation.greatest = variation
            .greatest
            .min(value + frame.swing(gradient) + variation.sag[1]);
        variation
    }

    /// Outside the footprint, the least of some convex distances is above their lowest tangent.
    fn sag_of_nearest(
        &self,
        frame: &CellFrame,
        object: &NearObject,
        nearest: Sample,
        radius: f64,
    ) -> f64 {
        if nearest.value - nearest.error <= frame.reach {
            return f64::INFINITY;
        }
        let samples = self
            .edges_near(frame, object, Some(radius + frame.reach))
            .map(|edge| self.to_edge(frame, edge, [0.0; 2]));
        let sag = |other: Sample| {
            nearest.value - other.value
                + frame.swing([0, 1].map(|axis| other.gradient[axis] - nearest.gradient[axis]))
        };
        samples
            .filter(|other| other.value - other.error - frame.reach <= radius)
            .map(sag)
            .fold(0.0, f64::max)
    }
}
