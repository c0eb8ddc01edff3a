//! From NumPy columns of any stride to a list of points.
//!
//! The points are copied. That is cheap beside a search, and other Python threads may change the
//! arrays while it runs.

use maxrs::{Coordinate, Point, Weight};
use numpy::ndarray::ArrayView1;
use numpy::{Element, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::result::PythonWeight;
use crate::running::Call;

/// Fewer points are copied on the calling thread.
const SHARE_FROM: usize = 1 << 15;

#[derive(FromPyObject)]
pub(crate) enum AxisArrays<'py> {
    Floats(Vec<PyReadonlyArray1<'py, f64>>),
    Integers(Vec<PyReadonlyArray1<'py, i64>>),
    Unsigned(Vec<PyReadonlyArray1<'py, u64>>),
}

#[derive(FromPyObject)]
pub(crate) enum WeightArray<'py> {
    Integers(PyReadonlyArray1<'py, i64>),
    Floats(PyReadonlyArray1<'py, f64>),
    Unsigned(PyReadonlyArray1<'py, u64>),
}

/// Coordinates and weights, all of one length.
#[derive(FromPyObject)]
pub(crate) struct PointArrays<'py> {
    pub(crate) axes: AxisArrays<'py>,
    pub(crate) weights: WeightArray<'py>,
}

/// Evaluates an expression for the content of [`AxisArrays`] or [`WeightArray`].
macro_rules! with_arrays {
    ($kind:ident, $arrays:expr, |$typed:ident| $body:expr) => {
        match $arrays {
            $crate::columns::$kind::Floats($typed) => $body,
            $crate::columns::$kind::Integers($typed) => $body,
            $crate::columns::$kind::Unsigned($typed) => $body,
        }
    };
}

pub(crate) use with_arrays;

/// Evaluates an expression for a copy of the points in `$dimensions`, whichever their types.
macro_rules! with_rows {
    ($arrays:expr, $call:expr, $dimensions:tt, |$rows:ident| $body:expr) => {
        $crate::columns::with_arrays!(AxisArrays, &$arrays.axes, |axes| {
            $crate::columns::with_arrays!(WeightArray, &$arrays.weights, |weights| {
                let $rows = $crate::columns::rows::<_, _, $dimensions>($call, axes, weights)?;
                $body
            })
        })
    };
}

pub(crate) use with_rows;

/// A weight as it is stored, and the type of its totals.
pub(crate) trait Stored: Element + Copy + Send + Sync + 'static {
    type Total: Weight + From<Self> + Into<PythonWeight> + 'static;
}

impl Stored for i64 {
    type Total = i128;
}

impl Stored for u64 {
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

impl PointArrays<'_> {
    pub(crate) fn dimensions(&self) -> usize {
        with_arrays!(AxisArrays, &self.axes, |axes| axes.len())
    }

    /// The positions of sites or of given places, which floats must hold.
    pub(crate) fn positions<const D: usize>(&self, call: &Call) -> PyResult<Vec<[f64; D]>> {
        let (AxisArrays::Floats(axes), WeightArray::Integers(weights)) =
            (&self.axes, &self.weights)
        else {
            let problem = "a site or a given place has an integer coordinate beyond ±2^53";
            return Err(PyValueError::new_err(problem));
        };
        Ok(rows(call, axes, weights)?.iter().map(|row| row.0).collect())
    }
}

pub(crate) fn rows<C: Element + Copy + Send + Sync, S: Stored, const D: usize>(
    call: &Call,
    axes: &[PyReadonlyArray1<'_, C>],
    weights: &PyReadonlyArray1<'_, S>,
) -> PyResult<Vec<StoredPoint<C, S, D>>> {
    let py = weights.py();
    let axes: Vec<_> = axes.iter().map(PyReadonlyArray1::as_array).collect();
    let weights = weights.as_array();
    let axes: [ArrayView1<'_, C>; D] = axes.try_into().map_err(|axes: Vec<_>| {
        let problem = format!(
            "the points need {D} coordinates here, and have {}",
            axes.len()
        );
        PyValueError::new_err(problem)
    })?;
    if let Some(axis) = axes.iter().find(|axis| axis.len() != weights.len()) {
        let problem = format!(
            "there are {} points and {} weights",
            axis.len(),
            weights.len()
        );
        return Err(PyValueError::new_err(problem));
    }
    let row = |at: usize| StoredPoint(std::array::from_fn(|axis| axes[axis][at]), weights[at]);
    let count = weights.len();
    Ok(if count < SHARE_FROM {
        (0..count).map(row).collect()
    } else {
        // A thread of the pool may be waiting for the interpreter, to call a callback.
        py.detach(|| {
            call.pool
                .install(|| (0..count).into_par_iter().map(row).collect())
        })
    })
}
