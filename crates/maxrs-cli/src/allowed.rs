//! Where the centre may be.

use maxrs::{Area, Globe};
use maxrs_io::{Cloud, ParsedNumber};

use crate::args::values::{ParsedBox, turns};
use crate::failure::Failure;
use crate::inspect::Ruler;
use crate::search::scale::DecimalScale;

/// The shapes of one file.
pub(crate) struct Zone {
    pub(crate) area: Area,
    pub(crate) rows: Cloud,
}

/// The candidates, or the places to score.
pub(crate) struct PlaceList {
    pub(crate) file: String,
    pub(crate) points: Cloud,
    /// Whether each gets a result.
    pub(crate) are_scored: bool,
}

/// On the globe, positions are in degrees and lengths in metres.
pub(crate) struct Allowed {
    /// On the globe it runs from west to east.
    pub(crate) within: Option<ParsedBox>,
    pub(crate) inside: Vec<Zone>,
    pub(crate) outside: Vec<Zone>,
    /// Each disc's centre and radius.
    pub(crate) near: Vec<([f64; 2], f64)>,
    pub(crate) places: Option<PlaceList>,
    /// The centres of windows that already stand.
    pub(crate) existing: Option<Cloud>,
    /// Whether results must keep clear of each other.
    pub(crate) are_apart: bool,
}

fn area_of(rows: &Cloud, factor: f64) -> Result<Area, Failure> {
    let positions = rows
        .collect(|at, _| at.map(ParsedNumber::as_f64))
        .into_iter()
        .enumerate();
    let footprints =
        positions.map(|(row, position)| rows.shapes.footprint(row, position).scaled(factor));
    Ok(Area::new(&Vec::from_iter(footprints))?)
}

impl Zone {
    pub(crate) fn new(rows: Cloud) -> Result<Self, Failure> {
        Ok(Self {
            area: area_of(&rows, 1.0)?,
            rows,
        })
    }

    /// The area in the coordinates of the search.
    pub(crate) fn scaled(&self, scale: DecimalScale) -> Result<Area, Failure> {
        if scale.decimals == 0 {
            Ok(self.area.clone())
        } else {
            area_of(&self.rows, scale.factor())
        }
    }
}

impl Allowed {
    pub(crate) fn has_area(&self) -> bool {
        !(self.inside.is_empty() && self.outside.is_empty() && self.near.is_empty())
    }

    /// The places that each get a result.
    pub(crate) fn scored(&self) -> Option<&Cloud> {
        self.places
            .as_ref()
            .filter(|places| places.are_scored)
            .map(|places| &places.points)
    }

    /// Whether a centre is surely allowed. One on the edge of an area to stay out of is not.
    pub(crate) fn surely_has(&self, center: &[f64], globe: Option<Globe>) -> bool {
        let is_in = |zone: &Zone| {
            turns(globe.is_some())
                .iter()
                .any(|turn| zone.area.covers([center[0] + turn, center[1]]))
        };
        let ruler = Ruler::straight(globe);
        let is_near = |&([x, y], radius): &([f64; 2], f64)| {
            ruler.distance([x, y, 0.0], [center[0], center[1], 0.0])
                <= radius - ruler.noise([x, y, 0.0], radius)
        };
        self.places.is_none()
            && !self.are_apart
            && self
                .within
                .as_ref()
                .is_none_or(|within| within.contains(center, globe.is_some()))
            && self.inside.iter().all(is_in)
            && !self.outside.iter().any(is_in)
            && self.near.iter().all(is_near)
    }
}
