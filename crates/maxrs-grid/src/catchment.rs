//! From which centres a point can be captured.

use maxrs_core::Bounds;

use crate::extent::Extent;

/// Covers the rounding of a longitude that is moved by whole turns to within ±1,440°, where half a
/// unit in the last place is `2^-43 < 1.2e-13`.
const LONGITUDE_ROUNDING: f64 = 1e-12;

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
                // The position, the reach and the two sums round once each, by at most ε / 2 of
                // `|position| + reach`, or by less than the least normal number where they
                // underflow.
                let half = [0, 1].map(|axis| {
                    reach[axis]
                        + (position[axis].abs() + reach[axis]) * (4.0 * f64::EPSILON)
                        + f64::MIN_POSITIVE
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
fn on_globe(window: &dyn Extent, position: [f64; 2]) -> Bounds {
    let point = Bounds {
        min: position,
        max: position,
    };
    let north = window.reach(&point)[1];
    let east = window.reach(&point.grown([0.0, north]))[0];
    point.grown([east + LONGITUDE_ROUNDING, north])
}
