//! How far a window reaches: all that the grid and the pieces need to know about it.

use maxrs_core::{Bounds, Norm};

/// By how many of its tolerances a box of centres is widened before a disc is fitted: two a side.
///
/// One covers the rounding of the box's size and middle. The other adds at least `16ε · radius` to
/// half the diagonal, and the diagonal, the disc's radius and its test err by under `8ε · radius`.
const DISC_TOLERANCES: f64 = 4.0;

/// [`Extent::blocks_per_point`] for a circle.
pub const BLOCKS_PER_POINT: usize = 600;

/// For a range of y offsets from a window's centre, a range that holds its x offsets there, if any.
pub type Profile<'a> = Box<dyn Fn([f64; 2]) -> Option<[f64; 2]> + 'a>;

/// The extent of a window. All of it may be loose, and must be rounded to the safe side.
pub trait Extent: Sync {
    /// Whether the window is the upright box of its reach.
    fn is_box(&self) -> bool {
        false
    }

    /// Whether x and y are degrees. Elsewhere, the reach must not depend on the centres.
    fn is_on_globe(&self) -> bool {
        false
    }

    /// On each axis, at least the offset of any captured point from its centre in `centers`. On the
    /// globe, the reach in latitude must not depend on the centres.
    fn reach(&self, centers: &Bounds) -> [f64; 2];

    /// Points that every centre in `centers` covers.
    fn interior(&self, _centers: &Bounds) -> Option<Interior> {
        None
    }

    /// A set outside which no centre in `centers` covers a point, if one is known that is smaller
    /// than the box of its reach.
    fn exterior(&self, _centers: &Bounds) -> Option<Interior> {
        None
    }

    /// If a point counts with a share in each profile that holds it, those shares. They add up to
    /// at most 1.
    fn profile_shares(&self) -> Option<Vec<f64>> {
        None
    }

    /// How many blocks of its staircases may be summed for each point, over all cells, before a
    /// grid costs more than the window's exact engine.
    fn blocks_per_point(&self) -> usize {
        BLOCKS_PER_POINT
    }

    /// How many profiles it has for a grid with `steps` cells to its width.
    fn profile_count(&self, _steps: f64) -> usize {
        1
    }

    /// Profiles such that any one placement in `centers` lies inside one of them. The grid has
    /// about `steps` cells to the window's width.
    fn profiles(&self, _centers: &Bounds, _steps: f64) -> Vec<Profile<'_>> {
        Vec::new()
    }
}

/// The profile of a ball whose radius has a billionth to spare.
pub fn ball_profile(norm: Norm, radius: f64) -> Profile<'static> {
    let order = norm.order();
    Box::new(move |[low, high]| {
        // The ball is tallest at the offset nearest to zero. Rounding acts like a change
        // of a few u in the radius, which it has room for.
        let share = low.max(-high).max(0.0) / radius;
        let rest = match order {
            2.0 => (1.0 - share * share).sqrt(),
            f64::INFINITY => 1.0,
            _ => (1.0 - share.powf(order)).powf(1.0 / order),
        };
        (share <= 1.0).then_some([-rest * radius, rest * radius])
    })
}

/// A set of points that is quick to test.
#[derive(Clone, Copy, Debug)]
pub enum Interior {
    /// A box.
    Box(Bounds),
    /// A centre, and the reciprocals of the half axes.
    Ellipse([f64; 2], [f64; 2]),
}

impl Interior {
    /// The points that lie within `radius` of every centre in `centers`, or most of them.
    pub fn disc(centers: &Bounds, radius: f64) -> Option<Self> {
        Self::ellipse(centers, radius, 1.0)
    }

    /// The points that lie within `radius` of some centre in `centers`, and a few more.
    pub fn around(centers: &Bounds, radius: f64) -> Self {
        let [width, height] = [0, 1].map(|axis| {
            centers.max[axis] - centers.min[axis]
                + DISC_TOLERANCES * centers.tolerance(axis, radius)
        });
        let middle = centers.middle();
        Self::Ellipse(middle, [1.0 / (radius + width.hypot(height) / 2.0); 2])
    }

    /// The same as [`disc`](Self::disc) if a unit of x is only so long.
    pub fn ellipse(centers: &Bounds, radius: f64, x_length: f64) -> Option<Self> {
        let lengths = [x_length, 1.0];
        let [width, height] = [0, 1].map(|axis| {
            let margin = DISC_TOLERANCES * centers.tolerance(axis, radius / lengths[axis]);
            (centers.max[axis] - centers.min[axis] + margin) * lengths[axis]
        });
        // No centre is farther from the middle than half the diagonal.
        let radius = radius - width.hypot(height) / 2.0;
        let middle = centers.middle();
        (radius > 0.0).then(|| Self::Ellipse(middle, lengths.map(|length| length / radius)))
    }

    /// The point about which it is symmetric.
    pub(crate) fn middle(&self) -> [f64; 2] {
        match *self {
            Self::Box(bounds) => bounds.middle(),
            Self::Ellipse(center, _) => center,
        }
    }

    /// Whether the point is in the set.
    #[inline]
    pub fn contains(&self, [x, y]: [f64; 2]) -> bool {
        match *self {
            Self::Box(bounds) => bounds.contains([x, y]),
            Self::Ellipse(center, per_half) => {
                ((x - center[0]) * per_half[0]).powi(2) + ((y - center[1]) * per_half[1]).powi(2)
                    < 1.0
            }
        }
    }
}
