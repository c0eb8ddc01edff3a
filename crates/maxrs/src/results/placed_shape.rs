//! A convex shape that a query has placed.

use std::sync::Arc;

use maxrs_core::{MeasuredShape, tangent_polygon};

use crate::results::shapes::Shape;
use crate::results::shapes::sealed::Sealed;

/// A convex shape with its origin at a centre, turned about that.
#[derive(Clone, Debug)]
pub struct PlacedShape {
    pub(crate) shape: Arc<MeasuredShape>,
    pub(crate) center: [f64; 2],
    pub(crate) angle: f64,
}

impl PlacedShape {
    /// How far it is turned anticlockwise, in radians from 0 to 2π.
    pub fn angle(&self) -> f64 {
        self.angle
    }

    /// An anticlockwise polygon that holds it closely. Curves get roughly `steps` corners to a full
    /// turn, from 4 to 4,096.
    pub fn to_polygon(&self, steps: usize) -> Vec<[f64; 2]> {
        let share = (std::f64::consts::PI / steps.clamp(4, 4096) as f64).powi(2) / 2.0;
        let (sine, cosine) = self.angle.sin_cos();
        let placed = |[x, y]: [f64; 2]| {
            [
                self.center[0] + (x * cosine - y * sine),
                self.center[1] + (x * sine + y * cosine),
            ]
        };
        tangent_polygon(&*self.shape.shape, self.shape.depth * share)
            .into_iter()
            .map(placed)
            .collect()
    }
}

/// Two are equal if they come from one query and lie alike.
impl PartialEq for PlacedShape {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shape, &other.shape)
            && (self.center, self.angle) == (other.center, other.angle)
    }
}

impl Sealed for PlacedShape {}

impl Shape for PlacedShape {
    type Position = [f64; 2];

    fn center(&self) -> [f64; 2] {
        self.center
    }
}
