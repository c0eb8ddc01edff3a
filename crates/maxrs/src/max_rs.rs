//! The best rectangle.

use maxrs_core::{
    Control, Input, Points, Reweighed, Source, degrees_spanned, exact_sides, float_length, invalid_option, unsupported,
};
use maxrs_quadrant::{Cell, GlobeRectangle, ExactPosition, TurningRectangle, capture_at};
use maxrs_sweep::UprightWindow;

use crate::aggregate::Folding;
use crate::goal::{Goal, solve_aggregate};
use crate::on_globe::place_on_globe;
use crate::options::{Answer, Options, shared_options};
use crate::top::top;
use crate::{Aggregate, Algorithm, Boundary, Coordinate, Error, Globe, Placement, Point, Rectangle, Score, Size};

/// Places an upright rectangle of the given size so that it covers the most weight.
///
/// Points on the edge count, and weights may be negative. [`MaxRs`] has the options.
/// It takes O(n log n) time at worst, and usually less than sorting the points would.
///
/// ```
/// let shops = [[0, 0], [2, 1], [3, 1], [9, 9]];
/// let best = maxrs::exact_max_rs(&shops, (3, 1))?;
/// assert_eq!(best.covered(), [0, 1, 2]);
/// assert_eq!(best.center(), [1.5, 0.5]);
/// # Ok::<(), maxrs::Error>(())
/// ```
///
/// # Errors
///
/// If there are no points, if a coordinate, a weight or the size is not valid, or if the best
/// total does not fit the weight type.
pub fn exact_max_rs<P: Point>(points: &[P], size: impl Into<Size>) -> Result<Placement<P::Weight, Rectangle>, Error> {
    MaxRs::new(size).solve(points)
}

/// Places and turns a rectangle of the given size so that it covers the most weight.
///
/// The weight is at least the optimum, and at most that of a rectangle larger by 1e-9, relatively.
/// It takes from a few to some tens of times as long as sorting the points, and longer where a dense
/// cluster has many angles that nearly tie; a [gap](MaxRs::gap) cuts that short.
///
/// ```
/// let street = [[0, 0], [1, 1], [2, 2], [3, 3], [3, 0]];
/// let best = maxrs::rotating_max_rs(&street, (5.0, 0.5))?;
/// assert_eq!(best.covered(), [0, 1, 2, 3]);
/// assert!((best.angle().to_degrees() - 45.0).abs() < 1e-6);
/// # Ok::<(), maxrs::Error>(())
/// ```
///
/// # Errors
///
/// As [`exact_max_rs`], and if a weight is negative or one side is over 10,000 times the other.
pub fn rotating_max_rs<P: Point>(
    points: &[P],
    size: impl Into<Size>,
) -> Result<Placement<P::Weight, Rectangle>, Error> {
    MaxRs::new(size).rotate(true).solve(points)
}

/// [`exact_max_rs`] and [`rotating_max_rs`] with options. The boundary is closed by default.
///
/// On the [globe](Self::globe) the rectangle is north-aligned: its height runs along the meridian,
/// and its width along the parallel of its centre.
///
/// ```
/// use maxrs::{Boundary, MaxRs, Rect};
///
/// let points = [(0, 0, 5), (2, 0, 5), (10, 0, 3), (11, 1, 4)];
/// let query = MaxRs::new((2, 2)).boundary(Boundary::Open);
/// assert_eq!(query.solve(&points)?.weight(), 7);
/// assert_eq!(query.within(Rect::new([0, 0], [5, 5])).solve(&points)?.weight(), 5);
/// # Ok::<(), maxrs::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a query does nothing until it is solved"]
pub struct MaxRs {
    pub(crate) size: Size,
    pub(crate) rotate: bool,
    pub(crate) minimize: bool,
    pub(crate) options: Options<2>,
}

impl MaxRs {
    /// A query for an upright rectangle of this size.
    pub fn new(size: impl Into<Size>) -> Self {
        Self { size: size.into(), rotate: false, minimize: false, options: Options::new(Boundary::Closed) }
    }

