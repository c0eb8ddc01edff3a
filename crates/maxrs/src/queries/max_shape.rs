//! The best place for any convex shape.

use std::sync::Arc;

use maxrs_core::{
    Boundary, Capture, ConvexShape, Coordinate, Error, MeasuredShape, Point, Source, Target, Weight,
};
use maxrs_solve::{Options, Problem, Request, Solution, Subject};

use crate::aggregate::erased::aggregate_queries;
use crate::input::point_set::PointSet;
use crate::queries::methods::{results_at_least, scores_of_places};
use crate::queries::options::{pinned, shared_options};
use crate::results::placed_shape::PlacedShape;
use crate::results::placement::Placement;
use crate::results::score::Score;

/// A query for an [`Ellipse`](crate::Ellipse), a [`ConvexPolygon`](crate::ConvexPolygon) or your
/// own [`ConvexShape`] in the plane, upright or at any angle. It is certified to 1e-9 of its size.
///
/// ```
/// use maxrs::{Ellipse, MaxShape};
///
/// let points = [[0, 0], [2, 2], [4, 4], [9, 0]];
/// let query = MaxShape::new(Ellipse::new(6, 1)?)?;
/// assert_eq!(query.solve(&points)?.weight(), 1);
/// assert_eq!(query.rotate(true).solve(&points)?.covered(), [0, 1, 2]);
/// # Ok::<(), maxrs::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a query does nothing until it is solved"]
pub struct MaxShape {
    shape: Arc<MeasuredShape>,
    rotate: bool,
    options: Options,
}

impl MaxShape {
    /// A query for this shape, upright.
    ///
    /// # Errors
    ///
    /// If the shape has no interior, or reaches over 20,000 times its depth from its origin.
    pub fn new(shape: impl ConvexShape) -> Result<Self, Error> {
        Ok(Self {
            shape: MeasuredShape::new(Arc::new(shape))?.into(),
            rotate: false,
            options: Options::new(2, Boundary::Closed),
        })
    }

    /// Sets whether the shape may turn about its origin.
    pub fn rotate(mut self, rotate: bool) -> Self {
        self.rotate = rotate;
        self
    }

    shared_options!(2);

    /// Finds the placement that covers the most weight.
    ///
    /// # Errors
    ///
    /// If there are no points, if a coordinate or a weight is not valid, if a weight is negative,
    /// if the options do not go together, or if the best total does not fit the weight type.
    pub fn solve<P: Point>(
        &self,
        points: &[P],
    ) -> Result<Placement<P::Weight, PlacedShape>, Error> {
        self.solve_on(&PointSet::new(points))
    }

    /// The same for a [`PointSet`].
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve).
    pub fn solve_on<W: Weight>(
        &self,
        points: &PointSet<'_, W>,
    ) -> Result<Placement<W, PlacedShape>, Error> {
        self.placement(self.problem(Request::Best)?.solve(points.source())?)
    }

    /// Finds up to `count` placements greedily: each is the best among the points that those before
    /// it have left.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), and if `count` is zero.
    pub fn solve_top<P: Point>(
        &self,
        points: &[P],
        count: usize,
    ) -> Result<Vec<Placement<P::Weight, PlacedShape>>, Error> {
        self.solve_top_on(&PointSet::new(points), count)
    }

    /// The same for a [`PointSet`].
    ///
    /// # Errors
    ///
    /// As [`solve_top`](Self::solve_top).
    pub fn solve_top_on<W: Weight>(
        &self,
        points: &PointSet<'_, W>,
        count: usize,
    ) -> Result<Vec<Placement<W, PlacedShape>>, Error> {
        self.solve_several(points.source(), Request::Top(count))
    }

    results_at_least!(2, W, PlacedShape);

    aggregate_queries!(2, PlacedShape, Self::placed);

    /// What it covers at `center`, turned anticlockwise by `angle` radians. Limits are ignored.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), and if the centre or the angle is not valid.
    pub fn score<P: Point>(
        &self,
        points: &[P],
        center: [impl Coordinate; 2],
        angle: f64,
    ) -> Result<Score<P::Weight>, Error> {
        self.score_on(&PointSet::new(points), center, angle)
    }

    /// The same for a [`PointSet`].
    ///
    /// # Errors
    ///
    /// As [`score`](Self::score).
    pub fn score_on<W: Weight>(
        &self,
        points: &PointSet<'_, W>,
        center: [impl Coordinate; 2],
        angle: f64,
    ) -> Result<Score<W>, Error> {
        let problem = self
            .clone()
            .rotate(true)
            .at(pinned(&self.options, center))?;
        Score::new(problem.score(points.source(), angle)?)
    }

    scores_of_places!(2, W, PlacedShape);

    fn solve_several<W: Weight>(
        &self,
        points: &dyn Source,
        request: Request,
    ) -> Result<Vec<Placement<W, PlacedShape>>, Error> {
        let solutions = self.problem(request)?.solve_top(points)?;
        solutions
            .into_iter()
            .map(|solution| self.placement(solution))
            .collect()
    }

    fn problem(&self, request: Request) -> Result<Problem, Error> {
        self.problem_with(&self.options, request)
    }

    fn problem_with(&self, options: &Options, request: Request) -> Result<Problem, Error> {
        Problem::new(
            Subject::Convex {
                shape: &self.shape,
                rotate: self.rotate,
            },
            options,
            request,
        )
    }

    fn at(&self, options: Options) -> Result<Problem, Error> {
        self.problem_with(&options, Request::Best)
    }

    fn placed(&self, capture: &Capture) -> PlacedShape {
        PlacedShape {
            shape: self.shape.clone(),
            center: capture.flat_center(),
            angle: capture.angle,
        }
    }

    fn placement<W: Weight>(&self, solution: Solution) -> Result<Placement<W, PlacedShape>, Error> {
        Placement::new(self.placed(&solution.capture), solution)
    }
}
