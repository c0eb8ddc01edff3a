//! Objects that Python has handed over, ready for any search.

use maxrs::{Coordinate, Error, FootprintRule, Paths, PointSet};
use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::columns::{PointArrays, Stored, StoredPoint, with_arrays, with_rows};
use crate::query::named;
use crate::running::Call;
use crate::shapes::ShapeArrays;

const RULES: [(&str, FootprintRule); 3] = [
    ("partly", FootprintRule::Partly),
    ("wholly", FootprintRule::Wholly),
    ("centroid", FootprintRule::Centroid),
];

/// Objects by the type of their totals.
pub(crate) enum Totalled<'a, const D: usize> {
    Integers(PointSet<'a, i128, D>),
    Floats(PointSet<'a, f64, D>),
}

impl<'a, const D: usize> From<PointSet<'a, i128, D>> for Totalled<'a, D> {
    fn from(points: PointSet<'a, i128, D>) -> Self {
        Self::Integers(points)
    }
}

impl<'a, const D: usize> From<PointSet<'a, f64, D>> for Totalled<'a, D> {
    fn from(points: PointSet<'a, f64, D>) -> Self {
        Self::Floats(points)
    }
}

/// And by their number of dimensions.
pub(crate) enum AnyPoints<'a> {
    Flat(Totalled<'a, 2>),
    Space(Totalled<'a, 3>),
}

/// Owns what a [`PointSet`] borrows.
trait Owner: Send + Sync {
    fn points(&self, prepares: bool) -> Result<AnyPoints<'_>, Error>;
}

/// Points, and the reach of each if they have any.
struct Discs<C, S, const D: usize>(Vec<StoredPoint<C, S, D>>, Option<Vec<f64>>);

impl<C: Coordinate, S: Stored, const D: usize> Discs<C, S, D> {
    fn set(&self, prepares: bool) -> Result<PointSet<'_, S::Total, D>, Error> {
        let mut points = PointSet::new(&self.0);
        if let Some(reach) = &self.1 {
            points = points.with_reach(|index| reach[index])?;
        }
        if prepares {
            points.prepare()
        } else {
            Ok(points)
        }
    }
}

macro_rules! own_discs {
    ($dimensions:tt, $variant:ident) => {
        impl<C: Coordinate, S: Stored> Owner for Discs<C, S, $dimensions>
        where
            for<'a> PointSet<'a, S::Total, $dimensions>: Into<Totalled<'a, $dimensions>>,
        {
            fn points(&self, prepares: bool) -> Result<AnyPoints<'_>, Error> {
                Ok(AnyPoints::$variant(self.set(prepares)?.into()))
            }
        }
    };
}

own_discs!(2, Flat);
own_discs!(3, Space);

struct WeightedShapes<S: Stored>(Vec<(Paths, S::Total)>, FootprintRule);

impl<S: Stored> Owner for WeightedShapes<S>
where
    for<'a> PointSet<'a, S::Total>: Into<Totalled<'a, 2>>,
{
    fn points(&self, _: bool) -> Result<AnyPoints<'_>, Error> {
        Ok(AnyPoints::Flat(
            PointSet::from_footprints(&self.0, self.1)?.into(),
        ))
    }
}

fn weighted<S: Stored>(
    shapes: Vec<Paths>,
    weights: &PyReadonlyArray1<'_, S>,
    rule: FootprintRule,
) -> WeightedShapes<S> {
    let weights = weights.as_array();
    WeightedShapes(
        shapes
            .into_iter()
            .zip(weights.iter().map(|&it| it.into()))
            .collect(),
        rule,
    )
}

self_cell::self_cell!(
    struct OwnedPoints {
        owner: Box<dyn Owner>,
        #[covariant]
        dependent: AnyPoints,
    }
);

/// Points, discs or footprints, which may be prepared for many searches.
#[pyclass(frozen, name = "Points")]
pub(crate) struct NativePoints(OwnedPoints);

impl NativePoints {
    pub(crate) fn get(&self) -> &AnyPoints<'_> {
        self.0.borrow_dependent()
    }
}

#[pymethods]
impl NativePoints {
    #[new]
    #[pyo3(signature = (columns, reach=None, footprints=None, prepares=false, threads=None))]
    fn new(
        py: Python<'_>,
        columns: PointArrays<'_>,
        reach: Option<PyReadonlyArray1<'_, f64>>,
        footprints: Option<(ShapeArrays<'_>, String)>,
        prepares: bool,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        let call = &Call::new(threads)?;
        let reach = reach.map(|reach| reach.as_array().to_vec());
        let count = with_arrays!(WeightArray, &columns.weights, |it| it.as_array().len());
        if let Some(length) = reach
            .as_ref()
            .map(Vec::len)
            .filter(|&length| length != count)
        {
            return Err(PyValueError::new_err(format!(
                "there are {count} points and {length} reaches"
            )));
        }
        let is_quick = !prepares && reach.is_none() && footprints.is_none();
        let owner: Box<dyn Owner> = match footprints {
            Some((shapes, rule)) => {
                let shapes = shapes.traced()?;
                let rule = named("rule for footprints", &rule, &RULES)?;
                with_arrays!(WeightArray, &columns.weights, |it| Box::new(weighted(
                    shapes, it, rule
                )))
            }
            None if columns.dimensions() == 3 => {
                with_rows!(columns, call, 3, |rows| Box::new(Discs(rows, reach)))
            }
            None => with_rows!(columns, call, 2, |rows| Box::new(Discs(rows, reach))),
        };
        let build = || OwnedPoints::try_new(owner, |owner| owner.points(prepares)).map(Self);
        if is_quick {
            build().map_err(crate::running::refusal)
        } else {
            call.run(py, build)
        }
    }
}
