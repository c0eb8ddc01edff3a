//! From which centres a point can be captured.

use crate::{Bounds, DoubleDouble};

/// More than the slack of any certified count, and than the rounding of the formulas here.
const MARGIN: f64 = 1.0 + 1e-6;
/// The same, in degrees, for the rounding of longitudes and latitudes.
const DEGREES_OFF: f64 = 1e-9;

/// The extent of a query's shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reach {
    /// The shape is the upright rectangle with these sides.
    Upright([DoubleDouble; 2]),
    /// The shape lies in the square that reaches this far from its centre.
    Round(f64),
    /// A circle on the globe, with its radius in degrees.
    Cap(f64),
    /// A north-aligned rectangle on the globe, with its sides in degrees of a great circle.
    GlobeRectangle([f64; 2]),
}

impl Reach {
    /// Whether x is a longitude.
    pub fn is_on_globe(self) -> bool {
        matches!(self, Self::Cap(_) | Self::GlobeRectangle(_))
    }

    /// A box that holds every centre which captures a point at this rounded position.
    #[inline]
    pub fn catchment(self, position: [f64; 2]) -> Bounds {
        let [width, height] = self.half_sides().map(|half| half * MARGIN);
        let half = if self.is_on_globe() { self.on_globe([width, height], position[1]) } else { [width, height] };
        let room = [0, 1].map(|axis| half[axis] + position[axis].abs() * (4.0 * f64::EPSILON) + 1e-300);
        Bounds {
            min: [0, 1].map(|axis| position[axis] - room[axis]),
            max: [0, 1].map(|axis| position[axis] + room[axis]),
        }
    }

    /// Half the extent on each axis; on the globe, in degrees of a great circle.
    #[inline]
    pub fn half_sides(self) -> [f64; 2] {
        match self {
            Self::Upright(sides) => sides.map(|side| side.rounded / 2.0),
            Self::Round(radius) | Self::Cap(radius) => [radius; 2],
            Self::GlobeRectangle(sides) => sides.map(|side| side / 2.0),
        }
    }

    fn on_globe(self, half: [f64; 2], latitude: f64) -> [f64; 2] {
        let [width, height] = half.map(|half| half + DEGREES_OFF);
        let poleward = latitude.abs() + height;
        let across = match self {
            _ if poleward >= 90.0 - 1e-6 => 180.0,
            Self::Cap(_) => (width.to_radians().sin() / latitude.to_radians().cos()).min(1.0).asin().to_degrees(),
            _ => width / poleward.to_radians().cos(),
        };
        [across.min(180.0) + DEGREES_OFF, height]
    }
}
