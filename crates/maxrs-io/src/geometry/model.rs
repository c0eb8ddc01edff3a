//! What the three notations are read into.

use maxrs_core::{Footprint, Paths};

use crate::cell::number::ParsedNumber;

/// Collections may lie so deep inside each other.
const MAX_DEPTH: usize = 16;

/// What follows a cell's text in a message.
pub(crate) type Flaw = &'static str;

pub(super) const BAD_COORDINATE: Flaw =
    " lacks a coordinate, or has one that is not a finite number";

/// x, y and perhaps z.
pub(crate) type Corner = ([ParsedNumber; 2], Option<ParsedNumber>);

/// What a run of corners is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathKind {
    /// One corner.
    Point,
    /// Corners with a straight line between each and the next.
    Line,
    /// The outer ring of a polygon.
    Exterior,
    /// A ring around a hole in the last polygon.
    Hole,
}

impl PathKind {
    pub(crate) fn trace(self, corners: impl Iterator<Item = [f64; 2]>, paths: &mut Paths) {
        match self {
            Self::Point => corners.for_each(|corner| paths.point(corner)),
            Self::Line => paths.line(corners),
            Self::Exterior => paths.polygon(corners),
            Self::Hole => paths.hole(corners),
        }
    }
}

/// The seven kinds of geometry, in the order of their numbers in WKB.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum GeometryKind {
    Point,
    Line,
    Polygon,
    MultiPoint,
    MultiLine,
    MultiPolygon,
    Collection,
}

impl GeometryKind {
    pub(super) const ALL: [(Self, &str); 7] = [
        (Self::Point, "Point"),
        (Self::Line, "LineString"),
        (Self::Polygon, "Polygon"),
        (Self::MultiPoint, "MultiPoint"),
        (Self::MultiLine, "MultiLineString"),
        (Self::MultiPolygon, "MultiPolygon"),
        (Self::Collection, "GeometryCollection"),
    ];

    /// The kind of a multiple's members.
    pub(super) fn member(self) -> Option<Self> {
        match self {
            Self::MultiPoint => Some(Self::Point),
            Self::MultiLine => Some(Self::Line),
            Self::MultiPolygon => Some(Self::Polygon),
            Self::Point | Self::Line | Self::Polygon | Self::Collection => None,
        }
    }
}

/// Any geometry, as one list of paths.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct CellGeometry {
    pub(crate) corners: Vec<Corner>,
    /// Each path's kind, and where its corners end.
    pub(crate) paths: Vec<(PathKind, usize)>,
    pub(crate) srid: Option<u32>,
}

impl CellGeometry {
    pub(crate) fn has_only_points(&self) -> bool {
        self.paths.iter().all(|&(kind, _)| kind == PathKind::Point)
    }

    /// Ends a path, unless it has no corners.
    pub(super) fn end_path(&mut self, kind: PathKind) {
        if self.paths.last().map_or(0, |&(_, end)| end) < self.corners.len() {
            self.paths.push((kind, self.corners.len()));
        }
    }

    /// Ends a polygon's ring with this number.
    pub(super) fn end_ring(&mut self, number: usize) {
        self.end_path(if number == 0 {
            PathKind::Exterior
        } else {
            PathKind::Hole
        });
    }
}

impl Footprint for CellGeometry {
    type Weight = usize;

    fn trace(&self, paths: &mut Paths) {
        let mut start = 0;
        for &(kind, end) in &self.paths {
            let corners = &self.corners[std::mem::replace(&mut start, end)..end];
            kind.trace(
                corners.iter().map(|(at, _)| at.map(ParsedNumber::as_f64)),
                paths,
            );
        }
    }

    fn weight(&self) -> usize {
        1
    }
}

/// The depth of a collection's members.
pub(super) fn deeper(depth: usize) -> Result<usize, Flaw> {
    (depth < MAX_DEPTH)
        .then_some(depth + 1)
        .ok_or(" is nested deeper than the limit of 16 levels")
}
