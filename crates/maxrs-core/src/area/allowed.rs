//! The centres that some areas and discs allow, as a search asks about them.
//!
//! The set is closed, and may have no interior. A slanted edge may hold no float at all, so the
//! search takes a position that is within the rounding of the coordinates of an allowed one.

use super::area_limits::{AreaLimits, PROBE_ROUNDINGS};
use super::disc_limits::{DiscLimits, NearDisc};
use super::union::Area;
use crate::geom::bounds::Bounds;
use crate::geom::globe::Globe;
use crate::geom::spheroid::Spheroid;

/// How far a computed point of an edge may be from it, as a share of the greatest coordinate `M`.
///
/// The share of the way is within `2ε` and the edge at most `2M` long, and the point rounds twice
/// more: `4εM + 2εM < 8εM`.
const EDGE_ROUNDING: f64 = 8.0 * f64::EPSILON;

/// How a box lies to the allowed centres.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Overlap {
    /// It holds none.
    Outside,
    /// It may hold some, and others.
    Border,
    /// It holds only such.
    Inside,
}

/// The centres in every area of one list, in the interior of none of another, and in some discs.
#[derive(Debug)]
pub struct AllowedArea {
    pub(super) areas: AreaLimits,
    pub(super) discs: DiscLimits,
    hull: Bounds,
}

/// An allowed area, and a centre in it for a search that finds no weight.
#[derive(Clone, Copy)]
pub struct Confinement<'a> {
    /// The area.
    pub area: &'a AllowedArea,
    /// The centre.
    pub fallback: [f64; 2],
}

impl AllowedArea {
    /// From valid discs.
    pub fn new(
        inside: &[Area],
        outside: &[Area],
        discs: &[NearDisc],
        globe: Option<Globe>,
    ) -> Self {
        let hulls = inside.iter().chain(outside).map(Area::hull);
        let flat_discs = discs
            .iter()
            .filter(|_| globe.is_none())
            .map(|disc| Bounds::centered(disc.center, disc.radius));
        let map = globe.map(|_| Bounds {
            min: [-180.0, -90.0],
            max: [180.0, 90.0],
        });
        let hull = hulls
            .chain(flat_discs)
            .chain(map)
            .fold(Bounds::EMPTY, Bounds::union);
        let hull = if hull.contains(hull.min) {
            hull
        } else {
            Bounds::centered([0.0; 2], 0.0)
        };
        let greatest = hull
            .min
            .into_iter()
            .chain(hull.max)
            .fold(f64::MIN_POSITIVE, |most, at| most.max(at.abs()));
        Self {
            areas: AreaLimits {
                inside: inside.into(),
                outside: outside.into(),
                is_on_globe: globe.is_some(),
                blur: greatest * EDGE_ROUNDING,
            },
            discs: DiscLimits {
                inside: discs.into(),
                outside: Vec::new(),
                globe,
            },
            hull,
        }
    }

    /// Only those centres of `area` that are outside some more areas and discs, unless it is plain
    /// that there are none. These discs replace any that `area` avoids.
    pub fn avoiding(
        area: Option<&Self>,
        areas: &[Area],
        discs: &[NearDisc],
        globe: Option<Globe>,
    ) -> Option<Self> {
        let none = Self::new(&[], &[], &[], globe);
        let area = area.unwrap_or(&none);
        // The hull must take in the new discs too.
        let all = Self::new(
            &area.areas.inside,
            &[&area.areas.outside, areas].concat(),
            &[&area.discs.inside, discs].concat(),
            globe,
        );
        // A search for an allowed centre would follow all of two circles that coincide.
        let holds_all =
            |disc: &NearDisc| area.farthest_from(disc.center) <= disc.radius * (1.0 + 1e-9);
        (!discs.iter().any(holds_all)).then(|| Self {
            discs: DiscLimits {
                inside: area.discs.inside.clone(),
                outside: discs.into(),
                globe,
            },
            ..all
        })
    }

    /// A box with the whole border in its interior.
    pub fn hull(&self) -> Bounds {
        self.hull.grown(
            [0, 1].map(|axis| {
                self.hull.max[axis] - self.hull.min[axis] + PROBE_ROUNDINGS * self.blur()
            }),
        )
    }

