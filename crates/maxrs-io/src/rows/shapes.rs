//! The lines and polygons among a file's rows.

use maxrs_core::{Footprint, Paths};

use crate::cell::number::{ParsedNumber, scaled_decimal};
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
    paths_end: usize,
}

impl Shapes {
    /// How many there are.
    pub fn count(&self) -> usize {
        self.objects.len()
    }

    /// The shape that a point stands for, if any.
    pub fn of_point(&self, point: usize) -> Option<usize> {
        self.objects
            .binary_search_by_key(&point, |row| row.point)
            .ok()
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

    pub(crate) fn push(&mut self, geometry: &CellGeometry, point: usize) {
        let corners = geometry
            .corners
            .iter()
            .map(|(at, _)| at.map(ParsedNumber::as_f64));
        self.extend(&geometry.paths, corners);
        self.objects.push(ShapeRow {
            point,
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
            }));
    }

    pub(crate) fn move_corners(&mut self, to: impl Fn([f64; 2]) -> [f64; 2]) {
        self.corners
            .iter_mut()
            .for_each(|corner| *corner = to(*corner));
    }

    /// Moves the western parts of a shape that was cut at the antimeridian beside its eastern ones.
    pub(crate) fn join_at_antimeridian(&mut self) {
        for shape in 0..self.count() {
            let sides = |corners: &[[f64; 2]]| {
                [
                    corners.iter().all(|at| at[0] < -90.0),
                    corners.iter().all(|at| at[0] > 90.0),
                ]
            };
            let has = |wanted: [bool; 2]| {
                self.paths(shape)
                    .any(|(_, corners)| sides(corners) == wanted)
            };
            if has([true, false]) && has([false, true]) && !has([false; 2]) {
                let end = self.paths[self.objects[shape].paths_end - 1].1;
                let count: usize = self.paths(shape).map(|(_, corners)| corners.len()).sum();
                self.corners[end - count..end]
                    .iter_mut()
                    .filter(|at| at[0] < 0.0)
                    .for_each(|at| at[0] += 360.0);
            }
        }
    }

    fn extend(&mut self, paths: &[(PathKind, usize)], corners: impl Iterator<Item = [f64; 2]>) {
        let before = self.corners.len();
        self.paths
            .extend(paths.iter().map(|&(kind, end)| (kind, before + end)));
        self.corners.extend(corners);
    }
}

/// A row as a footprint, whether it is a shape or a point.
#[derive(Clone, Copy)]
pub struct RowFootprint<'a> {
    shapes: &'a Shapes,
    shape: Option<usize>,
    position: [f64; 2],
    factor: f64,
}

impl Shapes {
    /// The footprint of the point with this index and position.
    pub fn footprint(&self, point: usize, position: [f64; 2]) -> RowFootprint<'_> {
        RowFootprint {
            shapes: self,
            shape: self.of_point(point),
            position,
            factor: 1.0,
        }
    }
}

impl RowFootprint<'_> {
    /// The same, multiplied by a power of ten. A decimal that this makes whole is whole exactly.
    pub fn scaled(self, factor: f64) -> Self {
        Self { factor, ..self }
    }
}

impl Footprint for RowFootprint<'_> {
    type Weight = usize;

    fn trace(&self, paths: &mut Paths) {
        let scaled = |corner: &[f64; 2]| corner.map(|at| scaled_decimal(at, self.factor));
        let Some(shape) = self.shape else {
            return paths.point(scaled(&self.position));
        };
        for (kind, corners) in self.shapes.paths(shape) {
            kind.trace(corners.iter().map(scaled), paths);
        }
    }

    fn weight(&self) -> usize {
        1
    }
}
