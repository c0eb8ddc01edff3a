//! Regions that pass through common points, as they look from there.

use maxrs_core::DoubleDouble;

use crate::geometry::cell::View;

/// A region as seen from a site on its edge.
///
/// A position at the distance `t` from the site, in the measure of its [`Pencils`], and at the
/// angle `Δ` from the normal, lies in the region only if `cos Δ ≥ gap / t + curvature · t`.
#[derive(Clone, Copy)]
pub struct Arm {
    /// The inward normal, with parts within 128u. It has length 1 unless the other two are zero.
    pub normal: [f64; 2],
    /// Not negative, and within 1e-10 of its value or lower.
    pub gap: f64,
    /// Likewise.
    pub curvature: f64,
}

/// A cell as seen from a site.
pub struct Sector {
    /// Bounds on the distance of its positions.
    pub distances: [f64; 2],
    /// A unit vector towards it.
    pub direction: [f64; 2],
    /// At least the sine of the angle between that and any of its positions. From 1 on, it may lie
    /// in any direction.
    pub spread: f64,
}

/// Regions each of which passes through one of some sites.
pub trait Pencils<const D: usize> {
    /// The sites, and the number of each region's.
    fn sites(&self) -> (&[[f64; D]], &[u32]);

    /// Whether a region may hold its site, and so meets all the others of its pencil there.
    fn is_closed(&self) -> bool;

    /// The cell from a site, if the regions have arms that bound it.
    fn sector(&self, site: [f64; D], view: &View<D>) -> Option<Sector>;

    /// A region from its site, unless nothing can be told of it.
    fn arm(&self, site: [f64; D], region: u32) -> Option<Arm>;

    /// About the position at a distance from a site, along a unit vector, near this cell.
    fn position(
        &self,
        site: [f64; D],
        view: &View<D>,
        distance: f64,
        direction: [f64; 2],
    ) -> [DoubleDouble; D];
}
