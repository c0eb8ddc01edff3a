//! The lines and polygons among a file's rows.

use crate::cell::number::ParsedNumber;
use crate::geometry::{CellGeometry, PathKind};

/// The rows that are more than a point, in the file's order. Each also stands among the points, at
/// its first corner.
#[derive(Default)]
pub struct Shapes {
    corners: Vec<[f64; 2]>,
    /// Each path's kind, and where its corners end.
    paths: Vec<(PathKind, usize)>,
    objects: Vec<ShapeRow>,
}

struct ShapeRow {
    point: usize,
    line: u64,
    paths_end: usize,
}

impl Shapes {
    /// How many there are.
    pub fn count(&self) -> usize {
        self.objects.len()
    }

    /// A shape's index among the points, and its line in the file.
    pub fn place(&self, shape: usize) -> (usize, u64) {
        (self.objects[shape].point, self.objects[shape].line)
    }

    /// A shape's paths, as the file has them.
    pub fn paths(&self, shape: usize) -> impl Iterator<Item = (PathKind, &[[f64; 2]])> {
        let first = shape
            .checked_sub(1)
            .map_or(0, |before| self.objects[before].paths_end);
        (first..self.objects[shape].paths_end).map(|path| {
            let start = path.checked_sub(1).map_or(0, |before| self.paths[before].1);
            (self.paths[path].0, &self.corners[start..self.paths[path].1])
        })
    }

    pub(crate) fn push(&mut self, geometry: &CellGeometry, point: usize, line: u64) {
        let corners = geometry
            .corners
            .iter()
            .map(|(at, _)| at.map(ParsedNumber::as_f64));
        self.extend(&geometry.paths, corners);
        self.objects.push(ShapeRow {
            point,
            line,
            paths_end: self.paths.len(),
        });
    }

    /// Adds the shapes of rows that come after so many points.
    pub(crate) fn append(&mut self, later: Self, points: usize) {
        let paths = self.paths.len();
        self.extend(&later.paths, later.corners.into_iter());
        self.objects
            .extend(later.objects.into_iter().map(|row| ShapeRow {
                point: points + row.point,
                paths_end: paths + row.paths_end,
                ..row
            }));
    }

    pub(crate) fn shift(&mut self, lines: u64) {
        self.objects.iter_mut().for_each(|row| row.line += lines);
    }

    pub(crate) fn move_corners(&mut self, to: impl Fn([f64; 2]) -> [f64; 2]) {
        self.corners
            .iter_mut()
            .for_each(|corner| *corner = to(*corner));
    }

    fn extend(&mut self, paths: &[(PathKind, usize)], corners: impl Iterator<Item = [f64; 2]>) {
        let before = self.corners.len();
        self.paths
            .extend(paths.iter().map(|&(kind, end)| (kind, before + end)));
        self.corners.extend(corners);
    }
}
