//! The best circle or sphere.

use maxrs_core::{
    Boundary, Coordinate, DoubleDouble, Error, Metric, Point, Weight, exact_length, resized,
};
use maxrs_solve::{Options, Problem, Request, Solution, Subject};

use crate::aggregate::Aggregate;
use crate::erased_aggregate::solve_aggregate;
use crate::options::{pinned, shared_options};
use crate::placement::Placement;
use crate::point_set::PointSet;
use crate::score::Score;
use crate::shapes::Circle;

/// Places a circle of the given radius so that it covers the most weight; among 3-D points, a
/// sphere.
///
/// Points on the edge count. In the plane every tie is decided exactly. [`MaxCrs`] has the options.
/// It usually takes about as long as sorting the points. The problem is 3SUM-hard, so inputs exist
/// on which any known method takes quadratic time; those end in [`Error::TooMuchWork`].
///
/// ```
/// let policies = [(0.0, 0.0, 250), (6.0, 8.0, 400), (30.0, 0.0, 600)];
/// let worst_fire = maxrs::exact_max_crs(&policies, 5.0)?;
/// assert_eq!((worst_fire.weight(), worst_fire.center()), (650, [3.0, 4.0]));
/// # Ok::<(), maxrs::Error>(())
/// ```
///
/// # Errors
///
/// If there are no points, if a coordinate, a weight or the radius is not valid, if a weight is
/// negative, or if the best total does not fit the weight type.
pub fn exact_max_crs<P: Point<D>, const D: usize>(
    points: &[P],
    radius: impl Coordinate,
) -> Result<Placement<P::Weight, Circle<D>>, Error> {
    MaxCrs::new(radius).solve(points)
}

/// Places a circle that covers at least a quarter of the most weight, in O(n log n) at worst.
///
/// This is ApproxMaxCRS: the best square around such a circle, then the best of five circles near
/// its centre. The square's weight is the result's [upper bound](Placement::upper_bound).
///
/// ```
/// let corners = [[0, 0], [2, 0], [0, 2], [2, 2]];
/// let near_best = maxrs::approx_max_crs(&corners, 1)?;
/// assert_eq!((near_best.weight(), near_best.upper_bound()), (1, 4));
/// assert!(!near_best.is_optimal());
/// # Ok::<(), maxrs::Error>(())
/// ```
///
/// # Errors
///
/// As [`exact_max_crs`], and if the square's total does not fit the weight type.
pub fn approx_max_crs<P: Point>(
    points: &[P],
    radius: impl Coordinate,
) -> Result<Placement<P::Weight, Circle>, Error> {
    MaxCrs::new(radius).approximate(true).solve(points)
}

/// [`exact_max_crs`] and [`approx_max_crs`] with options. The boundary is closed by default.
///
/// ```
/// use maxrs::{Globe, MaxCrs};
///
/// // Longitude and latitude, on both sides of the antimeridian.
/// let islands = [(179.99, -16.8, 3), (-179.99, -16.8, 4), (178.4, -18.1, 5)];
/// let best = MaxCrs::new(2000.0).globe(Globe::EARTH).solve(&islands)?;
/// assert_eq!(best.covered(), [0, 1]);
/// # Ok::<(), maxrs::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a query does nothing until it is solved"]
pub struct MaxCrs<const D: usize = 2> {
    pub(crate) radius: DoubleDouble,
    pub(crate) metric: Metric,
    pub(crate) approximate: bool,
    pub(crate) options: Options,
}

impl<const D: usize> MaxCrs<D> {
    /// A query for a Euclidean circle or sphere of this radius.
    pub fn new(radius: impl Coordinate) -> Self {
        Self {
            radius: exact_length(radius),
            metric: Metric::L2,
            approximate: false,
            options: Options::new(D, Boundary::Closed),
        }
    }

    /// Sets how distance is measured.
    pub fn metric(mut self, metric: Metric) -> Self {
        self.metric = metric;
        self
    }

    /// Sets whether to run [`approx_max_crs`], which takes Euclidean circles anywhere in the plane.
    pub fn approximate(mut self, approximate: bool) -> Self {
        self.approximate = approximate;
        self
    }

