//! From which centres a point can be captured.

use maxrs_core::Bounds;

use crate::extent::Extent;

/// Covers the rounding of a longitude that is moved by whole turns, in degrees.
///
/// Below 2,048° a sum rounds by at most `2^-43`. One sum moves the longitude and one applies this
/// margin, and `2 · 2^-43 < 2.3e-13`.
pub const LONGITUDE_ROUNDING: f64 = 1e-12;

/// Covers the rounding of a few sums of latitudes, in degrees.
///
/// Below 128° a sum rounds by at most `2^-47`. No use has more than three: `3 · 2^-47 < 2.2e-14`.
pub const LATITUDE_ROUNDING: f64 = 1e-13;

/// Covers the rounding of a catchment in the plane, as a share of `M = |position| + reach`.
///
/// The position, the reach, the two sums of the half-width and the sum that gives a side round once
/// each, by at most `εM / 2`, and `5ε / 2 < 4ε`. Underflows lose less than `f64::MIN_POSITIVE`.
const CATCHMENT_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// Gives each point its catchment: a box that holds every centre whose window captures it.
#[derive(Clone, Copy)]
pub enum Catchments<'a> {
    /// The window reaches this far from any centre.
    Flat([f64; 2]),
    /// Its reach depends on the latitude.
    Globe(&'a dyn Extent),
}

impl<'a> Catchments<'a> {
    /// The catchments for one window.
    pub fn new(window: &'a dyn Extent) -> Self {
        if window.is_on_globe() {
            Self::Globe(window)
        } else {
            Self::Flat(window.reach(&Bounds {
                min: [0.0; 2],
                max: [0.0; 2],
            }))
        }
    }

    /// The catchment of a point at this rounded position.
    #[inline]
    pub fn of(&self, position: [f64; 2]) -> Bounds {
        match *self {
            Self::Flat(reach) => {
                let half = [0, 1].map(|axis| {
                    let magnitude = position[axis].abs() + reach[axis];
                    reach[axis] + magnitude * CATCHMENT_ROUNDING + f64::MIN_POSITIVE
                });
                Bounds {
                    min: [0, 1].map(|axis| position[axis] - half[axis]),
                    max: [0, 1].map(|axis| position[axis] + half[axis]),
                }
            }
            Self::Globe(window) => on_globe(window, position),
        }
    }
}

/// A centre that captures the point lies in the band of latitudes that the window's height allows,
/// and reaches no farther east or west than the window can from that band.
///
/// If the band includes a pole, that reach is 180°, so the box spans every longitude. The box may
/// cross the antimeridian: the caller must also try it moved by whole turns.
fn on_globe(window: &dyn Extent, position: [f64; 2]) -> Bounds {
    let point = Bounds {
        min: position,
        max: position,
    };
    let north = window.reach(&point)[1];
    let band = point.grown([0.0, north]);
    let east = window.reach(&band)[0];
    debug_assert!(north >= 0.0 && (0.0..=180.0).contains(&east));
    point.grown([east + LONGITUDE_ROUNDING, north])
}
