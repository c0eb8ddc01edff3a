//! How far a window reaches: all that the grid and the pieces need to know about it.

use maxrs_core::Bounds;

/// For a range of y offsets from a window's centre, a range that holds its x offsets there, if any.
pub type Profile<'a> = Box<dyn Fn([f64; 2]) -> Option<[f64; 2]> + 'a>;

/// The extent of a window. All of it may be loose, and must be rounded to the safe side.
pub trait Extent: Sync {
    /// Whether the window is the upright box of its reach. Only then may weights be negative.
    fn is_box(&self) -> bool {
        false
    }

    /// Whether x and y are degrees. Elsewhere, the reach must be the same for all regions.
    fn is_on_globe(&self) -> bool {
        false
    }

    /// Half the window's extent on each axis, for centres in `region`.
    fn reach(&self, region: &Bounds) -> [f64; 2];

    /// Points that every centre in `region` covers.
    fn interior(&self, _region: &Bounds) -> Option<Interior> {
        None
    }

    /// Profiles such that any one placement in `region` lies inside one of them. The grid has
    /// about `steps` cells to the window's width.
    fn profiles(&self, _region: &Bounds, _steps: f64) -> Vec<Profile<'_>> {
        Vec::new()
    }
}

/// A set of points that is quick to test.
#[derive(Clone, Copy, Debug)]
pub enum Interior {
    /// A box.
    Box(Bounds),
    /// A centre, and the reciprocal of a radius.
    Disc([f64; 2], f64),
}

impl Interior {
    /// The points that lie within `radius` of every centre in `region`, or most of them.
    pub fn disc(region: &Bounds, radius: f64) -> Option<Self> {
        let [width, height] = [0, 1]
            .map(|axis| region.max[axis] - region.min[axis] + 4.0 * region.tolerance(axis, radius));
        let radius = radius - width.hypot(height) / 2.0;
        (radius > 0.0).then(|| {
            Self::Disc(
                [0, 1].map(|axis| region.min[axis].midpoint(region.max[axis])),
                1.0 / radius,
            )
        })
    }

    /// Whether the point is in the set.
    #[inline]
    pub fn contains(&self, [x, y]: [f64; 2]) -> bool {
        match *self {
            Self::Box(bounds) => bounds.contains([x, y]),
            Self::Disc(center, per_radius) => {
                ((x - center[0]) * per_radius).powi(2) + ((y - center[1]) * per_radius).powi(2)
                    < 1.0
            }
        }
    }
}