    /// On the globe, a coordinate of an area that is no longitude or latitude, if there is one.
    pub fn off_the_globe(&self) -> Option<f64> {
        let Bounds { min, max } = self.discs.globe.map(|_| self.hull)?;
        let ends = [
            (min[0], 360.0),
            (max[0], 360.0),
            (min[1], 90.0),
            (max[1], 90.0),
        ];
        ends.into_iter()
            .find(|&(end, limit)| end.abs() > limit)
            .map(|(end, _)| end)
    }

    /// No allowed centre is farther from a point than this, by the discs alone.
    pub fn farthest_from(&self, point: [f64; 2]) -> f64 {
        self.discs.farthest_from(point)
    }

    pub(super) fn degree_lengths(&self, bounds: &Bounds) -> [f64; 2] {
        self.discs.globe.map_or([1.0; 2], |globe| {
            Spheroid::from(globe).degree_lengths(bounds)
        })
    }

    /// How far beyond its edge a search may take a centre to be allowed.
    pub fn overshoot(&self) -> f64 {
        // A disc allows five blurs, and the final centre moves by up to three more.
        8.0 * self.blur_length()
    }

    /// More than the rounding of a point on an edge.
    pub(super) fn blur(&self) -> f64 {
        self.areas.blur
    }

    /// The blur as a length.
    fn blur_length(&self) -> f64 {
        self.blur()
            * self
                .discs
                .globe
                .map_or(1.0, |globe| globe.radius().to_radians())
    }

    /// How a box lies to the allowed centres.
    pub fn overlap(&self, bounds: &Bounds) -> Overlap {
        let middle = bounds.middle();
        let blurred = bounds.grown([self.blur(); 2]);
        let half = [0, 1].map(|axis| (bounds.max[axis] - bounds.min[axis]) / 2.0);
        let lengths = self.degree_lengths(bounds);
        let reach = (half[0] * lengths[0]).hypot(half[1] * lengths[1]) * (1.0 + EDGE_ROUNDING)
            + self.blur_length();
        let misses = |disc: &NearDisc| {
            self.discs.globe.is_none()
                && self.discs.excess(disc, bounds.nearest(disc.center)) > self.blur()
        };
        let of_discs = self
            .discs
            .excesses(middle)
            .enumerate()
            .map(|(disc, excess)| match excess {
                _ if excess > reach => Overlap::Outside,
                _ if excess < -reach => Overlap::Inside,
                _ if self.discs.inside.get(disc).is_some_and(misses) => Overlap::Outside,
                _ => Overlap::Border,
            });
        let areas = self
            .areas
            .inside
            .iter()
            .map(|area| (area, true))
            .chain(self.areas.outside.iter().map(|area| (area, false)));
        let of_areas = areas.map(|(area, is_wanted)| {
            match self.areas.any_edge_in(area, &blurred, &mut |_, _| true) {
                true => Overlap::Border,
                false if self.areas.covers(area, middle) == is_wanted => Overlap::Inside,
                false => Overlap::Outside,
            }
        });
        let mut overlaps = of_discs.chain(of_areas);
        overlaps
            .try_fold(Overlap::Inside, |least, it| {
                (it != Overlap::Outside).then_some(least.min(it))
            })
            .unwrap_or(Overlap::Outside)
    }

    /// Whether a point is allowed. The areas decide exactly, and the discs as floats do.
    pub fn allows(&self, point: [f64; 2]) -> bool {
        self.discs.allow(point, 0.0) && self.areas.allow(point, 0.0)
    }

    /// Whether a point is allowed, or within the rounding of one that is.
    pub fn nearly_allows(&self, point: [f64; 2]) -> bool {
        self.discs_nearly_allow(point) && self.areas.allow(point, 2.0 * self.blur())
    }

    /// A box that is two blurs wide and not outside a disc has only such points.
    pub(super) fn discs_nearly_allow(&self, point: [f64; 2]) -> bool {
        self.discs.allow(point, 5.0 * self.blur_length())
    }
}
