//! Where a centre may go.

use crate::error::{Error, invalid_option};
use crate::geom::axes::resized;
use crate::geom::rect::Corners;
use crate::num::double_double::DoubleDouble;
use crate::ranges::MAX_COORDINATE;

/// What coordinates mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Geometry {
    /// x and y.
    Plane,
    /// x, y and z.
    Space,
    /// Longitude and latitude, in degrees.
    Globe,
}

/// The allowed centres: the part of a problem that every engine takes as it is.
#[derive(Clone, Copy, Debug)]
pub struct Domain {
    geometry: Geometry,
    within: Option<Corners<3>>,
}

impl Domain {
    /// All centres, or those in a valid box. On the globe, the box must be in degrees.
    pub fn new(geometry: Geometry, within: Option<Corners<3>>) -> Result<Self, Error> {
        for corner in within
            .into_iter()
            .flatten()
            .filter(|_| geometry == Geometry::Globe)
        {
            let [longitude, latitude, _] = corner.map(|end| end.rounded);
            if latitude.abs() > 90.0 {
                let expected = "within ±90°; the order is longitude, then latitude";
                return Err(invalid_option("box's latitude", latitude, expected));
            } else if longitude.abs() > 360.0 {
                return Err(invalid_option("box's longitude", longitude, "within ±360°"));
            }
        }
        Ok(Self { geometry, within })
    }

    /// What coordinates mean.
    pub fn geometry(&self) -> Geometry {
        self.geometry
    }

    /// Whether x is a longitude.
    pub fn is_on_globe(&self) -> bool {
        self.geometry == Geometry::Globe
    }

    /// Whether the centres are confined to a box.
    pub fn is_confined(&self) -> bool {
        self.within.is_some()
    }

    /// The allowed box on the first `D` axes. The globe always has one.
    pub fn corners<const D: usize>(&self) -> Option<Corners<D>> {
        let map =
            [[-180.0, -90.0, 0.0], [180.0, 90.0, 0.0]].map(|corner| corner.map(DoubleDouble::from));
        let within = self.within.or(self.is_on_globe().then_some(map))?;
        Some(within.map(|corner| resized(corner, DoubleDouble::from(0.0))))
    }

    /// The centres of one piece, whose box replaces the allowed one on the first two axes.
    pub fn piece(&self, [min, max]: Corners) -> Self {
        let heights = self.within.map_or(
            [-MAX_COORDINATE, MAX_COORDINATE].map(DoubleDouble::from),
            |within| within.map(|corner| corner[2]),
        );
        Self {
            within: Some([resized(min, heights[0]), resized(max, heights[1])]),
            ..*self
        }
    }

    /// Only the allowed centre that is nearest to this point.
    pub fn nearest(&self, point: [f64; 3]) -> Self {
        let mut center = point.map(DoubleDouble::from);
        if let Some([min, max]) = self.corners::<3>() {
            center = std::array::from_fn(|axis| center[axis].clamp(min[axis], max[axis]));
        }
        Self {
            within: Some([center; 2]),
            ..*self
        }
    }

    /// The same x, and on the globe the same meridian under the name that the allowed box has for
    /// it.
    pub fn normalised_x(&self, x: f64) -> f64 {
        let Some([[west], [east]]) = self.corners().filter(|_| self.is_on_globe()) else {
            return x;
        };
        let [west, east] = [west.rounded, east.rounded];
        if (west..=east).contains(&x) {
            return x;
        }
        (x - 360.0 * ((x - west.midpoint(east)) / 360.0).round()).clamp(west, east)
    }
}
