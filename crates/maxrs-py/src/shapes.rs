//! From flat arrays of geometry to paths.

use maxrs::Paths;
use numpy::PyReadonlyArray2;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// The attributes of `maxrs._geometry.Shapes`.
#[derive(FromPyObject)]
pub(crate) struct ShapeArrays<'py> {
    objects: usize,
    corners: PyReadonlyArray2<'py, f64>,
    /// For each path its object, its role and its number of corners.
    paths: PyReadonlyArray2<'py, i64>,
}

impl ShapeArrays<'_> {
    pub(crate) fn traced(&self) -> PyResult<Vec<Paths>> {
        let [corners, paths] = [
            self.corners.as_array().ncols(),
            self.paths.as_array().ncols(),
        ];
        let malformed = || PyValueError::new_err("the arrays of the geometry do not fit together");
        if (corners, paths) != (2, 3) {
            return Err(malformed());
        }
        let corners = self.corners.as_array();
        let mut corners = corners.rows().into_iter().map(|row| [row[0], row[1]]);
        let mut objects = vec![Paths::default(); self.objects];
        for path in self.paths.as_array().rows() {
            let object = objects.get_mut(path[0] as usize).ok_or_else(malformed)?;
            let own = corners.by_ref().take(path[2] as usize);
            match path[1] {
                0 => own.for_each(|corner| object.point(corner)),
                1 => object.line(own),
                2 => object.polygon(own),
                _ => object.hole(own),
            }
        }
        Ok(objects)
    }
}
