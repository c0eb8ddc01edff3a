//! What the queries on the globe share.

use maxrs_core::{Bounds, Corners, Input, DoubleDouble, invalid_option};
use maxrs_quadrant::{Cell, Window};

use crate::Error;
use crate::goal::Goal;
use crate::options::{Answer, Options};

/// Checks the points and places a shape that `window` makes from their extent.
pub(crate) fn place_on_globe<S: Window<2>>(
    input: &Input<'_>,
    options: &Options<2>,
    goal: Goal<'_>,
    window: impl FnOnce(Bounds) -> S,
) -> Result<Answer<2>, Error> {
    let within = centers_on_globe(options.confines()?)?;
    input.require_degrees()?;
    input.require_gains()?;

    let mut answer = goal.place(input, &window(input.statistics.extent), &within)?;
    answer.capture.center[0] = longitude_in(&within, answer.capture.center[0]);
    Ok(answer)
}

/// The same meridian, named as the allowed centres name it.
pub(crate) fn longitude_in(within: &Cell<2>, longitude: f64) -> f64 {
    let (west, east) = (within.min[0].rounded, within.max[0].rounded);
    if (west..=east).contains(&longitude) {
        longitude
    } else {
        (longitude - 360.0 * ((longitude - west.midpoint(east)) / 360.0).round()).clamp(west, east)
    }
}

/// The allowed centres on the globe.
pub(crate) fn centers_on_globe(within: Option<Corners>) -> Result<Cell<2>, Error> {
    let [min, max] = within.unwrap_or([[-180.0, -90.0], [180.0, 90.0]].map(|corner| corner.map(DoubleDouble::from)));
    for [longitude, latitude] in [min, max].map(|corner| corner.map(|end| end.rounded)) {
        if latitude.abs() > 90.0 {
            return Err(invalid_option(
                "box's latitude",
                latitude,
                "within ±90°; the order is longitude, then latitude",
            ));
        } else if longitude.abs() > 360.0 {
            return Err(invalid_option("box's longitude", longitude, "within ±360°"));
        }
    }
    Ok(Cell { min, max })
}