    /// Sets whether the rectangle may turn.
    pub fn rotate(mut self, rotate: bool) -> Self {
        self.rotate = rotate;
        self
    }

    /// Sets whether to find the upright rectangle that covers the least weight (MinRS). That needs a
    /// box for the centre, and reports no progress.
    ///
    /// ```
    /// use maxrs::{MaxRs, Rect};
    ///
    /// let quietest = MaxRs::new((4, 4)).within(Rect::new([0, 0], [6, 0])).minimize(true);
    /// assert_eq!(quietest.solve(&[(1, 0, 5), (3, 0, 9), (7, 0, 2)])?.covered(), [2]);
    /// # Ok::<(), maxrs::Error>(())
    /// ```
    pub fn minimize(mut self, minimize: bool) -> Self {
        self.minimize = minimize;
        self
    }

    shared_options!(2);

    /// Finds the best placement.
    ///
    /// # Errors
    ///
    /// As [`exact_max_rs`] and [`rotating_max_rs`], and if an option is not valid or does not go with another.
    pub fn solve<P: Point>(&self, points: &[P]) -> Result<Placement<P::Weight, Rectangle>, Error> {
        self.check_minimize()?;
        let source = &Points(points);
        let answer = if self.minimize { self.least(source) } else { self.answer(source, Goal::Sum) }?;
        let shape = self.placed(answer.capture.center, answer.capture.angle);
        if self.minimize { Placement::least(answer, shape) } else { Placement::new(answer, shape) }
    }

    /// Finds up to `count` placements, greedily: the best, then the best for the points that are left,
    /// and so on. It ends early when nothing of positive weight is left, but there is always a first.
    ///
    /// A round searches again only near the points that the one before it took.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), and if `count` is zero.
    pub fn solve_top<P: Point>(
        &self,
        points: &[P],
        count: usize,
    ) -> Result<Vec<Placement<P::Weight, Rectangle>>, Error> {
        match count {
            1 => return Ok(vec![self.solve(points)?]),
            2.. if self.minimize => return Err(unsupported("several least-covered rectangles", "ask for one")),
            _ => {}
        }
        let placement = |answer: Answer<2>| {
            let shape = self.placed(answer.capture.center, answer.capture.angle);
            Placement::new(answer, shape)
        };
        top(self, &Points(points), count, true)?.into_iter().map(placement).collect()
    }

    /// Finds the placement whose points have the highest score under an [`Aggregate`].
    ///
    /// A monotone aggregate usually costs some sorts of the points. Any other one needs an upright
    /// rectangle in the plane, and costs O(n log n + n k log k) if a rectangle covers up to k points.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve); with a gap, a progress callback or minimising; and for an aggregate
    /// that is not monotone, with rotation or the globe, and if a limit ends the search.
    pub fn solve_aggregate<P: Point, A: Aggregate<P>>(
        &self,
        points: &[P],
        aggregate: &A,
    ) -> Result<Placement<A::Score, Rectangle>, Error> {
        if self.minimize {
            return Err(unsupported(
                "minimising an aggregate",
                "reverse its score, for example with std::cmp::Reverse",
            ));
        }
        solve_aggregate(&self.options, &Folding(points, aggregate), |source, goal| {
            let answer = self.answer(source, goal)?;
            let shape = self.placed(answer.capture.center, answer.capture.angle);
            Ok((answer, shape))
        })
    }

    /// What the upright rectangle covers at `center`. Rotation, the box and the limits are ignored.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), and if the centre is not valid.
    pub fn score<P: Point>(&self, points: &[P], center: [impl Coordinate; 2]) -> Result<Score<P::Weight>, Error> {
        Self { rotate: false, options: self.options.pinned(center), ..*self }
            .answer(&Points(points), Goal::Sum)?
            .score()
    }

    /// What the rectangle covers at `center`, turned anticlockwise by `angle` radians.
    ///
    /// # Errors
    ///
    /// As [`rotating_max_rs`], on the globe, and if the centre or the angle is not valid.
    pub fn score_rotated<P: Point>(
        &self,
        points: &[P],
        center: [impl Coordinate; 2],
        angle: f64,
    ) -> Result<Score<P::Weight>, Error> {
        Self { rotate: true, options: self.options.pinned(center), ..*self }.turned(&Points(points), angle)?.score()
    }

