//! Results as the shapes of `geo-types`.

use geo_types::{Polygon, Rect};

use crate::results::region::Region;
use crate::results::shapes::{Circle, Rectangle};

/// How many points a full turn of a curve gets. `to_polygon` takes any other number.
const STEPS: usize = 128;

fn polygon(ring: Vec<[f64; 2]>) -> Polygon {
    Polygon::new(ring.into(), Vec::new())
}

impl From<&Rectangle> for Polygon {
    fn from(rectangle: &Rectangle) -> Self {
        polygon(rectangle.corners().into())
    }
}

/// The rectangle, or the box around it if it is turned.
impl From<&Rectangle> for Rect {
    fn from(rectangle: &Rectangle) -> Self {
        let corners = rectangle.corners();
        let extreme = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|axis| {
                corners
                    .iter()
                    .map(|corner| corner[axis])
                    .fold(f64::NAN, pick)
            })
        };
        Self::new(extreme(f64::min), extreme(f64::max))
    }
}

impl From<&Circle> for Polygon {
    fn from(circle: &Circle) -> Self {
        polygon(circle.to_polygon(STEPS))
    }
}

impl From<&Region> for Polygon {
    fn from(region: &Region) -> Self {
        polygon(region.to_polygon(STEPS))
    }
}
