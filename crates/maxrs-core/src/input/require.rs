//! The further checks that some queries make of valid input.

use crate::error::{AXIS_NAMES, Error, invalid_option};
use crate::geom::bounds::Bounds;
use crate::geom::globe::Globe;
use crate::geom::rect::valid_length;
use crate::input::checked::{Input, checked_coordinate};
use crate::num::double_double::DoubleDouble;
use crate::ranges::{EXACT_BELOW, MIN_LENGTH};

/// The least length on a globe, in radians.
///
/// A certified search must resolve 10^-9 of the length, which is here 5.7 · 10^-26 degrees. A
/// double-double longitude resolves 360 · 2^-106 = 4.4 · 10^-30 degrees, over 10^4 times finer.
const MIN_ARC: f64 = 1e-18;

impl Input<'_> {
    /// Refuses negative weights.
    pub fn require_gains(&self) -> Result<(), Error> {
        self.first_fault(self.statistics.lightest < 0.0, |index| {
            let value = self.source.weight(index).rounded();
            if value < 0.0 {
                Err(Error::NegativeWeight {
                    index: index as usize,
                    value,
                })
            } else {
                Ok(())
            }
        })
    }

    /// Refuses coordinates that no `f64` holds, and returns the points' box on all `D` axes.
    pub fn require_floats<const D: usize>(&self) -> Result<Bounds<D>, Error> {
        let flat = self.statistics.extent;
        let mut extent = Bounds::EMPTY;
        extent.min[..2].copy_from_slice(&flat.min);
        extent.max[..2].copy_from_slice(&flat.max);
        for (number, axis) in AXIS_NAMES.into_iter().enumerate().take(D) {
            // The statistics do not cover the third axis, whose extent is still infinite.
            let is_doubtful = extent.min[number].abs().max(extent.max[number].abs()) >= EXACT_BELOW;
            self.first_fault(is_doubtful, |index| {
                let coordinate = checked_coordinate(self.source, index, number)?;
                extent.min[number] = extent.min[number].min(coordinate.rounded);
                extent.max[number] = extent.max[number].max(coordinate.rounded);
                let Some(exact) = beyond_floats(coordinate) else {
                    return Ok(());
                };
                let value = i64::try_from(exact).unwrap_or(i64::MAX);
                Err(Error::InexactCoordinate {
                    index: index as usize,
                    axis,
                    value,
                    exact,
                })
            })?;
        }
        Ok(extent)
    }

    /// Refuses positions that are not longitudes and latitudes.
    pub fn require_degrees(&self) -> Result<(), Error> {
        let fits =
            |[longitude, latitude]: [f64; 2]| longitude.abs() <= 360.0 && latitude.abs() <= 90.0;
        self.first_fault(
            !fits(self.statistics.extent.min) || !fits(self.statistics.extent.max),
            |index| {
                let longitude = self.source.coordinate(index, 0).rounded;
                let latitude = self.source.coordinate(index, 1).rounded;
                if fits([longitude, latitude]) {
                    Ok(())
                } else {
                    Err(Error::OffTheGlobe {
                        index: index as usize,
                        longitude,
                        latitude,
                    })
                }
            },
        )
    }

    fn first_fault(
        &self,
        is_doubtful: bool,
        check: impl FnMut(u32) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if is_doubtful {
            (0..self.source.count() as u32).try_for_each(check)
        } else {
            Ok(())
        }
    }
}

/// The integer that the caller gave, if no `f64` holds it.
fn beyond_floats(given: DoubleDouble) -> Option<i128> {
    if given.residual == 0.0 {
        return None;
    }
    let exact = given.to_integer();
    debug_assert!(
        exact.is_some(),
        "among inputs, only integers have a residual"
    );
    exact
}

/// A valid length that is an `f64` of at least [`MIN_LENGTH`].
pub fn float_length(name: &'static str, length: DoubleDouble) -> Result<f64, Error> {
    let value = valid_length(name, length)?.rounded;
    if length.residual != 0.0 || value < MIN_LENGTH {
        return Err(Error::InvalidOption {
            name,
            value,
            exact: length.to_integer(),
            expected: "at least 1e-150, and a number that an f64 holds exactly",
        });
    }
    Ok(value)
}

/// The angle in degrees that a length spans on a globe.
pub fn degrees_spanned(
    globe: Globe,
    name: &'static str,
    length: DoubleDouble,
) -> Result<f64, Error> {
    let value = float_length(name, length)?;
    let radians = value / float_length("globe's radius", globe.radius().into())?;
    if radians < MIN_ARC {
        return Err(invalid_option(
            name,
            value,
            "at least 1e-18 of the globe's radius",
        ));
    }
    Ok(radians.to_degrees())
}
