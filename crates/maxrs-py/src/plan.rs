//! The steps of a search in pieces, for Spark.

use maxrs::Rect;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::columns::{PointArrays, with_rows};
use crate::query::{FlatQuery, QueryArguments, RoundQuery};
use crate::result::{IndexArray, PythonWeight};
use crate::running::{Call, refusal};

/// Boxes of centres that can be searched apart, and the number of threads to route on.
#[pyclass(frozen)]
pub(crate) struct Plan(maxrs::Plan, Option<usize>);

#[pymethods]
impl Plan {
    #[new]
    fn new(
        py: Python<'_>,
        query: QueryArguments<'_>,
        sample: PointArrays<'_>,
        pieces: usize,
    ) -> PyResult<Self> {
        let call = &Call::new(query.threads)?;
        let builder = query.flat(call)?;
        let plan = with_rows!(sample, call, 2, |rows| call.run(py, || match &builder {
            FlatQuery::Rectangle(it) => it.plan(&rows, pieces).map(Some),
            FlatQuery::Round(RoundQuery::Circle(it)) => it.plan(&rows, pieces).map(Some),
            FlatQuery::Round(RoundQuery::Site(it, sites)) =>
                it.plan(&rows, sites, pieces).map(Some),
            FlatQuery::Round(RoundQuery::SharedSite(it, sites)) => {
                it.plan(&rows, sites, pieces).map(Some)
            }
            FlatQuery::Round(RoundQuery::Rings(_)) | FlatQuery::Convex(_) => Ok(None),
        }))?;
        let plan = plan.ok_or_else(|| PyValueError::new_err("this shape has no plan"))?;
        Ok(Self(plan, query.threads))
    }

    /// Each piece's centres, as the lowest corner and then the highest.
    fn regions(&self) -> Vec<Vec<f64>> {
        self.0
            .regions()
            .iter()
            .map(|region| [region.min(), region.max()].concat())
            .collect()
    }

    /// The plan for the same query with these pieces.
    fn with_regions(&self, regions: Vec<[f64; 4]>) -> PyResult<Self> {
        let regions = Vec::from_iter(
            regions
                .iter()
                .map(|it| Rect::new([it[0], it[1]], [it[2], it[3]])),
        );
        Ok(Self(
            self.0.with_regions(&regions).map_err(refusal)?,
            self.1,
        ))
    }

    /// Points, and the piece that each goes to.
    fn route(&self, py: Python<'_>, points: PointArrays<'_>) -> PyResult<(IndexArray, IndexArray)> {
        let call = &Call::new(self.1)?;
        let routes = with_rows!(points, call, 2, |rows| call.run(py, || self.0.route(&rows)))?;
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
