//! A search in pieces, for those who spread it over machines.

use std::sync::Arc;

use maxrs_core::{
    Error, Packed, Packing, Point, Points, Rect, Source, Weight, number_of, weight_from,
};
use maxrs_solve::{Problem, Request, Routing, merge_answers};

use crate::queries::interest::Interest;
use crate::queries::max_brnn::MaxBrnn;
use crate::queries::max_crs::MaxCrs;
use crate::queries::max_rs::MaxRs;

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
/// let mut answers = Vec::new();
/// for (points, &region) in pieces.iter().zip(plan.regions()) {
///     answers.push(query.clone().within(region).solve(points)?);
/// }
/// let weights = answers.iter().map(|answer| (answer.weight(), answer.upper_bound()));
/// let (best, _) = Plan::merge(weights).unwrap();
/// assert_eq!((answers.len(), answers[best].weight()), (8, query.solve(&points)?.weight()));
/// # Ok::<(), maxrs::Error>(())
/// ```
#[derive(Clone)]
pub struct Plan {
    routing: Arc<Routing>,
    regions: Vec<Rect>,
}

impl MaxRs {
    /// Cuts the allowed centres into at most `pieces` pieces that about equally many points reach.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), if `pieces` is zero, and when minimising.
    pub fn plan(&self, sample: &[impl Point], pieces: usize) -> Result<Plan, Error> {
        Plan::new(self.problem(Request::Plan)?, &Points(sample), None, pieces)
    }
}

impl MaxCrs {
    /// Cuts the allowed centres into at most `pieces` pieces that about equally many points reach.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), if `pieces` is zero, and for the approximation.
    pub fn plan(&self, sample: &[impl Point], pieces: usize) -> Result<Plan, Error> {
        Plan::new(self.problem(Request::Plan)?, &Points(sample), None, pieces)
    }
}

impl<I: Interest> MaxBrnn<2, I> {
    /// Cuts the allowed places into at most `pieces` pieces that about equally many of the clients
    /// reach. Each piece is solved with all the sites.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), and if `pieces` is zero.
    pub fn plan(
        &self,
        sample: &[impl Point],
        sites: &[impl Point],
        pieces: usize,
    ) -> Result<Plan, Error> {
        Plan::new(
            self.problem(&self.options, Request::Plan)?,
            &Points(sample),
            Some(packed(sites)?),
            pieces,
        )
    }
}

fn packed<P: Point>(sites: &[P]) -> Result<(Vec<Packed>, Packing), Error> {
    let packed = sites
        .iter()
        .enumerate()
        .map(|(index, site)| Packed::checked(index, &site.position()));
    Ok((
        packed
            .collect::<Result<_, _>>()
            .map_err(maxrs_core::invalid_site)?,
        Packing::of::<P::Coordinate, usize>(),
    ))
}

impl Plan {
    fn new(
        problem: Problem,
        sample: &dyn Source,
        sites: Option<(Vec<Packed>, Packing)>,
        pieces: usize,
    ) -> Result<Self, Error> {
        let routing = Routing::new(problem, sample, sites, pieces)?;
        Ok(Self {
            regions: routing.regions(),
            routing: Arc::new(routing),
        })
    }

    /// Each piece's centres. The boxes share only edges. There are fewer than were asked for where
    /// the shape is so large that a cut would copy many of the points.
    pub fn regions(&self) -> &[Rect] {
        &self.regions
    }

    /// The plan for the same query with the [regions](Self::regions) of another, in their order.
    ///
    /// On the globe, the same sample may give other regions on a machine that rounds its
    /// trigonometry otherwise. So plan once and send the regions. The receiver plans from any one
    /// point, and calls this.
    ///
    /// # Errors
    ///
    /// If these are not the regions of a plan for this query.
    pub fn with_regions(&self, regions: &[Rect]) -> Result<Self, Error> {
        let routing = self.routing.with_regions(regions)?;
        Ok(Self {
            regions: routing.regions(),
            routing: Arc::new(routing),
        })
    }

    /// Pairs of a point's index and a piece that needs it, by rising index.
    ///
    /// # Errors
    ///
    /// If the query does not take one of the points.
    pub fn route(&self, points: &[impl Point]) -> Result<Vec<(usize, usize)>, Error> {
        self.routing.route(&Points(points))
    }

    /// From the pieces' weights and upper bounds, the place of the first best one and a bound on
    /// them all.
    pub fn merge<W: Weight>(answers: impl IntoIterator<Item = (W, W)>) -> Option<(usize, W)> {
        let mut answers = answers
            .into_iter()
            .map(|(weight, bound)| [weight, bound].map(number_of));
        let (place, bound) = merge_answers(&mut answers)?;
        Some((place, weight_from(bound).ok()?))
    }
}

impl std::fmt::Debug for Plan {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Plan")
            .field("regions", &self.regions)
            .finish_non_exhaustive()
    }
}
