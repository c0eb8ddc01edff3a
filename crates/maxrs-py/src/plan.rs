//! The steps of a search in pieces, for Spark.

use maxrs::Coordinate;
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;

use crate::columns::{Computation, PointArrays, Stored, StoredPoint};
use crate::query::QueryArguments;
use crate::result::{IndexArray, PythonWeight};
use crate::running::Call;

/// Boxes of centres that can be searched apart.
#[pyclass(frozen)]
pub(crate) struct Plan(maxrs::Plan);

struct Planning<'a>(Python<'a>, &'a QueryArguments<'a>, usize);

impl Computation<2> for Planning<'_> {
    type Output = maxrs::Plan;

    fn run<C: Coordinate, S: Stored>(
        self,
        sample: &[StoredPoint<C, S, 2>],
    ) -> PyResult<maxrs::Plan> {
        let Self(py, query, pieces) = self;
        let call = Call::default();
        let rectangle = query.rectangle(&call)?;
        let circle = query.circle(&call)?;
        let (site, sites) = query.site(&call)?;
        let shares = query.interest.clone();
        call.run(py, || match (rectangle, circle, shares) {
            (Some(rectangle), ..) => rectangle.plan(sample, pieces),
            (_, Some(circle), _) => circle.plan(sample, pieces),
            (.., Some(shares)) => site.interest(shares).plan(sample, &sites, pieces),
            _ => site.plan(sample, &sites, pieces),
        })
    }
}

struct RoutingPoints<'a>(Python<'a>, &'a maxrs::Plan);

impl Computation<2> for RoutingPoints<'_> {
    type Output = Vec<(usize, usize)>;

    fn run<C: Coordinate, S: Stored>(
        self,
        points: &[StoredPoint<C, S, 2>],
    ) -> PyResult<Self::Output> {
        let Self(py, plan) = self;
        Call::default().run(py, || plan.route(points))
    }
}

#[pymethods]
impl Plan {
    #[new]
    fn new(
        py: Python<'_>,
        query: QueryArguments<'_>,
        sample: PointArrays<'_>,
        pieces: usize,
    ) -> PyResult<Self> {
        sample.run(Planning(py, &query, pieces)).map(Self)
    }

    fn __len__(&self) -> usize {
        self.0.regions().len()
    }

    /// A piece's centres, as the lowest corner and then the highest.
    fn region(&self, piece: usize) -> PyResult<Vec<f64>> {
        let region = self
            .0
            .regions()
            .get(piece)
            .ok_or_else(|| PyIndexError::new_err("there is no such piece"))?;
        Ok([region.min(), region.max()].concat())
    }

    /// Points, and the piece that each goes to.
    fn route(&self, py: Python<'_>, points: PointArrays<'_>) -> PyResult<(IndexArray, IndexArray)> {
        let routes = points.run(RoutingPoints(py, &self.0))?;
        Ok((
            IndexArray::new(routes.iter().map(|route| route.0)),
            IndexArray::new(routes.iter().map(|route| route.1)),
        ))
    }

    /// From pieces' weights and upper bounds, the best one's place and the bound on all.
    #[staticmethod]
    fn merge(answers: Bound<'_, PyAny>) -> PyResult<(usize, PythonWeight)> {
        let merged = match answers.extract::<Vec<(i128, i128)>>() {
            Ok(answers) => maxrs::Plan::merge(answers).map(|(best, bound)| (best, bound.into())),
            Err(_) => maxrs::Plan::merge(answers.extract::<Vec<(f64, f64)>>()?)
                .map(|(best, bound)| (best, bound.into())),
        };
        merged.ok_or_else(|| PyValueError::new_err("there are no answers"))
    }
}
