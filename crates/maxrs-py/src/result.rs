//! Results as Python values.

use std::any::Any;

use maxrs::{Circle, Cover, PlacedShape, Placement, Rectangle, Region, Score, Shape, Weight};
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
    weight: Option<PythonWeight>,
    upper_bound: Option<PythonWeight>,
    lower_bound: Option<PythonWeight>,
    is_optimal: bool,
    covered: IndexArray,
    center: Vec<f64>,
    angle: f64,
    outline: Vec<[f64; 2]>,
    /// The radius, or the sides.
    sizes: Vec<f64>,
    /// The index of the candidate at its centre.
    pub(crate) row: Option<usize>,
}

/// A weight or a score, unless that is undefined.
pub(crate) trait Reported: Copy {
    fn reported(self) -> Option<PythonWeight>;
}

impl<W: Weight + Into<PythonWeight>> Reported for W {
    fn reported(self) -> Option<PythonWeight> {
        Some(self.into())
    }
}

/// The angle, the outline and the sizes of a shape.
fn drawn(shape: &dyn Any) -> (f64, Vec<[f64; 2]>, Vec<f64>) {
    if let Some(it) = shape.downcast_ref::<Rectangle>() {
        (
            it.angle(),
            it.corners().into(),
            vec![it.size().width(), it.size().height()],
        )
    } else if let Some(it) = shape.downcast_ref::<Circle>() {
        (0.0, it.to_polygon(STEPS), vec![it.radius()])
    } else if let Some(it) = shape.downcast_ref::<PlacedShape>() {
        (it.angle(), it.to_polygon(STEPS), Vec::new())
    } else if let Some(it) = shape.downcast_ref::<Region>() {
        (0.0, it.to_polygon(STEPS), Vec::new())
    } else {
        (
            0.0,
            Vec::new(),
            Vec::from_iter(shape.downcast_ref::<Circle<3>>().map(Circle::radius)),
        )
    }
}

impl PlacementFields {
    /// `reported` turns its weight or score into a number.
    pub(crate) fn new<W: Copy, S: Shape<Position: Into<Vec<f64>>> + Any>(
        best: &Placement<W, S>,
        reported: impl Fn(W) -> Option<PythonWeight>,
    ) -> Self {
        let (angle, outline, sizes) = drawn(best.shape());
        Self {
            weight: reported(best.weight()),
            upper_bound: reported(best.upper_bound()),
            lower_bound: best.lower_bound().and_then(reported),
            is_optimal: best.is_optimal(),
            covered: IndexArray::new(best.covered().iter().copied()),
            center: best.center().into(),
            angle,
            outline,
            sizes,
            row: None,
        }
    }

    /// A given place, without its shape.
    pub(crate) fn of_score<W: Weight + Reported>(
        score: &Score<W>,
        center: &[f64],
        angle: f64,
    ) -> Self {
        Self {
            weight: score.weight().reported(),
            upper_bound: score.weight().reported(),
            lower_bound: None,
            is_optimal: true,
            covered: IndexArray::new(score.covered().iter().copied()),
            center: center.into(),
            angle,
            outline: Vec::new(),
            sizes: Vec::new(),
            row: None,
        }
    }
}

/// The fields of `maxrs.Cover`, but for its places.
#[derive(IntoPyObject)]
pub(crate) struct CoverFields {
    total: Option<PythonWeight>,
    upper_bound: Option<PythonWeight>,
    lower_bound: usize,
    is_optimal: bool,
}

impl CoverFields {
    pub(crate) fn new<W: Weight + Reported, S: Shape>(cover: &Cover<W, S>) -> Self {
        Self {
            total: cover.total().reported(),
            upper_bound: cover.upper_bound().reported(),
            lower_bound: cover.lower_bound(),
            is_optimal: cover.is_optimal(),
        }
    }
}
