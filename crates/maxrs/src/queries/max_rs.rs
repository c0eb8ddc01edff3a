//! The best rectangle.

use maxrs_core::{Boundary, Coordinate, Error, Point, Size, Source, Target, Weight};
use maxrs_solve::{Options, Problem, Quota, Request, Solution, Subject, solve_smallest};

use crate::aggregate::erased::aggregate_queries;
use crate::input::point_set::PointSet;
use crate::queries::methods::{
    results_at_least, scores_of_places, several_places, smallest_window,
};
use crate::queries::options::{pinned, shared_options, window_options};
use crate::results::cover::Cover;
use crate::results::placement::Placement;
use crate::results::score::Score;
use crate::results::shapes::Rectangle;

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
pub fn exact_max_rs<P: Point>(
    points: &[P],
    size: impl Into<Size>,
) -> Result<Placement<P::Weight, Rectangle>, Error> {
    MaxRs::new(size).solve(points)
}

/// Places and turns a rectangle of the given size so that it covers the most weight.
///
/// The weight is at least the optimum, and at most that of a rectangle larger by 1e-9, relatively.
/// It takes from a few to some tens of times as long as sorting the points, and longer where a
/// dense cluster has many angles that nearly tie; a [gap](MaxRs::gap) cuts that short.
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
    pub(crate) options: Options,
}

impl MaxRs {
    /// A query for an upright rectangle of this size.
    pub fn new(size: impl Into<Size>) -> Self {
        Self {
            size: size.into(),
            rotate: false,
            minimize: false,
            options: Options::new(2, Boundary::Closed),
        }
    }

    /// Sets whether the rectangle may turn.
    pub fn rotate(mut self, rotate: bool) -> Self {
        self.rotate = rotate;
        self
    }

    /// Sets whether to find the upright rectangle that covers the least weight (MinRS). That needs
    /// a limit on the centre, and reports no progress.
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

    window_options!(2);

    /// Finds the best placement.
    ///
    /// # Errors
    ///
    /// As [`exact_max_rs`] and [`rotating_max_rs`], and if an option is not valid or does not go
    /// with another.
    pub fn solve<P: Point>(&self, points: &[P]) -> Result<Placement<P::Weight, Rectangle>, Error> {
        self.solve_on(&PointSet::new(points))
    }

    /// [`solve`](Self::solve) on a [`PointSet`].
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve).
    pub fn solve_on<W: Weight>(
        &self,
        points: &PointSet<'_, W>,
    ) -> Result<Placement<W, Rectangle>, Error> {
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
    pub fn solve_top<P: Point>(
        &self,
        points: &[P],
        count: usize,
    ) -> Result<Vec<Placement<P::Weight, Rectangle>>, Error> {
        self.solve_top_on(&PointSet::new(points), count)
    }

    /// [`solve_top`](Self::solve_top) on a [`PointSet`].
    ///
    /// # Errors
    ///
    /// As [`solve_top`](Self::solve_top).
    pub fn solve_top_on<W: Weight>(
        &self,
        points: &PointSet<'_, W>,
        count: usize,
    ) -> Result<Vec<Placement<W, Rectangle>>, Error> {
        self.solve_several(points.source(), Request::Top(count))
    }

    results_at_least!(2, W, Rectangle);

    several_places!(2, Rectangle);

    smallest_window!(2, Rectangle);

    fn cover<W: Weight>(
        &self,
        points: &dyn Source,
        quota: Quota,
    ) -> Result<Cover<W, Rectangle>, Error> {
        let solution = self
            .problem(Request::Together)?
            .solve_together(points, None, quota)?;
        Cover::new(solution, |capture| Some(self.placed((capture.center, 0.0))))
    }

    fn smallest(
        &self,
        points: &dyn Source,
        target: Target,
    ) -> Result<(Rectangle, Solution), Error> {
        let (factor, solution) = solve_smallest(self.subject(), &self.options, points, target)?;
        let size = Size::new(self.size.width() * factor, self.size.height() * factor);
        Ok((
            Rectangle {
                size,
                ..self.placed((solution.capture.center, 0.0))
            },
            solution,
        ))
    }

    fn solve_several<W: Weight>(
        &self,
        points: &dyn Source,
        request: Request,
    ) -> Result<Vec<Placement<W, Rectangle>>, Error> {
        let solutions = self.problem(request)?.solve_top(points)?;
        solutions
            .into_iter()
            .map(|solution| self.placement(solution))
            .collect()
    }

    aggregate_queries!(2, Rectangle, |query, capture| query
        .placed((capture.center, capture.angle)));

    /// What the upright rectangle covers at `center`. Rotation, the box and the limits are ignored.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), and if the centre is not valid.
    pub fn score<P: Point>(
        &self,
        points: &[P],
        center: [impl Coordinate; 2],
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
        points: &PointSet<'_, W>,
        center: [impl Coordinate; 2],
    ) -> Result<Score<W>, Error> {
        Score::new(
            self.clone()
                .rotate(false)
                .at(pinned(&self.options, center))?
                .score(points.source(), 0.0)?,
        )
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
        self.score_rotated_on(&PointSet::new(points), center, angle)
    }

    /// [`score_rotated`](Self::score_rotated) on a [`PointSet`].
    ///
    /// # Errors
    ///
    /// As [`score_rotated`](Self::score_rotated).
    pub fn score_rotated_on<W: Weight>(
        &self,
        points: &PointSet<'_, W>,
        center: [impl Coordinate; 2],
        angle: f64,
    ) -> Result<Score<W>, Error> {
        Score::new(
            self.clone()
                .rotate(true)
                .at(pinned(&self.options, center))?
                .score(points.source(), angle)?,
        )
    }

    scores_of_places!(2, W, Rectangle);

    pub(crate) fn problem(&self, request: Request) -> Result<Problem, Error> {
        Problem::new(self.subject(), &self.options, request)
    }

    fn subject(&self) -> Subject<'static> {
        let Self {
            size,
            rotate,
            minimize,
            ..
        } = *self;
        Subject::Rectangle {
            size,
            rotate,
            minimize,
        }
    }

    /// The problem for centres that are given.
    fn at(&self, options: Options) -> Result<Problem, Error> {
        Self {
            size: self.size,
            rotate: self.rotate,
            minimize: false,
            options,
        }
        .problem(Request::Best)
    }

    pub(crate) fn placed(&self, ([x, y, _], angle): ([f64; 3], f64)) -> Rectangle {
        Rectangle {
            center: [x, y],
            size: self.size,
            angle,
            globe: self.options.globe,
        }
    }

    fn placement<W: Weight>(&self, solution: Solution) -> Result<Placement<W, Rectangle>, Error> {
        Placement::new(
            self.placed((solution.capture.center, solution.capture.angle)),
            solution,
        )
    }
}
