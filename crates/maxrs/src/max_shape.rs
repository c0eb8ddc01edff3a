//! The best place for any convex shape.

use std::sync::Arc;

use maxrs_core::{
    Boundary, Capture, ConvexShape, Coordinate, Error, MeasuredShape, Point, Source, Target,
    Weight, tangent_polygon,
};
use maxrs_solve::{Options, Problem, Request, Solution, Subject};

use crate::erased_aggregate::aggregate_queries;
use crate::options::{pinned, results_at_least, scores_of_places, shared_options};
use crate::placement::Placement;
use crate::point_set::PointSet;
use crate::score::Score;
use crate::shapes::Shape;
use crate::shapes::sealed::Sealed;

/// A query for an [`Ellipse`](crate::Ellipse), a [`ConvexPolygon`](crate::ConvexPolygon) or your
/// own [`ConvexShape`] in the plane, upright or at any angle. Results are certified to 1e-9 of its
/// size.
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

/// A convex shape with its origin at a centre, turned about that.
#[derive(Clone, Debug)]
pub struct PlacedShape {
    shape: Arc<MeasuredShape>,
    center: [f64; 2],
    angle: f64,
}

impl MaxShape {
    /// A query for this shape, upright.
    ///
    /// # Errors
    ///
    /// If the shape has no interior, or reaches over 20,000 times as far from its origin as it is
    /// deep.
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
        self.greedy(points.source(), Request::Top(count))
    }

    results_at_least!(2, W, PlacedShape);

    aggregate_queries!(2, PlacedShape, Self::placed);

    /// What the shape covers at `center`, turned anticlockwise by `angle` radians. The limits are
    /// ignored.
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

    fn greedy<W: Weight>(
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

impl PlacedShape {
    /// How far it is turned anticlockwise, in radians from 0 to 2π.
    pub fn angle(&self) -> f64 {
        self.angle
    }

    /// An anticlockwise polygon that holds it closely. Curves get roughly `steps` corners to a full
    /// turn, from 4 to 4,096.
    pub fn to_polygon(&self, steps: usize) -> Vec<[f64; 2]> {
        let share = (std::f64::consts::PI / steps.clamp(4, 4096) as f64).powi(2) / 2.0;
        let (sine, cosine) = self.angle.sin_cos();
        let placed = |[x, y]: [f64; 2]| {
            [
                self.center[0] + (x * cosine - y * sine),
                self.center[1] + (x * sine + y * cosine),
            ]
        };
        tangent_polygon(&*self.shape.shape, self.shape.depth * share)
            .into_iter()
            .map(placed)
            .collect()
    }
}

/// Two are equal if they come from one query and lie alike.
impl PartialEq for PlacedShape {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shape, &other.shape)
            && (self.center, self.angle) == (other.center, other.angle)
    }
}

impl Sealed for PlacedShape {}

impl Shape for PlacedShape {
    type Position = [f64; 2];

    fn center(&self) -> [f64; 2] {
        self.center
    }
}
