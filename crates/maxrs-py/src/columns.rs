//! From NumPy columns of any stride to a slice of points.
//!
//! The points are copied. That is cheap beside a search, and other Python threads may change the
//! arrays once the interpreter lock is released.

use maxrs::{Coordinate, Point, Weight};
use numpy::ndarray::ArrayView1;
use numpy::{Element, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::result::PythonWeight;
use crate::running::pool;

/// Fewer points are copied on the calling thread.
const SHARE_FROM: usize = 1 << 15;

#[derive(FromPyObject)]
enum AxisArrays<'py> {
    Floats(Vec<PyReadonlyArray1<'py, f64>>),
    Integers(Vec<PyReadonlyArray1<'py, i64>>),
}

#[derive(FromPyObject)]
enum WeightArray<'py> {
    Integers(PyReadonlyArray1<'py, i64>),
    Floats(PyReadonlyArray1<'py, f64>),
}

/// Coordinates and weights, all of one length.
#[derive(FromPyObject)]
pub(crate) struct PointArrays<'py> {
    axes: AxisArrays<'py>,
    weights: WeightArray<'py>,
}

/// A weight as it is stored, and the type of its totals.
pub(crate) trait Stored: Element + Copy + Send + Sync + 'static {
    type Total: Weight + From<Self> + Into<PythonWeight> + 'static;
}

impl Stored for i64 {
    type Total = i128;
}

impl Stored for f64 {
    type Total = f64;
}

#[derive(Clone, Copy)]
pub(crate) struct StoredPoint<C, S, const D: usize>(pub(crate) [C; D], pub(crate) S);

impl<C: Coordinate, S: Stored, const D: usize> Point<D> for StoredPoint<C, S, D> {
    type Coordinate = C;
    type Weight = S::Total;

    fn position(&self) -> [C; D] {
        self.0
    }

    fn weight(&self) -> S::Total {
        self.1.into()
    }
}

/// Something to compute from points of any type.
pub(crate) trait Computation<const D: usize> {
    type Output;

    fn run<C: Coordinate, S: Stored>(
        self,
        points: &[StoredPoint<C, S, D>],
    ) -> PyResult<Self::Output>;
}

impl PointArrays<'_> {
    pub(crate) fn dimensions(&self) -> usize {
        match &self.axes {
            AxisArrays::Floats(axes) => axes.len(),
            AxisArrays::Integers(axes) => axes.len(),
        }
    }

    pub(crate) fn run<J: Computation<D>, const D: usize>(&self, job: J) -> PyResult<J::Output> {
        match (&self.axes, &self.weights) {
            (AxisArrays::Floats(axes), WeightArray::Integers(weights)) => {
                job.run(&rows(axes, weights)?)
            }
            (AxisArrays::Floats(axes), WeightArray::Floats(weights)) => {
                job.run(&rows(axes, weights)?)
            }
            (AxisArrays::Integers(axes), WeightArray::Integers(weights)) => {
                job.run(&rows(axes, weights)?)
            }
            (AxisArrays::Integers(axes), WeightArray::Floats(weights)) => {
                job.run(&rows(axes, weights)?)
            }
        }
    }

    /// The positions as floats, which must hold them.
    pub(crate) fn positions<const D: usize>(&self) -> PyResult<Vec<[f64; D]>> {
        let (AxisArrays::Floats(axes), WeightArray::Integers(weights)) =
            (&self.axes, &self.weights)
        else {
            return Err(PyValueError::new_err(
                "a site has an integer coordinate beyond ±2^53",
            ));
        };
        Ok(rows(axes, weights)?.iter().map(|row| row.0).collect())
    }
}

fn rows<C: Element + Copy + Send + Sync, S: Stored, const D: usize>(
    axes: &[PyReadonlyArray1<'_, C>],
    weights: &PyReadonlyArray1<'_, S>,
) -> PyResult<Vec<StoredPoint<C, S, D>>> {
    let axes: Vec<_> = axes.iter().map(PyReadonlyArray1::as_array).collect();
    let weights = weights.as_array();
    let axes: [ArrayView1<'_, C>; D] = axes.try_into().map_err(|axes: Vec<_>| {
        PyValueError::new_err(format!(
            "the points need {D} coordinates here, and have {}",
            axes.len()
        ))
    })?;
    if let Some(axis) = axes.iter().find(|axis| axis.len() != weights.len()) {
        return Err(PyValueError::new_err(format!(
            "there are {} points and {} weights",
            axis.len(),
            weights.len()
        )));
    }
    let row = |at: usize| StoredPoint(std::array::from_fn(|axis| axes[axis][at]), weights[at]);
    let count = weights.len();
    Ok(if count < SHARE_FROM {
        (0..count).map(row).collect()
    } else {
        pool()?.install(|| (0..count).into_par_iter().map(row).collect())
    })
}
