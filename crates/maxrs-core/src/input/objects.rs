//! What a problem asks of its objects, beyond being valid points.

use crate::error::Error;
use crate::geom::axes::resized;
use crate::geom::bounds::Bounds;
use crate::geom::domain::Geometry;
use crate::input::checked::Input;

/// The objects that a problem takes. The objects themselves come as a source, since one problem is
/// solved on many sets of them: the pieces of a stream, say.
#[derive(Clone, Copy, Debug)]
pub struct Objects {
    /// What their coordinates mean.
    pub geometry: Geometry,
    /// Whether weights may be negative.
    pub takes_negative_weights: bool,
    /// Whether coordinates may be integers that no `f64` holds.
    pub takes_any_integer: bool,
}

impl Objects {
    /// Refuses the points that the problem does not take, and returns the box around them.
    pub fn check(&self, input: &Input<'_>) -> Result<Bounds<3>, Error> {
        if self.geometry == Geometry::Globe {
            input.require_degrees()?;
        }
        if !self.takes_negative_weights {
            input.require_gains()?;
        }
        let Bounds { min, max } = match self.geometry {
            Geometry::Space => return input.require_floats(),
            Geometry::Plane | Geometry::Globe if self.takes_any_integer => input.statistics.extent,
            Geometry::Plane | Geometry::Globe => input.require_floats()?,
        };
        Ok(Bounds {
            min: resized(min, 0.0),
            max: resized(max, 0.0),
        })
    }
}
