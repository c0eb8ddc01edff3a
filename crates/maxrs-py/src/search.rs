//! The searches, for weights and for scores.

use maxrs::aggregates::{CappedSum, Mean};
use maxrs::{Coordinate, Error};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::columns::{PointArrays, StoredPoint, WeightArray, rows, with_arrays};
use crate::points::{AnyPoints, NativePoints, Totalled};
use crate::query::{FlatQuery, QueryArguments, RoundQuery};
use crate::question::{Answering, QuestionArguments, Reply, fields};
use crate::result::{PlacementFields, Reported};
use crate::running::Call;

fn not_offered(asked: &str) -> PyErr {
    let instead = "use a plain circle or an upright rectangle";
    PyValueError::new_err(format!("{asked} is not offered for this query; {instead}"))
}

/// Answers a question.
#[pyfunction]
pub(crate) fn solve(
    py: Python<'_>,
    query: QueryArguments<'_>,
    points: &NativePoints,
    question: QuestionArguments<'_>,
) -> PyResult<Reply> {
    fn ask<const D: usize>(
        (py, call): (Python<'_>, &Call),
        query: impl Answering<D>,
        points: &Totalled<'_, D>,
        question: &QuestionArguments<'_>,
    ) -> PyResult<Option<Reply>> {
        let question = &question.checked(call)?;
        call.run(py, || match points {
            Totalled::Integers(points) => query.answer(points, question),
            Totalled::Floats(points) => query.answer(points, question),
        })
    }
    let call = &Call::new(query.threads)?;
    let reply = match points.get() {
        AnyPoints::Flat(points) => ask((py, call), query.flat(call)?, points, &question),
        AnyPoints::Space(points) => ask((py, call), query.round(call)?, points, &question),
    };
    reply?.ok_or_else(|| not_offered(&question.kind))
}

/// The greedy results of a builder for the mean of at least `$least` weights; or without that, for
/// the number of different ones that are not negative.
macro_rules! scored {
    ($query:expr, $points:expr, $least:expr, $count:expr) => {
        Ok(Some(if let Some(least) = $least {
            let mean = Mean::new(least, value);
            fields!(
                $query,
                $query.solve_aggregate_top($points, &mean, $count)?,
                |mean| mean?.reported()
            )
        } else {
            let kinds = CappedSum::new(kind, cap);
            fields!(
                $query,
                $query.solve_aggregate_top($points, &kinds, $count)?,
                Reported::reported
            )
        }))
    };
}

fn value<C, const D: usize>(point: &StoredPoint<C, f64, D>) -> f64 {
    point.1
}

fn kind<C, const D: usize>(point: &StoredPoint<C, f64, D>) -> (i64, u8) {
    (point.1 as i64, 1)
}

fn cap(&kind: &i64) -> u8 {
    u8::from(kind >= 0)
}

type ScoredPlaces = Result<Option<Vec<PlacementFields>>, Error>;

fn round_scores<C: Coordinate, const D: usize>(
    query: &RoundQuery<D>,
    points: &[StoredPoint<C, f64, D>],
    (least, count): (Option<usize>, usize),
) -> ScoredPlaces {
    let RoundQuery::Circle(query) = query else {
        return Ok(None);
    };
    scored!(query, points, least, count)
}

fn flat_scores<C: Coordinate>(
    query: &FlatQuery,
    points: &[StoredPoint<C, f64, 2>],
    (least, count): (Option<usize>, usize),
) -> ScoredPlaces {
    match query {
        FlatQuery::Rectangle(query) => scored!(query, points, least, count),
        FlatQuery::Convex(query) => scored!(query, points, least, count),
        FlatQuery::Round(query) => round_scores(query, points, (least, count)),
    }
}

/// Up to `count` greedy results for a mean or for kinds.
#[pyfunction]
pub(crate) fn solve_scored(
    py: Python<'_>,
    query: QueryArguments<'_>,
    points: PointArrays<'_>,
    min_count: Option<usize>,
    count: usize,
) -> PyResult<Vec<PlacementFields>> {
    let call = &Call::new(query.threads)?;
    let WeightArray::Floats(values) = &points.weights else {
        return Err(PyValueError::new_err(
            "the values of a score must be floats",
        ));
    };
    let places = with_arrays!(AxisArrays, &points.axes, |axes| if axes.len() == 3 {
        let query = query.round::<3>(call)?;
        let points = rows(call, axes, values)?;
        call.run(py, || round_scores(&query, &points, (min_count, count)))
    } else {
        let query = query.flat(call)?;
        let points = rows(call, axes, values)?;
        call.run(py, || flat_scores(&query, &points, (min_count, count)))
    });
    places?.ok_or_else(|| not_offered("a score"))
}
