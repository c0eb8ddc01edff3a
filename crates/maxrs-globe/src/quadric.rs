//! A quadric around a cap, for the raster.
//!
//! With `φ` and `λ` a position's latitude and longitude, `Δλ` a centre's offset in longitude and
//! `k` the length of its parallel, the haversine `h` of their distance has the second derivatives
//!
//! ```text
//! h_φφ = 1/2 - h      h_λλ = cos φ · k cos Δλ / 2      |h_λφ| = |sin φ · k sin Δλ| / 2
//! ```
//!
//! Taylor's formula around a cell's middle, with the worst of each in it, bounds `h` from below.

use maxrs_core::sine;
use maxrs_quadrant::View;

use crate::angles::parallels;

/// Covers the rounding of each term, as a share of what it is made of. None takes 100 roundings.
const ROUNDING: f64 = 1e-13;

/// Covers the error of a sine that is taken from the haversine `h`, as a share of `h`.
///
/// `1 - h` errs by at most `20u · h`, and its root by at most the root of that, or `5e-8 · √h`.
/// Where `h` is below a half, [`ROUNDING`] covers it.
const SINE_ROUNDING: f64 = 1e-6;

/// What the quadrics of all caps in one cell have in common.
pub(crate) struct CapExpansion {
    /// Half the cell's sides, in radians.
    half: [f64; 2],
    /// Its shortest, middle and longest parallel.
    parallels: [f64; 3],
    /// The sine of the middle's latitude, and a bound on the magnitude of any in the cell.
    height: f64,
    greatest_height: f64,
    /// A bound on the squared distance from the middle to any position.
    squared_reach: f64,
}

impl CapExpansion {
    pub(crate) fn new(view: &View<2>) -> Self {
        let half = view.half.map(f64::to_radians);
        let parallels = parallels(view);
        let height = sine(view.middle[1].rounded.to_radians());
        Self {
            half,
            parallels,
            height,
            greatest_height: (height.abs() + half[1]).min(1.0),
            squared_reach: (half[0] * parallels[2]).powi(2) + half[1].powi(2),
        }
    }

    /// The value at the middle, the slopes and the curvatures for a cap at this offset in degrees,
    /// on a parallel of this length, whose radius has the haversine `limit`.
    #[inline(always)]
    pub(crate) fn of(
        &self,
        offset: [f64; 2],
        parallel: f64,
        limit: f64,
    ) -> (f64, [f64; 2], [f64; 2]) {
        let [wide, high] = self.half;
        let [shortest, middle, longest] = self.parallels;
        let haversine_and_sine = |degrees: f64| {
            let half = sine(degrees.to_radians() / 2.0);
            let rest = 1.0 - half * half;
            (
                half * half,
                2.0 * half * if rest > 0.0 { rest } else { 0.0 }.sqrt(),
            )
        };
        let (across, east) = haversine_and_sine(offset[0]);
        let (along, north) = haversine_and_sine(offset[1]);
        let [across, east] = [across * parallel, east * parallel];
        let at_middle = along + middle * across;
        let slopes = [
            -east * middle / 2.0 * wide,
            -(north / 2.0 + self.height * across) * high,
        ];
        // Over the cell, `k sin Δλ` stays below `sway`, and `k cos Δλ` above `ahead`.
        let sway = east.abs() + parallel * wide;
        let ahead = parallel - 2.0 * across - sway * wide;
        // The root of `h` is half a chord, so `h` is at most `2 at_middle + squared_reach / 2`.
        let curvatures = [
            ahead * if ahead > 0.0 { shortest } else { longest } / 4.0 * wide * wide,
            (0.5 - 2.0 * at_middle - self.squared_reach / 2.0) / 2.0 * high * high,
        ];
        let twist = sway * self.greatest_height / 2.0 * wide * high;
        let sine_error =
            (across * wide * (middle + high + wide * longest) + along * high) * SINE_ROUNDING;
        let terms = at_middle
            + limit
            + twist
            + (across + north.abs() + high) * high
            + parallel * longest * wide * wide;
        // A negative curvature goes into the constant at its worst.
        let positive = |value: f64| if value > 0.0 { value } else { 0.0 };
        let sag = positive(-curvatures[0]) + positive(-curvatures[1]);
        let lowered = at_middle - limit - twist - sag - sine_error - (terms + sag) * ROUNDING;
        (
            lowered,
            slopes,
            [positive(curvatures[0]), positive(curvatures[1])],
        )
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::angles::{haversine, offset};
    use crate::caps::Caps;
    use maxrs_core::parallel_length;

    #[test]
    fn a_position_on_the_edge_of_a_cap_lies_in_its_quadric() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(8);
        for _ in 0..100_000 {
            // Powers of two keep the positions exact.
            let half = [0; 2].map(|_| 64.0 * 0.5_f64.powi(rng.random_range(0..24)));
            let latitude = [0.0, 45.0, -80.0, 89.75, 90.0][rng.random_range(0..5)];
            let middle = [170.0, f64::clamp(latitude, half[1] - 90.0, 90.0 - half[1])];
            let place = [0; 2].map(|_| f64::from(rng.random_range(-8..=8)) / 8.0);
            let position = [0, 1].map(|axis| middle[axis] + place[axis] * half[axis]);
            let center = position.map(|at| {
                at + rng.random_range(-180.0..180.0) * 0.5_f64.powi(rng.random_range(0..12))
            });
            let center = [center[0], center[1].clamp(-90.0, 90.0)];
            let view = View {
                middle: middle.map(Into::into),
                half,
            };
            let limit = haversine(Caps::distance(center, position) * (1.0 + 1e-12));
            let (at_middle, slopes, curvatures) = CapExpansion::new(&view).of(
                offset(&view, &center),
                parallel_length(90.0 - center[1].abs()),
                limit,
            );
            let terms =
                [0, 1].map(|axis| (slopes[axis] + curvatures[axis] * place[axis]) * place[axis]);
            let size = slopes[0].abs() + slopes[1].abs() + curvatures[0] + curvatures[1];
            assert!(
                at_middle + terms[0] + terms[1] <= size * 1e-12,
                "{view:?} {center:?} {place:?}"
            );
        }
    }
}
