//! The live indexes.

use std::sync::{PoisonError, RwLock};

use maxrs::{Error, LocationIndex, Placement, RectangleIndex, Shape};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::columns::{PointArrays, with_rows};
use crate::number::{NumberArgument, rect, with_numbers};
use crate::query::{FlatQuery, QueryArguments, RoundQuery};
use crate::result::{PlacementFields, PythonWeight, Reported};
use crate::running::{Call, refusal};

/// An index by the type of its weights.
enum Typed<I, F> {
    Integers(I),
    Floats(F),
}

type AnyLocationIndex = Typed<LocationIndex<i128>, LocationIndex<f64>>;
type AnyRectangleIndex = Typed<RectangleIndex<i128>, RectangleIndex<f64>>;

macro_rules! typed_from {
    ($($index:ident => $any:ty),*) => {$(
        impl From<$index<i128>> for $any {
            fn from(index: $index<i128>) -> Self {
                Self::Integers(index)
            }
        }

        impl From<$index<f64>> for $any {
            fn from(index: $index<f64>) -> Self {
                Self::Floats(index)
            }
        }
    )*};
}

typed_from!(LocationIndex => AnyLocationIndex, RectangleIndex => AnyRectangleIndex);

macro_rules! with_index {
    ($typed:expr, $index:ident => $body:expr) => {
        match $typed {
            Typed::Integers($index) => $body,
            Typed::Floats($index) => $body,
        }
    };
}

/// Inserts a weighted point by the method `$insert`, and returns its id.
macro_rules! insert {
    ($shared:expr, $py:expr, $insert:ident, $position:expr, $weight:expr) => {{
        let inserted = $shared.update($py, |typed| {
            with_numbers!($position, |at| match (typed, $weight) {
                (Typed::Integers(it), PythonWeight::Integer(own)) =>
                    it.$insert((at, own)).map(Some),
                (Typed::Integers(_), PythonWeight::Float(_)) => Ok(None),
                (Typed::Floats(it), PythonWeight::Integer(own)) =>
                    it.$insert((at, own as f64)).map(Some),
                (Typed::Floats(it), PythonWeight::Float(own)) => it.$insert((at, own)).map(Some),
            })
        });
        let problem = "this index has integer weights; build it with float weights to insert one";
        inserted?.ok_or_else(|| PyValueError::new_err(problem))
    }};
}

/// Queries may run side by side, and an update waits for them.
struct Shared<T>(RwLock<T>);

impl<T: Send + Sync> Shared<T> {
    fn read<R: Send>(
        &self,
        py: Python<'_>,
        look: impl FnOnce(&T) -> Result<R, Error> + Send,
    ) -> PyResult<R> {
        py.detach(|| look(&self.0.read().unwrap_or_else(PoisonError::into_inner)))
            .map_err(refusal)
    }

    /// An update may build the tree anew, which needs this process's threads. The lock is taken
    /// outside them, since a thread of the pool that waited for it might be the one that its holder
    /// needs.
    fn update<R: Send>(
        &self,
        py: Python<'_>,
        change: impl FnOnce(&mut T) -> Result<R, Error> + Send,
    ) -> PyResult<R> {
        let pool = Call::new(None)?.pool;
        let outcome = py.detach(|| {
            let typed = &mut *self.0.write().unwrap_or_else(PoisonError::into_inner);
            pool.install(|| change(typed))
        });
        outcome.map_err(refusal)
    }
}

fn fields<W: Reported, S: Shape<Position = [f64; 2]> + 'static>(
    best: Placement<W, S>,
) -> PlacementFields {
    PlacementFields::new(&best, Reported::reported)
}

fn wrong_query() -> PyErr {
    PyValueError::new_err("this index is for another kind of query")
}

#[pyclass(frozen, name = "LocationIndex")]
pub(crate) struct NativeLocationIndex(Shared<AnyLocationIndex>);

#[pymethods]
impl NativeLocationIndex {
    #[new]
    fn new(py: Python<'_>, query: QueryArguments<'_>, clients: PointArrays<'_>) -> PyResult<Self> {
        let call = &Call::new(None)?;
        let RoundQuery::Site(query, sites) = query.round(call)? else {
            return Err(wrong_query());
        };
        let index = with_rows!(clients, call, 2, |rows| {
            call.run(py, || query.index(&rows, &sites))?.into()
        });
        Ok(Self(Shared(RwLock::new(index))))
    }

    fn best_in(&self, py: Python<'_>, within: Vec<NumberArgument>) -> PyResult<PlacementFields> {
        let within = rect(&within)?;
        self.0.read(
            py,
            |typed| with_index!(typed, it => it.best_in(within).map(fields)),
        )
    }

    fn counts(&self, py: Python<'_>) -> PyResult<(usize, usize)> {
        self.0.read(
            py,
            |typed| with_index!(typed, it => Ok((it.client_count(), it.site_count()))),
        )
    }

    fn insert_client(
        &self,
        py: Python<'_>,
        position: [NumberArgument; 2],
        weight: PythonWeight,
    ) -> PyResult<usize> {
        insert!(self.0, py, insert_client, position, weight)
    }

    fn insert_site(&self, py: Python<'_>, position: [NumberArgument; 2]) -> PyResult<usize> {
        self.0.update(py, |typed| {
            with_numbers!(position, |at| with_index!(typed, it => it.insert_site(at)))
        })
    }

    fn remove_client(&self, py: Python<'_>, id: usize) -> PyResult<()> {
        self.0
            .update(py, |typed| with_index!(typed, it => it.remove_client(id)))
    }

    fn remove_site(&self, py: Python<'_>, id: usize) -> PyResult<()> {
        self.0
            .update(py, |typed| with_index!(typed, it => it.remove_site(id)))
    }
}

#[pyclass(frozen, name = "RectangleIndex")]
pub(crate) struct NativeRectangleIndex(Shared<AnyRectangleIndex>);

#[pymethods]
impl NativeRectangleIndex {
    #[new]
    fn new(py: Python<'_>, query: QueryArguments<'_>, points: PointArrays<'_>) -> PyResult<Self> {
        let call = &Call::new(None)?;
        let FlatQuery::Rectangle(query) = query.flat(call)? else {
            return Err(wrong_query());
        };
        let index = with_rows!(points, call, 2, |rows| call
            .run(py, || query.index(&rows))?
            .into());
        Ok(Self(Shared(RwLock::new(index))))
    }

    fn best(&self, py: Python<'_>) -> PyResult<PlacementFields> {
        self.0
            .read(py, |typed| with_index!(typed, it => it.best().map(fields)))
    }

    fn count(&self, py: Python<'_>) -> PyResult<usize> {
        self.0
            .read(py, |typed| with_index!(typed, it => Ok(it.len())))
    }

    fn insert(
        &self,
        py: Python<'_>,
        position: [NumberArgument; 2],
        weight: PythonWeight,
    ) -> PyResult<usize> {
        insert!(self.0, py, insert, position, weight)
    }

    fn remove(&self, py: Python<'_>, id: usize) -> PyResult<()> {
        self.0
            .update(py, |typed| with_index!(typed, it => it.remove(id)))
    }
}
