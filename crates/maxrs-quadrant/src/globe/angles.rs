//! Differences of longitudes, and the lengths of parallels.

use maxrs_core::expansion::two_sum;
use maxrs_core::{Bounds, DoubleDouble};

use crate::geometry::cell::View;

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

/// How far a latitude is from the nearer pole.
pub(super) fn to_pole(latitude: DoubleDouble) -> f64 {
    (90.0 - latitude.rounded.abs()) - latitude.residual * latitude.rounded.signum()
}

/// The length of a parallel as a share of the equator's, from its distance to the pole.
pub(super) fn parallel_length(to_pole: f64) -> f64 {
    to_pole.clamp(0.0, 90.0).to_radians().sin()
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
