//! The best rectangle.

use maxrs_core::grid::Tuning;
use maxrs_core::{
    Bounds, Input, Points, Real, Source, degrees_spanned, exact_corners, exact_sides, float_length, invalid_option,
    unsupported,
};
use maxrs_quadrant::{Cell, GlobeRectangle, Spot, TurningRectangle, capture_at, place};
use maxrs_sweep::Window;

use crate::on_globe::place_on_globe;
use crate::options::{Answer, Options, shared_options};
use crate::{Algorithm, Boundary, Coordinate, Error, Placement, Point, Rectangle, Score, Size};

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
    size: Size,
    rotate: bool,
    options: Options<2>,
}

impl MaxRs {
    /// A query for an upright rectangle of this size.
    pub fn new(size: impl Into<Size>) -> Self {
        Self { size: size.into(), rotate: false, options: Options::new(Boundary::Closed) }
    }

    /// Sets whether the rectangle may turn.
    pub fn rotate(mut self, rotate: bool) -> Self {
        self.rotate = rotate;
        self
    }

    shared_options!(2);

    /// Finds the best placement.
    ///
    /// # Errors
    ///
    /// As [`exact_max_rs`] and [`rotating_max_rs`], and if an option is not valid or does not go with another.
    pub fn solve<P: Point>(&self, points: &[P]) -> Result<Placement<P::Weight, Rectangle>, Error> {
        let answer = self.answer(&Points(points))?;
        let shape = Rectangle {
            center: answer.capture.center,
            size: self.size,
            angle: answer.capture.angle,
            globe: self.options.globe,
        };
        Placement::new(answer, shape)
    }

    /// What the upright rectangle covers at `center`. Rotation, the box and the limits are ignored.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), and if the centre is not valid.
    pub fn score<P: Point>(&self, points: &[P], center: [impl Coordinate; 2]) -> Result<Score<P::Weight>, Error> {
        Self { size: self.size, rotate: false, options: self.options.pinned(center) }.answer(&Points(points))?.score()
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
        Self { size: self.size, rotate: true, options: self.options.pinned(center) }
            .turned(&Points(points), angle)?
            .score()
    }

    /// The capture at the one centre that the options allow.
    fn turned(&self, source: &dyn Source, angle: f64) -> Result<Answer<2>, Error> {
        if !angle.is_finite() {
            return Err(invalid_option("angle", angle, "finite"));
        }
        self.options.run(source, |input| {
            let (rectangle, _, within) = self.turning(input)?;
            let mut spot = Spot::from(within.min);
            spot.angle = angle % std::f64::consts::PI;
            Ok(Answer::searched(input, capture_at(input, &rectangle, &spot)))
        })
    }

    fn answer(&self, source: &dyn Source) -> Result<Answer<2>, Error> {
        let (sides, options) = (exact_sides(self.size)?, &self.options);
        options.run(source, |input| match (options.algorithm, self.rotate, options.globe) {
            (Algorithm::Auto | Algorithm::PlaneSweep, false, None) => self.upright(input, sides),
            (Algorithm::Auto, true, _) => {
                let (rectangle, extent, within) = self.turning(input)?;
                Ok(Answer::searched(input, place(input, &rectangle, &extent, &within)))
            }
            (Algorithm::Auto, false, Some(globe)) => {
                let sides = [degrees_spanned(globe, "width", sides[0])?, degrees_spanned(globe, "height", sides[1])?];
                place_on_globe(input, options, |extent| GlobeRectangle::new(sides, options.boundary, extent))
            }
            _ => Err(unsupported(
                "this algorithm for this rectangle",
                "leave it at auto; the plane sweep takes upright rectangles in the plane",
            )),
        })
    }

    fn upright(&self, input: &Input<'_>, sides: [Real; 2]) -> Result<Answer<2>, Error> {
        let Options { boundary, within, algorithm, .. } = self.options;
        let window = Window::new(input, sides, boundary, within.map(exact_corners).transpose()?);
        Ok(Answer::searched(input, window.with_grid((algorithm == Algorithm::Auto).then(Tuning::default)).place(input)))
    }

    /// The rectangle that may turn, the points' extent and the allowed centres.
    fn turning(&self, input: &Input<'_>) -> Result<(TurningRectangle, Bounds, Cell<2>), Error> {
        if self.options.globe.is_some() {
            return Err(unsupported("rotation on the globe", "project the points to a plane first, or use a circle"));
        }
        let [width, height] = exact_sides(self.size)?;
        let sides = [float_length("width", width)?, float_length("height", height)?];
        let aspect = (sides[0] / sides[1]).max(sides[1] / sides[0]);
        if aspect > TurningRectangle::MAX_ASPECT {
            return Err(invalid_option("ratio of a rotating rectangle's sides", aspect, "at most 10,000"));
        }
        input.require_gains()?;
        let (extent, rectangle) = (input.require_floats()?, TurningRectangle::new(sides, self.options.boundary));
        Ok((rectangle, extent, self.options.centers(&extent, rectangle.radius())?))
    }
}
