//! Differences of longitudes, haversines, and the lengths of parallels.

use maxrs_core::expansion::two_sum;
use maxrs_core::{Bounds, DoubleDouble};

use crate::geometry::cell::View;
use crate::geometry::certified::OUTER_SIZE;

/// Covers the rounding of a few sums of latitudes, in degrees.
///
/// Below 128° a sum rounds by at most `2^-47`. No use has more than three: `3 · 2^-47 < 2.2e-14`.
pub(super) const LATITUDE_ROUNDING: f64 = 1e-13;

/// Covers the relative error of an offset or of a distance to a pole, and of one sum or product
/// with it. That makes three roundings, and `3ε / 2 < 3.4e-16`.
pub(super) const ANGLE_ROUNDING: f64 = 1e-15;

/// Enlarges a hull, so that its sums may round either way. Any factor above `1 + 4ε` is sound, and
/// this one is still too small to slow the search.
pub(super) const HULL_SIZE: f64 = 1.001;

/// The offset of a point from a cell's middle, the short way round.
#[inline(always)]
pub(super) fn offset(view: &View<2>, point: &[f64; 2]) -> [f64; 2] {
    let [east, north] = view.offset(point);
    if east.abs() <= 180.0 {
        return [east, north];
    }
    // Taking whole turns off `apart` is exact, so the small terms survive.
    let (apart, error) = two_sum(point[0], -view.middle[0].rounded);
    [
        (apart - 360.0 * (apart / 360.0).round()) + (error - view.middle[0].residual),
        north,
    ]
}

/// The sine of an angle within a quarter turn of zero, in radians, to within 8u of itself.
///
/// Unlike the library's, it has no branch, and so vectorises. The first term that the series leaves
/// out is below `(π/2)^22 / 23! < 1e-18` of the first.
#[inline(always)]
pub(super) fn sine(radians: f64) -> f64 {
    const TERMS: [f64; 11] = {
        let mut terms = [1.0; 11];
        let mut at = 1;
        while at < terms.len() {
            terms[at] = -terms[at - 1] / (2 * at * (2 * at + 1)) as f64;
            at += 1;
        }
        terms
    };
    let square = radians * radians;
    radians
        * TERMS[..10]
            .iter()
            .rfold(TERMS[10], |sum, term| sum * square + term)
}

/// How far a latitude is from the nearer pole.
pub(super) fn to_pole(latitude: DoubleDouble) -> f64 {
    (90.0 - latitude.rounded.abs()) - latitude.residual * latitude.rounded.signum()
}

/// The length of a parallel as a share of the equator's, from its distance to the pole.
pub(super) fn parallel_length(to_pole: f64) -> f64 {
    sine(to_pole.clamp(0.0, 90.0).to_radians())
}

/// The lengths of a cell's shortest, middle and longest parallel.
pub(super) fn parallels(view: &View<2>) -> [f64; 3] {
    let to_pole = to_pole(view.middle[1]);
    [to_pole - view.half[1], to_pole, to_pole + view.half[1]].map(parallel_length)
}

/// The length of the shortest parallel within `margin` degrees of a box, rounded down. It is zero
/// if that includes a pole.
pub(super) fn shortest_parallel(centers: &Bounds, margin: f64) -> f64 {
    let highest = centers.min[1].abs().max(centers.max[1].abs());
    parallel_length(90.0 - highest - margin - LATITUDE_ROUNDING)
}

/// `sin²(angle / 2)` of an angle in degrees, which counts as at most 180.
#[inline(always)]
pub(super) fn haversine(degrees: f64) -> f64 {
    let degrees = degrees.abs();
    sine(if degrees < 180.0 { degrees } else { 180.0 }.to_radians() / 2.0).powi(2)
}

/// The angle, of at most 180°, that has this haversine.
pub(super) fn degrees_of(haversine: f64) -> f64 {
    2.0 * haversine.min(1.0).sqrt().asin().to_degrees()
}

/// A cap whose reach in longitude has a sine of this much or more is taken to reach all the way
/// round, as it does from 1 on.
///
/// Below it the radius `r` is under 87.5°. The spare 1e-9 of [`OUTER_SIZE`] then raises `sin r` by
/// `1e-9 · r · cot r > 6e-11` of itself, far more than the few `ε` by which the sine errs.
const MAX_REACH_SINE: f64 = 0.999;

/// More than how far a cap of this radius reaches from any of `centers`, in degrees.
///
/// The meridians that touch a cap of radius `r` at latitude `φ` lie `asin(sin r / cos φ)` from
/// its centre, which is most on the shortest parallel.
pub(super) fn cap_reach(radius: f64, centers: &Bounds) -> [f64; 2] {
    let radius = radius * OUTER_SIZE;
    let sine = radius.min(90.0).to_radians().sin() / shortest_parallel(centers, 0.0);
    // A radius of zero at a pole gives NaN, and so every longitude as well.
    let east = if sine < MAX_REACH_SINE {
        sine.asin().to_degrees()
    } else {
        180.0
    };
    [east, radius]
}

/// The way from a place at `latitude` to one at this offset, on a parallel of this length, as its
/// parts to the east and to the north. Its length is the sine of their distance.
pub(super) fn bearing(latitude: f64, [east, north]: [f64; 2], parallel: f64) -> [f64; 2] {
    let sine_of = |degrees: f64| {
        sine(degrees.abs().min(180.0 - degrees.abs()).to_radians()).copysign(degrees)
    };
    [
        parallel * sine_of(east),
        sine_of(north) + 2.0 * sine_of(latitude) * parallel * haversine(east),
    ]
}
