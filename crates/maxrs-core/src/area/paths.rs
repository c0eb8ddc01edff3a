//! The points, lines and rings of one object.

use super::edges::Segment;
use crate::geom::bounds::Bounds;
use crate::geom::rect::exact_length;
use crate::num::coordinate::Coordinate;

/// What a run of corners is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathRole {
    /// One corner.
    Point,
    /// An open line.
    Line,
    /// The outer ring of a polygon.
    Exterior,
    /// A ring around a hole in the last polygon.
    Hole,
}

/// Takes the points, lines and polygons of a [`Footprint`](crate::Footprint).
///
/// A ring repeats its first corner at its end, as in GeoJSON and WKT, and may run either way round.
/// Coordinates are rounded to `f64`.
#[derive(Clone, Debug, Default)]
pub struct Paths {
    pub(crate) corners: Vec<[f64; 2]>,
    /// Each path's role, and where its corners end.
    ends: Vec<(PathRole, usize)>,
}

impl Paths {
    /// Adds a polygon by its outer ring.
    pub fn polygon<C: Coordinate>(&mut self, ring: impl IntoIterator<Item = [C; 2]>) {
        self.add(PathRole::Exterior, ring);
    }

    /// Cuts a hole into the last polygon.
    pub fn hole<C: Coordinate>(&mut self, ring: impl IntoIterator<Item = [C; 2]>) {
        self.add(PathRole::Hole, ring);
    }

    /// Adds a line.
    pub fn line<C: Coordinate>(&mut self, corners: impl IntoIterator<Item = [C; 2]>) {
        self.add(PathRole::Line, corners);
    }

    /// Adds a point.
    pub fn point<C: Coordinate>(&mut self, position: [C; 2]) {
        self.add(PathRole::Point, [position]);
    }

    pub(crate) fn add<C: Coordinate>(
        &mut self,
        role: PathRole,
        corners: impl IntoIterator<Item = [C; 2]>,
    ) {
        let rounded = corners
            .into_iter()
            .map(|corner| corner.map(|at| exact_length(at).rounded));
        self.corners.extend(rounded);
        self.ends.push((role, self.corners.len()));
    }

    pub(crate) fn clear(&mut self) {
        self.corners.clear();
        self.ends.clear();
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = (PathRole, &[[f64; 2]])> {
        let mut start = 0;
        self.ends
            .iter()
            .map(move |&(role, end)| (role, &self.corners[std::mem::replace(&mut start, end)..end]))
    }

    pub(crate) fn bounds(&self) -> Bounds {
        let around = self.corners.iter().map(|&at| Bounds { min: at, max: at });
        around.fold(Bounds::EMPTY, Bounds::union)
    }

    /// Adds the edges of valid paths. Those of a ring follow each other, and have the interior on
    /// their left. A path without length is one edge.
    pub(crate) fn add_edges(&self, edges: &mut Vec<Segment>) {
        self.paths()
            .for_each(|(role, corners)| add_edges_of(role, corners, edges));
    }

    /// The centre of the area of valid paths, or else of their length, or else of their points.
    pub(crate) fn centroid(&self, edges: &[Segment]) -> [f64; 2] {
        // The sums are of shares of the box, so that neither large nor far objects lose digits.
        let bounds = self.bounds();
        let size = (bounds.max[0] - bounds.min[0])
            .max(bounds.max[1] - bounds.min[1])
            .max(f64::MIN_POSITIVE);
        let mut moments = [[0.0; 3]; 3];
        for edge in edges {
            let [a, b] = [edge.from, edge.to]
                .map(|end| [0, 1].map(|axis| (end[axis] - bounds.min[axis]) / size));
            let area = if edge.bounds_area {
                a[0] * b[1] - a[1] * b[0]
            } else {
                0.0
            };
            let masses = [
                (area, 3.0),
                ((b[0] - a[0]).hypot(b[1] - a[1]), 2.0),
                (1.0, 2.0),
            ];
            for (moment, (mass, corners)) in moments.iter_mut().zip(masses) {
                *moment = [
                    moment[0] + mass * (a[0] + b[0]) / corners,
                    moment[1] + mass * (a[1] + b[1]) / corners,
                    moment[2] + mass,
                ];
            }
        }
        let least = f64::EPSILON * edges.len() as f64;
        let moment = moments
            .into_iter()
            .find(|moment| moment[2] > least)
            .unwrap_or([0.0, 0.0, 1.0]);
        [0, 1].map(|axis| {
            (bounds.min[axis] + size * (moment[axis] / moment[2]))
                .clamp(bounds.min[axis], bounds.max[axis])
        })
    }
}

pub(crate) fn add_edges_of(role: PathRole, corners: &[[f64; 2]], edges: &mut Vec<Segment>) {
    let start = edges.len();
    let bounds_area = matches!(role, PathRole::Exterior | PathRole::Hole);
    let pairs = corners.windows(2).filter(|pair| pair[0] != pair[1]);
    edges.extend(pairs.map(|pair| Segment {
        from: pair[0],
        to: pair[1],
        bounds_area,
    }));
    let first = corners[0];
    if edges.len() == start {
        edges.push(Segment {
            from: first,
            to: first,
            bounds_area: false,
        });
    }
    let own = &mut edges[start..];
    let doubled_area = |edge: &Segment| {
        let [a, b] = [edge.from, edge.to].map(|end| [end[0] - first[0], end[1] - first[1]]);
        a[0] * b[1] - a[1] * b[0]
    };
    if bounds_area
        && (own.iter().map(doubled_area).sum::<f64>() < 0.0) == (role == PathRole::Exterior)
    {
        own.reverse();
        own.iter_mut()
            .for_each(|edge| std::mem::swap(&mut edge.from, &mut edge.to));
    }
}
