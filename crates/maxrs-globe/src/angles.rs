//! Differences of longitudes, haversines, and the lengths of parallels.

use maxrs_core::expansion::two_sum;
use maxrs_core::{Bounds, DoubleDouble, parallel_length, sine};
use maxrs_grid::LATITUDE_ROUNDING;
use maxrs_quadrant::{OUTER_SIZE, View};

/// Covers the relative error of an offset or of a distance to a pole, and of one sum or product
/// with it. That makes three roundings, and `3ε / 2 < 3.4e-16`.
pub(crate) const ANGLE_ROUNDING: f64 = 1e-15;

/// Enlarges a hull, so that its sums may round either way. Any factor above `1 + 4ε` is sound, and
/// this one is still too small to slow the search.
pub(crate) const HULL_SIZE: f64 = 1.001;

/// The offset of a point from a cell's middle, the short way round.
#[inline(always)]
pub(crate) fn offset(view: &View<2>, point: &[f64; 2]) -> [f64; 2] {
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

/// How far a latitude is from the nearer pole.
pub(crate) fn to_pole(latitude: DoubleDouble) -> f64 {
    (90.0 - latitude.rounded.abs()) - latitude.residual * latitude.rounded.signum()
}

/// The lengths of a cell's shortest, middle and longest parallel.
pub(crate) fn parallels(view: &View<2>) -> [f64; 3] {
    let to_pole = to_pole(view.middle[1]);
    [to_pole - view.half[1], to_pole, to_pole + view.half[1]].map(parallel_length)
}

/// The length of the shortest parallel within `margin` degrees of a box, rounded down. It is zero
/// if that includes a pole.
pub(crate) fn shortest_parallel(centers: &Bounds, margin: f64) -> f64 {
    let highest = centers.min[1].abs().max(centers.max[1].abs());
    parallel_length(90.0 - highest - margin - LATITUDE_ROUNDING)
}

/// `sin²(angle / 2)` of an angle in degrees, which counts as at most 180.
#[inline(always)]
pub(crate) fn haversine(degrees: f64) -> f64 {
    let degrees = degrees.abs();
    sine(if degrees < 180.0 { degrees } else { 180.0 }.to_radians() / 2.0).powi(2)
}

/// The angle, of at most 180°, that has this haversine.
pub(crate) fn degrees_of(haversine: f64) -> f64 {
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
pub(crate) fn cap_reach(radius: f64, centers: &Bounds) -> [f64; 2] {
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
pub(crate) fn bearing(latitude: f64, [east, north]: [f64; 2], parallel: f64) -> [f64; 2] {
    let sine_of = |degrees: f64| {
        sine(degrees.abs().min(180.0 - degrees.abs()).to_radians()).copysign(degrees)
    };
    [
        parallel * sine_of(east),
        sine_of(north) + 2.0 * sine_of(latitude) * parallel * haversine(east),
    ]
}
