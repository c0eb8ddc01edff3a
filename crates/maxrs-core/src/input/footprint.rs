//! Objects that are lines or polygons.

use crate::area::paths::Paths;
use crate::area::validity::Validator;
use crate::error::Error;
use crate::num::weight::Weight;

/// A building, a road or a parcel: any points, lines and polygons that count as one object.
///
/// The corners stay where they are. A search asks for those of the objects near its best places.
///
/// ```
/// # use maxrs_core::{Footprint, Paths};
/// struct Building {
///     walls: Vec<[f32; 2]>,
///     value: u64,
/// }
///
/// impl Footprint for Building {
///     type Weight = u64;
///
///     fn trace(&self, paths: &mut Paths) {
///         paths.polygon(self.walls.iter().copied());
///     }
///
///     fn weight(&self) -> u64 {
///         self.value
///     }
/// }
/// ```
pub trait Footprint: Sync {
    /// The type of its weight, and of the totals.
    type Weight: Weight;

    /// Adds its parts to `paths`, the same on every call.
    fn trace(&self, paths: &mut Paths);

    /// What it is worth.
    fn weight(&self) -> Self::Weight;
}

/// When a footprint counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FootprintRule {
    /// It shares a point with the window.
    #[default]
    Partly,
    /// It lies in the window.
    Wholly,
    /// Its centroid does: the centre of its area, or without any that of its length.
    Centroid,
}

/// Checks one footprint, as a query would. The error calls it object 0.
///
/// # Errors
///
/// If it is empty, or has a coordinate that is not valid, an open ring, too few corners, a ring
/// that crosses itself or another, or a hole beyond its polygon's box.
pub fn check_footprint(footprint: &impl Footprint) -> Result<(), Error> {
    let mut paths = Paths::default();
    footprint.trace(&mut paths);
    Validator::default()
        .check(&paths)
        .map_err(|problem| Error::InvalidGeometry { index: 0, problem })
}

impl<F: Footprint + ?Sized> Footprint for &F {
    type Weight = F::Weight;

    fn trace(&self, paths: &mut Paths) {
        (**self).trace(paths);
    }

    fn weight(&self) -> F::Weight {
        (**self).weight()
    }
}

/// A footprint with another weight.
impl<F: Footprint, W: Weight> Footprint for (F, W) {
    type Weight = W;

    fn trace(&self, paths: &mut Paths) {
        self.0.trace(paths);
    }

    fn weight(&self) -> W {
        self.1
    }
}

/// Paths are a footprint that weighs 1.
impl Footprint for Paths {
    type Weight = usize;

    fn trace(&self, paths: &mut Paths) {
        self.paths()
            .for_each(|(role, corners)| paths.add(role, corners.iter().copied()));
    }

    fn weight(&self) -> usize {
        1
    }
}
