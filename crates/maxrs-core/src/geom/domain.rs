//! Where a centre may go.

use std::sync::Arc;

use crate::area::allowed::{AllowedArea, Confinement};
use crate::area::disc_limits::NearDisc;
use crate::area::union::Area;
use crate::error::{Error, invalid_option};
use crate::geom::axes::resized;
use crate::geom::bounds::Bounds;
use crate::geom::globe::Globe;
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
#[derive(Clone, Debug)]
pub struct Domain {
    geometry: Geometry,
    within: Option<Corners<3>>,
    area: Option<Arc<AllowedArea>>,
    /// Only those in the box count.
    candidates: Option<Arc<[[DoubleDouble; 3]]>>,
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
        Ok(Self {
            geometry,
            within,
            area: None,
            candidates: None,
        })
    }

    /// Only those of the centres that an area allows, and that are among some valid candidates.
    pub fn restricted(
        self,
        area: Option<AllowedArea>,
        candidates: Option<&[[DoubleDouble; 3]]>,
    ) -> Self {
        let Some(candidates) = candidates else {
            return Self {
                area: area.map(Arc::new),
                ..self
            };
        };
        let is_allowed = |[x, y, _]: &[DoubleDouble; 3]| {
            area.as_ref()
                .is_none_or(|area| area.allows([x.rounded, y.rounded]))
        };
        Self {
            candidates: Some(candidates.iter().copied().filter(is_allowed).collect()),
            ..self
        }
    }

    /// Only the centres outside some areas and discs, unless there plainly are none.
    pub fn avoiding(
        &self,
        areas: &[Area],
        discs: &[NearDisc],
        globe: Option<Globe>,
    ) -> Option<Self> {
        let area = AllowedArea::avoiding(self.area.as_deref(), areas, discs, globe)?;
        Some(
            self.clone()
                .restricted(Some(area), self.candidates().as_deref()),
        )
    }

    /// Whether more than a box limits the centres.
    pub fn is_restricted(&self) -> bool {
        self.area.is_some() || self.candidates.is_some()
    }

    /// Whether the centre must be one of some candidates.
    pub fn has_candidates(&self) -> bool {
        self.candidates.is_some()
    }

    /// The area that limits them, unless they are candidates.
    pub fn area(&self) -> Option<&Arc<AllowedArea>> {
        self.area.as_ref()
    }

    /// The allowed candidates in their order, if the centre must be one.
    pub fn candidates(&self) -> Option<Vec<[DoubleDouble; 3]>> {
        let is_inside = |center: &[DoubleDouble; 3]| {
            let Some([min, max]) = self.within else {
                return true;
            };
            let turns = if self.is_on_globe() { -2..=2 } else { 0..=0 };
            let holds = |axis: usize, at: DoubleDouble| min[axis] <= at && at <= max[axis];
            holds(1, center[1])
                && holds(2, center[2])
                && turns
                    .into_iter()
                    .any(|turns| holds(0, center[0].plus(360.0 * f64::from(turns))))
        };
        Some(
            self.candidates
                .as_ref()?
                .iter()
                .copied()
                .filter(is_inside)
                .collect(),
        )
    }

    /// The area with a centre that it and the box allow, if there is an area.
    pub fn confinement(&self) -> Result<Option<Confinement<'_>>, Error> {
        let Some(area) = &self.area else {
            return Ok(None);
        };
        let fallback = area.any_in(&self.corners().map_or_else(|| area.hull(), Bounds::around));
        Ok(Some(Confinement {
            area,
            fallback: fallback.ok_or(Error::NoAllowedCenter)?,
        }))
    }

    /// Some allowed centre, if the centres are restricted.
    pub fn any_center(&self) -> Result<Option<[DoubleDouble; 2]>, Error> {
        match self.candidates() {
            Some(all) => all
                .first()
                .map(|&[x, y, _]| Some([x, y]))
                .ok_or(Error::NoAllowedCenter),
            None => Ok(self
                .confinement()?
                .map(|it| it.fallback.map(DoubleDouble::from))),
        }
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
            ..self.clone()
        }
    }

    /// Only the centre in the box that is nearest to this point.
    pub fn nearest(&self, point: [f64; 3]) -> Self {
        let mut center = point.map(DoubleDouble::from);
        if let Some([min, max]) = self.corners::<3>() {
            center = std::array::from_fn(|axis| center[axis].clamp(min[axis], max[axis]));
        }
        self.only(center)
    }

    /// Only this centre, whether it is allowed or not.
    pub fn only(&self, center: [DoubleDouble; 3]) -> Self {
        Self {
            geometry: self.geometry,
            within: Some([center; 2]),
            area: None,
            candidates: None,
        }
    }

    /// The same x, and on the globe the same meridian as the allowed box names it.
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