    pub(crate) fn placed(&self, center: [f64; 2], angle: f64) -> Rectangle {
        Rectangle { center, size: self.size, angle, globe: self.options.globe }
    }

    /// The capture at the one centre that the options allow.
    pub(crate) fn turned(&self, source: &dyn Source, angle: f64) -> Result<Answer<2>, Error> {
        if !angle.is_finite() {
            return Err(invalid_option("angle", angle, "finite"));
        }
        self.options.run(source, |input| {
            let (rectangle, within) = self.turning(input)?;
            let mut center = ExactPosition::from(within.min);
            center.angle = angle % std::f64::consts::PI;
            Ok(Answer::searched(input, capture_at(input, &rectangle, &center)))
        })
    }

    pub(crate) fn answer(&self, source: &dyn Source, goal: Goal<'_>) -> Result<Answer<2>, Error> {
        let (sides, options) = (exact_sides(self.size)?, &self.options);
        options.run(source, |input| match (options.algorithm, self.rotate, options.globe) {
            (Algorithm::Auto | Algorithm::PlaneSweep, false, None) => {
let window = UprightWindow::new(&input.statistics.extent, sides, options.boundary, options.confines()?);
goal.place_window(input, window, options.algorithm)
}
            (Algorithm::Auto, true, _) => {
                let (rectangle, within) = self.turning(input)?;
                goal.place(input, &rectangle, &within)
            }
            (Algorithm::Auto, false, Some(globe)) => {
                let sides = self.degrees(globe)?;
                place_on_globe(input, options, goal, |extent| GlobeRectangle::new(sides, options.boundary, extent))
            }
            _ => Err(unsupported(
                "this algorithm for this rectangle",
                "leave it at auto; the sweeps take upright rectangles in the plane, and the distribution sweep a stream",
            )),
        })
    }

    /// The answer for the opposite weights.
    fn least(&self, source: &dyn Source) -> Result<Answer<2>, Error> {
        // An error must show the weight as it was given.
        Input::new(source, &Control::default())?;
        let mut options = self.options.clone();
        options.limits.progress = None;
        Self { options, ..*self }.answer(&Reweighed::Negated(source), Goal::Sum)
    }

    pub(crate) fn check_minimize(&self) -> Result<(), Error> {
        match self.options {
            _ if !self.minimize => Ok(()),
            Options { within: None, .. } => {
                Err(unsupported("minimising without a box for the centre", "give one with within"))
            }
            Options { globe: None, .. } if !self.rotate => Ok(()),
            _ => Err(unsupported("minimising with rotation or on the globe", "use an upright rectangle in the plane")),
        }
    }

    /// The sides as angles on a globe.
    pub(crate) fn degrees(&self, globe: Globe) -> Result<[f64; 2], Error> {
        let [width, height] = exact_sides(self.size)?;
        Ok([degrees_spanned(globe, "width", width)?, degrees_spanned(globe, "height", height)?])
    }

    /// The rectangle that may turn, and the allowed centres.
    fn turning(&self, input: &Input<'_>) -> Result<(TurningRectangle, Cell<2>), Error> {
        let rectangle = self.turning_rectangle()?;
        input.require_gains()?;
        let extent = input.require_floats()?;
        Ok((rectangle, self.options.centers(&extent, rectangle.radius())?))
    }

    pub(crate) fn turning_rectangle(&self) -> Result<TurningRectangle, Error> {
        if self.options.globe.is_some() {
            return Err(unsupported("rotation on the globe", "project the points to a plane first, or use a circle"));
        }
        let [width, height] = exact_sides(self.size)?;
        let sides = [float_length("width", width)?, float_length("height", height)?];
        let aspect = (sides[0] / sides[1]).max(sides[1] / sides[0]);
        if aspect > TurningRectangle::MAX_ASPECT {
            return Err(invalid_option("ratio of a rotating rectangle's sides", aspect, "at most 10,000"));
        }
        Ok(TurningRectangle::new(sides, self.options.boundary))
    }
}
