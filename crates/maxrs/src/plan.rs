//! A search in pieces, for those who spread it over machines.

use std::sync::Arc;

use maxrs_core::pieces::{self, Goal, Reach, Tally};
use maxrs_core::{
    Bounds, Control, Corners, Input, Points, DoubleDouble, Source, invalid_option, number_of, rect_of, unsupported,
};

use crate::contest::{Rules, radii};
use crate::divisible::Divisible;
use crate::on_globe::centers_on_globe;
use crate::{Error, Interest, MAX_COORDINATE, MaxBrnn, MaxCrs, MaxRs, Point, Rect, Weight};

/// A cut is made only if it sends at most this share of a piece's points to both sides.
const MAX_COPIED: f64 = 0.25;

/// Boxes of centres that can be searched apart, each with only the points that can reach it.
///
/// 1. **Plan** from a sample, with `plan` on a builder. The same sample always gives the same plan.
/// 2. [**Route**](Self::route) every point to its pieces.
/// 3. **Solve** each piece with the same query, `within` its [region](Self::regions). A piece
///    without points has the weight zero.
/// 4. [**Merge**](Self::merge) the answers.
///
/// ```
/// use maxrs::{MaxRs, Plan};
///
/// let points: Vec<_> = (0..1000).map(|step| (step, step % 7, step % 13)).collect();
/// let query = MaxRs::new((5, 5));
/// let plan = query.plan(&points, 8)?;
/// let mut pieces = vec![Vec::new(); plan.regions().len()];
/// for (point, piece) in plan.route(&points)? {
///     pieces[piece].push(points[point]);
/// }
/// let answers = pieces.iter().zip(plan.regions()).map(|(points, &region)| query.clone().within(region).solve(points));
/// let answers = answers.collect::<Result<Vec<_>, _>>()?;
/// let (best, _) = Plan::merge(answers.iter().map(|answer| (answer.weight(), answer.upper_bound()))).unwrap();
/// assert_eq!((answers.len(), answers[best].weight()), (8, query.solve(&points)?.weight()));
/// # Ok::<(), maxrs::Error>(())
/// ```
#[derive(Clone)]
pub struct Plan {
    tree: pieces::Plan,
    regions: Vec<Rect>,
    catchments: Catchments,
}

/// Checks some points, and gives each one's box of the centres that can capture it.
type Catchments = Arc<dyn Fn(&dyn Source) -> Result<Vec<Bounds>, Error> + Send + Sync>;

impl MaxRs {
    /// Cuts the allowed centres into at most `pieces` pieces that about equally many of the points reach.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), if `pieces` is zero, and when minimising.
    pub fn plan(&self, sample: &[impl Point], pieces: usize) -> Result<Plan, Error> {
        if self.minimize {
            return Err(unsupported("minimising in pieces", "negate the weights"));
        }
        Plan::of_shape(self.clone(), &Points(sample), pieces)
    }
}

impl MaxCrs {
    /// Cuts the allowed centres into at most `pieces` pieces that about equally many of the points reach.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), if `pieces` is zero, and for the approximation.
    pub fn plan(&self, sample: &[impl Point], pieces: usize) -> Result<Plan, Error> {
        if self.approximate {
            return Err(unsupported("the approximation in pieces", "use the exact search, with a gap if need be"));
        }
        Plan::of_shape(self.clone(), &Points(sample), pieces)
    }
}

impl<I: Interest> MaxBrnn<2, I> {
    /// Cuts the allowed places into at most `pieces` pieces that about equally many of the clients reach.
    /// Each piece is solved with all the sites.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), and if `pieces` is zero.
    pub fn plan(&self, sample: &[impl Point], sites: &[impl Point], pieces: usize) -> Result<Plan, Error> {
        let (rules, sites): (Rules<2>, Vec<_>) = (self.rules(), sites.iter().map(Point::position).collect());
        let (within, is_on_globe) = (rules.options.corners()?, rules.options.globe.is_some());
        let allowed =
            if is_on_globe { Some(centers_on_globe(within).map(|cell| [cell.min, cell.max])?) } else { within };
        let catchments = move |clients: &dyn Source| {
            let reach = if is_on_globe { Reach::Cap } else { Reach::Round };
            let catchment =
                |(radius, index)| reach(radius).catchment([0, 1].map(|axis| clients.coordinate(index, axis).rounded));
            Ok(radii(&rules, clients, &Points(&sites))?.into_iter().zip(0..).map(catchment).collect())
        };
        Plan::new(allowed, is_on_globe, Arc::new(catchments), &Points(sample), pieces)
    }
}

impl Plan {
    fn of_shape(query: impl Divisible<2> + 'static, sample: &dyn Source, pieces: usize) -> Result<Self, Error> {
        let (reach, allowed) = (query.reach()?, query.allowed()?);
        let catchments = move |points: &dyn Source| {
            let (control, mut catchments) = (Control::default(), Vec::with_capacity(points.count()));
            let input = Input::new(points, &control)?;
            query.check(&input)?;
            input.batch().for_each(|block| catchments.extend(block.points().map(|(_, at, _)| reach.catchment(at))));
            Ok(catchments)
        };
        Self::new(allowed, reach.is_on_globe(), Arc::new(catchments), sample, pieces)
    }

    fn new(
        allowed: Option<Corners>,
        wraps: bool,
        catchments: Catchments,
        sample: &dyn Source,
        pieces: usize,
    ) -> Result<Self, Error> {
        if pieces == 0 {
            return Err(invalid_option("number of pieces", 0.0, "at least 1"));
        }
        let allowed = allowed.unwrap_or([-MAX_COORDINATE, MAX_COORDINATE].map(|end| [DoubleDouble::from(end); 2]));
        let goal = Goal { pieces, share: 0.5 / pieces as f64, copied: MAX_COPIED };
        let tree = pieces::Plan::new(allowed, wraps, catchments(sample)?.into_iter(), goal);
        Ok(Self { regions: (0..tree.count()).map(|piece| rect_of(tree.region(piece))).collect(), tree, catchments })
    }

    /// Each piece's centres. The boxes share only edges. There are fewer than were asked for where the
    /// shape is so large that a cut would copy many of the points.
    pub fn regions(&self) -> &[Rect] {
        &self.regions
    }

    /// Pairs of a point's index and a piece that needs it, by rising index.
    ///
    /// # Errors
    ///
    /// If the query does not take one of the points.
    pub fn route(&self, points: &[impl Point]) -> Result<Vec<(usize, usize)>, Error> {
        let mut routes = Vec::new();
        if !points.is_empty() {
            self.tree.route((self.catchments)(&Points(points))?.into_iter(), &mut routes);
        }
        Ok(routes.into_iter().map(|[point, piece]| (point as usize, piece as usize)).collect())
    }

    /// From the pieces' weights and upper bounds, the place of the first best one and a bound on them all.
    pub fn merge<W: Weight>(answers: impl IntoIterator<Item = (W, W)>) -> Option<(usize, W)> {
        let mut tally = Tally::default();
        for (place, (weight, bound)) in answers.into_iter().enumerate() {
            tally.offer(number_of(weight), || place);
            tally.allow(number_of(bound));
        }
        tally.finish().and_then(|(place, bound)| Some((place, maxrs_core::weight_from(bound).ok()?)))
    }
}

impl std::fmt::Debug for Plan {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Plan").field("regions", &self.regions).finish_non_exhaustive()
    }
}