    shared_options!(D);

    /// Finds the best placement.
    ///
    /// # Errors
    ///
    /// As [`exact_max_crs`], and if an option is not valid or does not go with another.
    pub fn solve<P: Point<D>>(
        &self,
        points: &[P],
    ) -> Result<Placement<P::Weight, Circle<D>>, Error> {
        self.solve_on(&PointSet::new(points))
    }

    /// [`solve`](Self::solve) on a [`PointSet`].
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve).
    pub fn solve_on<W: Weight>(
        &self,
        points: &PointSet<'_, W, D>,
    ) -> Result<Placement<W, Circle<D>>, Error> {
        self.placement(self.problem(Request::Best)?.solve(points.source())?)
    }

    /// Finds up to `count` placements, greedily: the best, then the best for the points that are
    /// left, and so on. It ends early when nothing of positive weight is left, but there is always
    /// a first.
    ///
    /// A round searches again only near the points that the one before it took.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), and if `count` is zero.
    pub fn solve_top<P: Point<D>>(
        &self,
        points: &[P],
        count: usize,
    ) -> Result<Vec<Placement<P::Weight, Circle<D>>>, Error> {
        self.solve_top_on(&PointSet::new(points), count)
    }

    /// [`solve_top`](Self::solve_top) on a [`PointSet`].
    ///
    /// # Errors
    ///
    /// As [`solve_top`](Self::solve_top).
    pub fn solve_top_on<W: Weight>(
        &self,
        points: &PointSet<'_, W, D>,
        count: usize,
    ) -> Result<Vec<Placement<W, Circle<D>>>, Error> {
        let solutions = self
            .problem(Request::Top(count))?
            .solve_top(points.source())?;
        solutions
            .into_iter()
            .map(|solution| self.placement(solution))
            .collect()
    }

    /// Finds the placement whose points have the highest score under a monotone [`Aggregate`].
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve); with a gap, a progress callback or the approximation; and if the
    /// aggregate is not monotone, unless the circle is an L∞ square in the plane.
    pub fn solve_aggregate<P: Point<D>, A: Aggregate<P>>(
        &self,
        points: &[P],
        aggregate: &A,
    ) -> Result<Placement<A::Score, Circle<D>>, Error> {
        let problem = self.problem(Request::Aggregate {
            is_monotone: aggregate.is_monotone(points),
        })?;
        solve_aggregate(&problem, points, aggregate, |capture| {
            self.placed(capture.center)
        })
    }

    /// What the circle covers at `center`. The box, the approximation and the limits are ignored.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), and if the centre is not valid.
    pub fn score<P: Point<D>>(
        &self,
        points: &[P],
        center: [impl Coordinate; D],
    ) -> Result<Score<P::Weight>, Error> {
        self.score_on(&PointSet::new(points), center)
    }

    /// [`score`](Self::score) on a [`PointSet`].
    ///
    /// # Errors
    ///
    /// As [`score`](Self::score).
    pub fn score_on<W: Weight>(
        &self,
        points: &PointSet<'_, W, D>,
        center: [impl Coordinate; D],
    ) -> Result<Score<W>, Error> {
        let pinned = Self {
            approximate: false,
            options: pinned(&self.options, center),
            ..*self
        };
        Score::new(pinned.problem(Request::Best)?.score(points.source(), 0.0)?)
    }

    pub(crate) fn problem(&self, request: Request) -> Result<Problem, Error> {
        let Self {
            radius,
            metric,
            approximate,
            ..
        } = *self;
        Problem::new(
            Subject::Ball {
                radius,
                metric,
                approximate,
            },
            &self.options,
            request,
        )
    }

    pub(crate) fn placed(&self, center: [f64; 3]) -> Circle<D> {
        Circle {
            center: resized(center, 0.0),
            radius: self.radius.rounded,
            metric: self.metric,
            globe: self.options.globe,
        }
    }

    fn placement<W: Weight>(&self, solution: Solution) -> Result<Placement<W, Circle<D>>, Error> {
        Placement::new(self.placed(solution.capture.center), solution)
    }
}
