//! Searches, and scores of given places.

use maxrs::{Coordinate, Error, Interest, MaxBrnn, Point, Score, Weight};
use pyo3::prelude::*;

use crate::columns::{Computation, PointArrays, Stored, StoredPoint};
use crate::query::QueryArguments;
use crate::result::{IndexArray, PlacementFields, PythonWeight};
use crate::running::Call;

/// Up to `count` results: greedy ones, or for a site with `regions` the maximal ones.
#[pyfunction]
pub(crate) fn solve(
    py: Python<'_>,
    query: QueryArguments<'_>,
    points: PointArrays<'_>,
    count: usize,
    regions: bool,
) -> PyResult<Vec<PlacementFields>> {
    let search = Solving {
        py,
        query: &query,
        call: Call::default(),
        count,
        regions,
    };
    match query.rectangle(&search.call)? {
        Some(rectangle) => points.run(SolvingRectangle(search, rectangle)),
        None if points.dimensions() == 2 => points.run::<_, 2>(search),
        None => points.run::<_, 3>(search),
    }
}

struct Solving<'a> {
    py: Python<'a>,
    query: &'a QueryArguments<'a>,
    call: Call,
    count: usize,
    regions: bool,
}

struct SolvingRectangle<'a>(Solving<'a>, maxrs::MaxRs);

impl Computation<2> for SolvingRectangle<'_> {
    type Output = Vec<PlacementFields>;

    fn run<C: Coordinate, S: Stored>(
        self,
        points: &[StoredPoint<C, S, 2>],
    ) -> PyResult<Vec<PlacementFields>> {
        let Self(
            Solving {
                py, call, count, ..
            },
            query,
        ) = self;
        call.run(py, || {
            query.solve_top(points, count).map(PlacementFields::of_all)
        })
    }
}

impl<const D: usize> Computation<D> for Solving<'_> {
    type Output = Vec<PlacementFields>;

    fn run<C: Coordinate, S: Stored>(
        self,
        points: &[StoredPoint<C, S, D>],
    ) -> PyResult<Vec<PlacementFields>> {
        fn sites_for<
            I: Interest<Total<P::Weight>: Into<PythonWeight>>,
            P: Point<D>,
            const D: usize,
        >(
            query: &MaxBrnn<D, I>,
            (clients, sites): (&[P], &[[f64; D]]),
            (count, regions): (usize, bool),
        ) -> Result<Vec<PlacementFields>, Error> {
            if regions {
                query.solve_regions(clients, sites, count)
            } else {
                query.solve_top(clients, sites, count)
            }
            .map(PlacementFields::of_all)
        }
        let Self {
            py,
            query,
            call,
            count,
            regions,
        } = self;
        if let Some(circle) = query.circle(&call)? {
            return call.run(py, || {
                circle.solve_top(points, count).map(PlacementFields::of_all)
            });
        }
        let (site, sites) = query.site(&call)?;
        let shares = query.interest.clone();
        call.run(py, || match shares {
            Some(shares) => sites_for(&site.interest(shares), (points, &sites), (count, regions)),
            None => sites_for(&site, (points, &sites), (count, regions)),
        })
    }
}

/// The weight and the points at a place in two dimensions. `angle` is for a rectangle that may
/// turn.
#[pyfunction]
pub(crate) fn score(
    py: Python<'_>,
    query: QueryArguments<'_>,
    points: PointArrays<'_>,
    center: [f64; 2],
    angle: Option<f64>,
) -> PyResult<(PythonWeight, IndexArray)> {
    points.run(Scoring {
        py,
        query: &query,
        center,
        angle,
    })
}

struct Scoring<'a> {
    py: Python<'a>,
    query: &'a QueryArguments<'a>,
    center: [f64; 2],
    angle: Option<f64>,
}

impl Computation<2> for Scoring<'_> {
    type Output = (PythonWeight, IndexArray);

    fn run<C: Coordinate, S: Stored>(
        self,
        points: &[StoredPoint<C, S, 2>],
    ) -> PyResult<Self::Output> {
        fn parts<W: Weight + Into<PythonWeight>>(score: Score<W>) -> (PythonWeight, IndexArray) {
            (
                score.weight().into(),
                IndexArray::new(score.covered().iter().copied()),
            )
        }
        let Self {
            py,
            query,
            center,
            angle,
        } = self;
        let call = Call::default();
        let rectangle = query.rectangle(&call)?;
        let circle = query.circle(&call)?;
        let (site, sites) = query.site(&call)?;
        let shares = query.interest.clone();
        call.run(py, || match (rectangle, circle, angle, shares) {
            (Some(rectangle), _, Some(angle), _) => {
                rectangle.score_rotated(points, center, angle).map(parts)
            }
            (Some(rectangle), ..) => rectangle.score(points, center).map(parts),
            (_, Some(circle), ..) => circle.score(points, center).map(parts),
            (.., Some(shares)) => site
                .interest(shares)
                .score(points, &sites, center)
                .map(parts),
            _ => site.score(points, &sites, center).map(parts),
        })
    }
}
