//! The searches, for weights and for scores.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::points::{AnyPoints, NativePoints, Totalled};
use crate::query::QueryArguments;
use crate::question::{Answering, QuestionArguments, Reply};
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
