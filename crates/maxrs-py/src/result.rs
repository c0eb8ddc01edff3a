//! Results as Python values.

use std::any::Any;

use maxrs::{Circle, Placement, Rectangle, Region, Shape, Weight};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

/// How many points a full turn of a curve gets.
const STEPS: usize = 128;

#[derive(Clone, Copy, FromPyObject, IntoPyObject)]
pub(crate) enum PythonWeight {
    Integer(i128),
    Float(f64),
}

impl From<i128> for PythonWeight {
    fn from(value: i128) -> Self {
        Self::Integer(value)
    }
}

impl From<f64> for PythonWeight {
    fn from(value: f64) -> Self {
        Self::Float(value)
    }
}

/// Indices, which become an array.
pub(crate) struct IndexArray(Vec<i64>);

impl IndexArray {
    pub(crate) fn new(indices: impl IntoIterator<Item = usize>) -> Self {
        Self(indices.into_iter().map(|index| index as i64).collect())
    }
}

impl<'py> IntoPyObject<'py> for IndexArray {
    type Target = PyArray1<i64>;
    type Output = Bound<'py, Self::Target>;
    type Error = std::convert::Infallible;

    fn into_pyobject(self, py: Python<'py>) -> Result<Self::Output, Self::Error> {
        Ok(self.0.into_pyarray(py))
    }
}

/// The fields of `maxrs.Placement`, which become a dictionary.
#[derive(IntoPyObject)]
pub(crate) struct PlacementFields {
    weight: PythonWeight,
    upper_bound: PythonWeight,
    is_optimal: bool,
    covered: IndexArray,
    center: Vec<f64>,
    angle: f64,
    outline: Vec<[f64; 2]>,
}

impl PlacementFields {
    pub(crate) fn new<W: Weight + Into<PythonWeight>, S: Shape<Position: Into<Vec<f64>>> + Any>(
        best: &Placement<W, S>,
    ) -> Self {
        let shape: &dyn Any = best.shape();
        let rectangle = shape.downcast_ref::<Rectangle>();
        let curved = || {
            shape
                .downcast_ref::<Circle>()
                .map(|it| it.to_polygon(STEPS))
                .or(shape
                    .downcast_ref::<Region>()
                    .map(|it| it.to_polygon(STEPS)))
        };
        Self {
            weight: best.weight().into(),
            upper_bound: best.upper_bound().into(),
            is_optimal: best.is_optimal(),
            covered: IndexArray::new(best.covered().iter().copied()),
            center: best.center().into(),
            angle: rectangle.map_or(0.0, Rectangle::angle),
            outline: rectangle
                .map(|it| it.corners().into())
                .or_else(curved)
                .unwrap_or_default(),
        }
    }

    pub(crate) fn of_all<
        W: Weight + Into<PythonWeight>,
        S: Shape<Position: Into<Vec<f64>>> + Any,
    >(
        results: Vec<Placement<W, S>>,
    ) -> Vec<Self> {
        results.iter().map(Self::new).collect()
    }
}
