//! Differences of longitudes, and the lengths of parallels.

use maxrs_core::expansion::two_sum;
use maxrs_core::{Bounds, DoubleDouble};

use crate::geometry::cell::View;

/// The offset of a point from a cell's middle, the short way round.
#[inline(always)]
pub(super) fn offset(view: &View<2>, point: &[f64; 2]) -> [f64; 2] {
    let [east, north] = view.offset(point);
    if east.abs() <= 180.0 {
        return [east, north];
    }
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

/// The length of a parallel beside the equator's, from its distance to the pole.
pub(super) fn parallel_length(to_pole: f64) -> f64 {
    to_pole.clamp(0.0, 90.0).to_radians().sin()
}

/// The lengths of a cell's shortest, middle and longest parallel.
pub(super) fn parallels(view: &View<2>) -> [f64; 3] {
    let to_pole = to_pole(view.middle[1]);
    [to_pole - view.half[1], to_pole, to_pole + view.half[1]].map(parallel_length)
}

/// The length of the shortest parallel in a region, rounded down.
pub(super) fn shortest_parallel(region: &Bounds, margin: f64) -> f64 {
    parallel_length(90.0 - region.min[1].abs().max(region.max[1].abs()) - margin - 1e-13)
}
