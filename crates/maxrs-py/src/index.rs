//! The live index of clients and sites.

use std::any::Any;
use std::sync::{PoisonError, RwLock};

use maxrs::{Coordinate, Error, LocationIndex, Weight};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::columns::{Computation, PointArrays, Stored, StoredPoint};
use crate::query::{NumberArgument, QueryArguments, rect};
use crate::result::{PlacementFields, PythonWeight};
use crate::running::Call;

enum Typed {
    Integers(LocationIndex<i128>),
    Floats(LocationIndex<f64>),
}

macro_rules! with_index {
    ($typed:expr, $index:ident => $body:expr) => {
        match $typed {
            Typed::Integers($index) => $body,
            Typed::Floats($index) => $body,
        }
    };
}

/// Queries may run side by side, and an update waits for them.
#[pyclass(frozen, name = "Index")]
pub(crate) struct NativeIndex(RwLock<Typed>);

struct Building<'a>(Python<'a>, &'a QueryArguments<'a>);

impl Computation<2> for Building<'_> {
    type Output = Box<dyn Any + Send>;

    fn run<C: Coordinate, S: Stored>(
        self,
        clients: &[StoredPoint<C, S, 2>],
    ) -> PyResult<Self::Output> {
        let Self(py, query) = self;
        let call = Call::default();
        let (site, sites) = query.site(&call)?;
        Ok(Box::new(call.run(py, || site.index(clients, &sites))?))
    }
}

fn insert<W: Weight>(
    index: &mut LocationIndex<W>,
    position: [NumberArgument; 2],
    weight: W,
) -> Result<usize, Error> {
    match position {
        [NumberArgument::Whole(x), NumberArgument::Whole(y)] => index.insert_client((x, y, weight)),
        _ => index.insert_client((position.map(NumberArgument::rounded), weight)),
    }
}

impl NativeIndex {
    fn read<R: Send>(
        &self,
        py: Python<'_>,
        look: impl FnOnce(&Typed) -> Result<R, Error> + Send,
    ) -> PyResult<R> {
        py.detach(|| look(&self.0.read().unwrap_or_else(PoisonError::into_inner)))
            .map_err(crate::running::refusal)
    }

    /// An update may build the tree anew, which needs this process's threads. The lock is taken
    /// outside them, since a thread of the pool that waited for it might be the one that its holder
    /// needs.
    fn update<R: Send>(
        &self,
        py: Python<'_>,
        change: impl FnOnce(&mut Typed) -> Result<R, Error> + Send,
    ) -> PyResult<R> {
        let pool = crate::running::pool()?;
        let outcome = py.detach(|| {
            let typed = &mut *self.0.write().unwrap_or_else(PoisonError::into_inner);
            pool.install(|| change(typed))
        });
        outcome.map_err(crate::running::refusal)
    }
}

#[pymethods]
impl NativeIndex {
    #[new]
    fn new(py: Python<'_>, query: QueryArguments<'_>, clients: PointArrays<'_>) -> PyResult<Self> {
        let built = clients.run(Building(py, &query))?;
        let typed = built
            .downcast()
            .map(|index| Typed::Integers(*index))
            .or_else(|built| built.downcast().map(|index| Typed::Floats(*index)));
        typed
            .map(|typed| Self(RwLock::new(typed)))
            .map_err(|_| PyValueError::new_err("the weights are neither integers nor floats"))
    }

    fn best_in(&self, py: Python<'_>, within: Vec<NumberArgument>) -> PyResult<PlacementFields> {
        let within = rect(&within)?;
        self.read(py, |typed| {
            with_index!(typed, index => {
                let best = index.best_in(within)?;
                Ok(PlacementFields::new(&best))
            })
        })
    }

    fn counts(&self, py: Python<'_>) -> PyResult<(usize, usize)> {
        self.read(
            py,
            |typed| with_index!(typed, index => Ok((index.client_count(), index.site_count()))),
        )
    }

    fn insert_client(
        &self,
        py: Python<'_>,
        position: [NumberArgument; 2],
        weight: PythonWeight,
    ) -> PyResult<usize> {
        let inserted = self.update(py, |typed| match (typed, weight) {
            (Typed::Integers(index), PythonWeight::Integer(weight)) => {
                insert(index, position, weight).map(Some)
            }
            (Typed::Floats(index), PythonWeight::Integer(weight)) => {
                insert(index, position, weight as f64).map(Some)
            }
            (Typed::Floats(index), PythonWeight::Float(weight)) => {
                insert(index, position, weight).map(Some)
            }
            (Typed::Integers(_), PythonWeight::Float(_)) => Ok(None),
        });
        inserted?.ok_or_else(|| {
            PyValueError::new_err(
                "this index has integer weights; build it with float weights to insert one",
            )
        })
    }

    fn insert_site(&self, py: Python<'_>, position: [NumberArgument; 2]) -> PyResult<usize> {
        self.update(py, |typed| match position {
            [NumberArgument::Whole(x), NumberArgument::Whole(y)] => {
                with_index!(typed, index => index.insert_site([x, y]))
            }
            _ => {
                let position = position.map(NumberArgument::rounded);
                with_index!(typed, index => index.insert_site(position))
            }
        })
    }

    fn remove_client(&self, py: Python<'_>, id: usize) -> PyResult<()> {
        self.update(
            py,
            |typed| with_index!(typed, index => index.remove_client(id)),
        )
    }

    fn remove_site(&self, py: Python<'_>, id: usize) -> PyResult<()> {
        self.update(
            py,
            |typed| with_index!(typed, index => index.remove_site(id)),
        )
    }
}
