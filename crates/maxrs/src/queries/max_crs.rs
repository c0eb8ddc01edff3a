//! The best circle or sphere.

use maxrs_core::{
    Boundary, Coordinate, DoubleDouble, Error, Metric, Point, Source, Target, Weight, exact_length,
    resized,
};
use maxrs_solve::{Options, Problem, Quota, Request, Solution, Subject, solve_smallest};

use crate::aggregate::erased::aggregate_queries;
use crate::input::point_set::PointSet;
use crate::queries::interest::{AllOrNothing, Interest, Shares};
use crate::queries::methods::{
    results_at_least, scores_of_places, several_places, smallest_window,
};
use crate::queries::options::{pinned, shared_options, window_options};
use crate::results::cover::Cover;
use crate::results::placement::Placement;
use crate::results::score::Score;
use crate::results::shapes::Circle;

/// Places a circle of the given radius, or in 3-D a sphere, so that it covers the most weight.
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
/// negative in three dimensions, or if the best total does not fit the weight type.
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
/// As [`exact_max_crs`], if a weight is negative, and if the square's total does not fit the
/// weight type.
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
pub struct MaxCrs<const D: usize = 2, I = AllOrNothing> {
    /// With rings, that of the largest.
    pub(crate) radius: DoubleDouble,
    /// The radii of the rings, if there are shares.
    pub(crate) rings: Vec<f64>,
    pub(crate) shares: I,
    pub(crate) minimize: bool,
    pub(crate) metric: Metric,
    pub(crate) approximate: bool,
    pub(crate) options: Options,
}

impl<const D: usize> MaxCrs<D> {
    /// A query for a Euclidean circle or sphere of this radius.
    pub fn new(radius: impl Coordinate) -> Self {
        Self {
            radius: exact_length(radius),
            rings: Vec::new(),
            shares: AllOrNothing,
            minimize: false,
            metric: Metric::L2,
            approximate: false,
            options: Options::new(D, Boundary::Closed),
        }
    }

    several_places!(D, Circle<D>);

    smallest_window!(D, Circle<D>);

    fn cover<W: Weight>(
        &self,
        points: &dyn Source,
        quota: Quota,
    ) -> Result<Cover<W, Circle<D>>, Error> {
        let solution = self
            .problem(Request::Together)?
            .solve_together(points, None, quota)?;
        Cover::new(solution, |capture| Some(self.placed(capture.center)))
    }

    fn smallest(
        &self,
        points: &dyn Source,
        target: Target,
    ) -> Result<(Circle<D>, Solution), Error> {
        let unit = Self {
            radius: 1.0.into(),
            ..self.clone()
        };
        let (radius, solution) = solve_smallest(
            unit.subject(self.approximate, self.minimize),
            &self.options,
            points,
            target,
        )?;
        Ok((
            Circle {
                radius,
                ..self.placed(solution.capture.center)
            },
            solution,
        ))
    }

    aggregate_queries!(D, Circle<D>, |query, capture| query.placed(capture.center));
}

impl<const D: usize> MaxCrs<D, Shares> {
    /// A query for rings around one centre, each a radius and a share. A point counts with the
    /// share of the smallest ring that holds it, so the result's weight is an `f64`.
    ///
    /// The radii must rise. Shares lie from 0 to 1 and must not rise.
    ///
    /// ```
    /// let homes = [(0, 0, 100), (150, 0, 100), (900, 0, 140)];
    /// let blast = maxrs::MaxCrs::with_rings([(50, 1.0), (200, 0.5)]);
    /// assert_eq!(blast.solve(&homes)?.weight(), 150.0);
    /// # Ok::<(), maxrs::Error>(())
    /// ```
    pub fn with_rings<C: Coordinate>(rings: impl IntoIterator<Item = (C, f64)>) -> Self {
        let (rings, shares): (Vec<_>, Vec<_>) = rings
            .into_iter()
            .map(|(radius, share)| (exact_length(radius).rounded, share))
            .unzip();
        // Points beyond the last ring with a share are not covered.
        let counted = shares.iter().rposition(|&share| share > 0.0).unwrap_or(0);
        let MaxCrs {
            radius,
            metric,
            approximate,
            options,
            minimize,
            ..
        } = MaxCrs::<D>::new(rings.get(counted).copied().unwrap_or(1.0));
        Self {
            radius,
            rings,
            shares: Shares(shares),
            minimize,
            metric,
            approximate,
            options,
        }
    }
}

type PlacedCircles<W, const D: usize> = Vec<Placement<W, Circle<D>>>;

impl<const D: usize, I: Interest> MaxCrs<D, I> {
    /// Sets whether to find the least weight, in two dimensions. That needs a limit on the centre.
    pub fn minimize(mut self, minimize: bool) -> Self {
        self.minimize = minimize;
        self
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

    window_options!(D);

    /// Finds the best placement.
    ///
    /// # Errors
    ///
    /// As [`exact_max_crs`], and if an option is not valid or does not go with another.
    pub fn solve<P: Point<D>>(
        &self,
        points: &[P],
    ) -> Result<Placement<I::Total<P::Weight>, Circle<D>>, Error> {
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
    ) -> Result<Placement<I::Total<W>, Circle<D>>, Error> {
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
    ) -> Result<PlacedCircles<I::Total<P::Weight>, D>, Error> {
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
    ) -> Result<PlacedCircles<I::Total<W>, D>, Error> {
        self.solve_several(points.source(), Request::Top(count))
    }

    results_at_least!(D, I::Total<W>, Circle<D>);

    fn solve_several<W: Weight>(
        &self,
        points: &dyn Source,
        request: Request,
    ) -> Result<PlacedCircles<W, D>, Error> {
        let solutions = self.problem(request)?.solve_top(points)?;
        solutions
            .into_iter()
            .map(|solution| self.placement(solution))
            .collect()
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
    ) -> Result<Score<I::Total<P::Weight>>, Error> {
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
    ) -> Result<Score<I::Total<W>>, Error> {
        Score::new(
            self.at(pinned(&self.options, center))?
                .score(points.source(), 0.0)?,
        )
    }

    scores_of_places!(D, I::Total<W>, Circle<D>);

    pub(crate) fn problem(&self, request: Request) -> Result<Problem, Error> {
        Problem::new(
            self.subject(self.approximate, self.minimize),
            &self.options,
            request,
        )
    }

    /// The problem for centres that are given.
    fn at(&self, options: Options) -> Result<Problem, Error> {
        Problem::new(self.subject(false, false), &options, Request::Best)
    }

    fn subject(&self, approximate: bool, minimize: bool) -> Subject<'_> {
        let rings = self.shares.shares().map(|shares| [&self.rings[..], shares]);
        Subject::Ball {
            radius: self.radius,
            metric: self.metric,
            approximate,
            minimize,
            rings,
        }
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
