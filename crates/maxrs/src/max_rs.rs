//! The best upright rectangle.

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Input, Points, Source, exact_corners, exact_sides, weight_from};
use maxrs_sweep::{Cover, Window};

use crate::{Algorithm, Boundary, Error, Placement, Point, Rect, Rectangle, Size};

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

/// [`exact_max_rs`] with options.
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
    boundary: Boundary,
    within: Option<Rect>,
    algorithm: Algorithm,
}

impl MaxRs {
    /// A query for a closed rectangle of this size, anywhere in the plane.
    pub fn new(size: impl Into<Size>) -> Self {
        Self {
            size: size.into(),
            boundary: Boundary::Closed,
            within: None,
            algorithm: Algorithm::Auto,
        }
    }

    /// Sets whether points on the edge count. By default they do.
    pub fn boundary(mut self, boundary: Boundary) -> Self {
        self.boundary = boundary;
        self
    }

    /// Confines the centre to a closed box. The rectangle itself may reach beyond it.
    pub fn within(mut self, centers: Rect) -> Self {
        self.within = Some(centers);
        self
    }

    /// Chooses the method.
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.algorithm = algorithm;
        self
    }

    /// Finds the best placement.
    ///
    /// # Errors
    ///
    /// As [`exact_max_rs`], and if the box given to [`within`](Self::within) is not valid.
    pub fn solve<P: Point>(&self, points: &[P]) -> Result<Placement<P::Weight, Rectangle>, Error> {
        let Cover { weight, covered, center } = self.cover(&Points(points))?;
        let weight = weight_from(weight)?;
        Ok(Placement {
            weight,
            upper_bound: weight,
            optimal: true,
            covered,
            shape: Rectangle { center, size: self.size },
        })
    }

    fn cover(&self, source: &dyn Source) -> Result<Cover, Error> {
        let sides = exact_sides(self.size)?;
        let within = self.within.map(exact_corners).transpose()?;
        parallel::enter(source.count() >= SHARE_FROM, || {
            let input = Input::new(source)?;
            let window = Window::new(&input, sides, self.boundary, within);
            Ok(match self.algorithm {
                Algorithm::Auto => window.place(&input),
                Algorithm::PlaneSweep => window.with_grid(None).place(&input),
            })
        })
    }
}
