//! The further checks that some queries make of valid input.

use crate::error::AXIS_NAMES;
use crate::geom::rect::valid_length;
use crate::input::checked::{EXACT_BELOW, checked_coordinate};
use crate::{Bounds, Error, Globe, Input, MIN_LENGTH, DoubleDouble};


impl Input<'_> {
    /// Refuses negative weights.
    pub fn require_gains(&self) -> Result<(), Error> {
        self.first_fault(self.statistics.lightest < 0.0, |index| {
            let value = self.source.weight(index).rounded();
            if value < 0.0 { Err(Error::NegativeWeight { index: index as usize, value }) } else { Ok(()) }
        })
    }

    /// Refuses coordinates that no `f64` holds, and returns the box around the points in all `D` dimensions.
    pub fn require_floats<const D: usize>(&self) -> Result<Bounds<D>, Error> {
        let flat = self.statistics.extent;
        let mut extent = Bounds::EMPTY;
        (extent.min[0], extent.min[1], extent.max[0], extent.max[1]) =
            (flat.min[0], flat.min[1], flat.max[0], flat.max[1]);
        for (number, axis) in AXIS_NAMES.into_iter().enumerate().take(D) {
            // The statistics does not cover the third axis, whose extent is still infinite.
            let is_doubtful = extent.min[number].abs().max(extent.max[number].abs()) >= EXACT_BELOW;
            self.first_fault(is_doubtful, |index| {
                let DoubleDouble { rounded, residual } = checked_coordinate(self.source, index, number)?;
                extent.min[number] = extent.min[number].min(rounded);
                extent.max[number] = extent.max[number].max(rounded);
                let value = (rounded as i128).saturating_add(residual as i128) as i64;
                if residual == 0.0 {
                    Ok(())
                } else {
                    Err(Error::InexactCoordinate { index: index as usize, axis, value })
                }
            })?;
        }
        Ok(extent)
    }

    /// Refuses positions that are not longitudes and latitudes.
    pub fn require_degrees(&self) -> Result<(), Error> {
        let fits = |[longitude, latitude]: [f64; 2]| longitude.abs() <= 360.0 && latitude.abs() <= 90.0;
        self.first_fault(!fits(self.statistics.extent.min) || !fits(self.statistics.extent.max), |index| {
            let [longitude, latitude] = [0, 1].map(|axis| self.source.coordinate(index, axis).rounded);
            if fits([longitude, latitude]) {
                Ok(())
            } else {
                Err(Error::OffTheGlobe { index: index as usize, longitude, latitude })
            }
        })
    }

    fn first_fault(&self, is_doubtful: bool, check: impl FnMut(u32) -> Result<(), Error>) -> Result<(), Error> {
        if is_doubtful { (0..self.source.count() as u32).try_for_each(check) } else { Ok(()) }
    }
}

/// A valid length that is an `f64` of at least [`MIN_LENGTH`].
pub fn float_length(name: &'static str, length: DoubleDouble) -> Result<f64, Error> {
    let DoubleDouble { rounded: value, residual } = valid_length(name, length)?;
    if residual != 0.0 || value < MIN_LENGTH {
        return Err(Error::InvalidOption {
            name,
            value,
            expected: "at least 1e-150, and a number that an f64 holds exactly",
        });
    }
    Ok(value)
}

/// The angle in degrees that a length spans on a globe.
pub fn degrees_spanned(globe: Globe, name: &'static str, length: DoubleDouble) -> Result<f64, Error> {
    let value = float_length(name, length)?;
    let radians = value / float_length("globe's radius", globe.radius().into())?;
    if radians < 1e-18 {
        return Err(Error::InvalidOption { name, value, expected: "at least 1e-18 of the globe's radius" });
    }
    Ok(radians.to_degrees())
}
