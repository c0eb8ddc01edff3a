//! The best circle or sphere.

use maxrs_core::{Bounds, Input, Points, DoubleDouble, Source, degrees_spanned, exact_length, float_length, unsupported};
use maxrs_quadrant::balls::{Cube, Diamond, Disc, Norm, BallWindow, Smooth};
use maxrs_quadrant::{Cap, Cell, best_near_square};
use maxrs_sweep::UprightWindow;

use crate::aggregate::Folding;
use crate::dimensions::dispatch;
use crate::goal::{Goal, solve_aggregate};
use crate::on_globe::place_on_globe;
use crate::options::{Answer, Options, shared_options};
use crate::top::top;
use crate::{Aggregate, Algorithm, Boundary, Circle, Coordinate, Error, Metric, Placement, Point, Score, Weight};

/// Places a circle of the given radius so that it covers the most weight; among 3-D points, a sphere.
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
/// assert_eq!((near_best.weight(), near_best.upper_bound(), near_best.is_optimal()), (1, 4, false));
/// # Ok::<(), maxrs::Error>(())
/// ```
///
/// # Errors
///
/// As [`exact_max_crs`], and if the square's total does not fit the weight type.
pub fn approx_max_crs<P: Point>(points: &[P], radius: impl Coordinate) -> Result<Placement<P::Weight, Circle>, Error> {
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
    pub(crate) options: Options<D>,
}

impl<const D: usize> MaxCrs<D> {
    /// A query for a Euclidean circle or sphere of this radius.
    pub fn new(radius: impl Coordinate) -> Self {
        Self {
            radius: exact_length(radius),
            metric: Metric::L2,
            approximate: false,
            options: Options::new(Boundary::Closed),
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
    pub fn solve<P: Point<D>>(&self, points: &[P]) -> Result<Placement<P::Weight, Circle<D>>, Error> {
        self.placement(self.answer(&Points(points), Goal::Sum)?)
    }

    /// Finds up to `count` placements, greedily: the best, then the best for the points that are left,
    /// and so on. It ends early when nothing of positive weight is left, but there is always a first.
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
        top(self, &Points(points), count, !self.approximate)?.into_iter().map(|answer| self.placement(answer)).collect()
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
        if self.approximate {
            return Err(unsupported(
                "the approximation for an aggregate",
                "use the exact search, with a time limit if need be",
            ));
        }
        solve_aggregate(&self.options, &Folding(points, aggregate), |source, goal| {
            let answer = self.answer(source, goal)?;
            let shape = self.placed(answer.capture.center);
            Ok((answer, shape))
        })
    }

    /// What the circle covers at `center`. The box, the approximation and the limits are ignored.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), and if the centre is not valid.
    pub fn score<P: Point<D>>(&self, points: &[P], center: [impl Coordinate; D]) -> Result<Score<P::Weight>, Error> {
        let pinned = Self { approximate: false, options: self.options.pinned(center), ..*self };
        pinned.answer(&Points(points), Goal::Sum)?.score()
    }

    pub(crate) fn answer(&self, source: &dyn Source, goal: Goal<'_>) -> Result<Answer<D>, Error> {
        dispatch(self, (source, goal), solve_in_plane, solve_in_space)
    }

    pub(crate) fn placed(&self, center: [f64; D]) -> Circle<D> {
        Circle { center, radius: self.radius.rounded, metric: self.metric, globe: self.options.globe }
    }

    fn placement<W: Weight>(&self, answer: Answer<D>) -> Result<Placement<W, Circle<D>>, Error> {
        let shape = self.placed(answer.capture.center);
        Placement::new(answer, shape)
    }

    pub(crate) fn checked_metric(&self) -> Result<Metric, Error> {
        let metric = self.options.checked_metric(self.metric)?;
        let Options { globe, within, algorithm, .. } = self.options;
        if algorithm != Algorithm::Auto {
            Err(unsupported("a choice of algorithm for circles", "leave it at auto"))
        } else if self.approximate && (D != 2 || globe.is_some() || within.is_some() || metric != Metric::L2) {
            Err(unsupported(
                "the approximation in 3-D, on the globe, within a box or with another metric",
                "use the exact search, with a gap or a time limit if need be",
            ))
        } else {
            Ok(metric)
        }
    }

    fn place_ball(
        &self,
        input: &Input<'_>,
        goal: Goal<'_>,
        extent: &Bounds<D>,
        norm: impl Norm<D>,
        radius: f64,
    ) -> Result<Answer<D>, Error> {
        let (ball, within) = (BallWindow::new(norm, radius, self.options.boundary), self.options.centers(extent, radius)?);
        // Moving a ball into the points' box brings it no farther from any of them.
        goal.place(input, &ball, &Cell::from(*extent).clamped(&within))
    }
}

fn solve_in_plane(query: &MaxCrs, (source, goal): (&dyn Source, Goal<'_>)) -> Result<Answer<2>, Error> {
    let (metric, options) = (query.checked_metric()?, &query.options);
    let radius = float_length("radius", query.radius)?;
    options.run(source, |input| {
        if let Some(globe) = options.globe {
            let radius = degrees_spanned(globe, "radius", query.radius)?;
            return place_on_globe(input, options, goal, |extent| Cap::new(radius, options.boundary, extent));
        }
        input.require_gains()?;
        let extent = &input.require_floats()?;
        let square =
            UprightWindow::new(&input.statistics.extent, [(2.0 * radius).into(); 2], options.boundary, options.confines()?);
        match metric {
            Metric::L2 if query.approximate => {
                let Answer { capture: square, upper_bound } = goal.place_window(input, square, Algorithm::Auto)?;
                let capture = best_near_square(input, &BallWindow::new(Disc, radius, options.boundary), square.center);
                if 4.0 * capture.weight.rounded() < square.weight.rounded() {
                    // The radius is near the spacing of the floats, and the five centres were rounded off.
                    return query.place_ball(input, goal, extent, Disc, radius);
                }
                Ok(Answer { capture, upper_bound })
            }
            Metric::LInf => goal.place_window(input, square, Algorithm::Auto),
            Metric::L1 => query.place_ball(input, goal, extent, Diamond::default(), radius),
            Metric::Lp(order) => query.place_ball(input, goal, extent, Smooth(order), radius),
            _ => query.place_ball(input, goal, extent, Disc, radius),
        }
    })
}

fn solve_in_space(query: &MaxCrs<3>, (source, goal): (&dyn Source, Goal<'_>)) -> Result<Answer<3>, Error> {
    let (metric, radius) = (query.checked_metric()?, float_length("radius", query.radius)?);
    query.options.require_no_globe()?;
    query.options.run(source, |input| {
        input.require_gains()?;
        let extent = &input.require_floats()?;
        match metric {
            Metric::LInf => query.place_ball(input, goal, extent, Cube::default(), radius),
            Metric::L1 => query.place_ball(input, goal, extent, Diamond::default(), radius),
            Metric::Lp(order) => query.place_ball(input, goal, extent, Smooth(order), radius),
            _ => query.place_ball(input, goal, extent, Smooth(2.0), radius),
        }
    })
}
