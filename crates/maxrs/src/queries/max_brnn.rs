//! The best place for a new site.

use maxrs_core::{
    Boundary, Coordinate, Error, Metric, Point, Source, Target, Weight, resized, weight_from,
};
use maxrs_solve::{Options, Problem, Quota, Request, Subject};

use crate::input::point_set::PointSet;
use crate::queries::interest::{AllOrNothing, Interest, Shares};
use crate::queries::methods::{results_at_least, several_places};
use crate::queries::options::{exact_places, pinned, shared_options};
use crate::results::cover::Cover;
use crate::results::placement::Placement;
use crate::results::region::{Region, placement};
use crate::results::score::Score;

/// Finds where a new site wins the most weight of clients from the existing sites.
///
/// A client goes to the new site if that is strictly nearer than every existing one. In the plane
/// every tie is decided exactly. The sites' own weights are ignored. [`MaxBrnn`] has the options.
/// It usually takes a few times as long as sorting the clients.
///
/// ```
/// let clients = [(1.0, 0.0, 20), (8.0, 0.0, 30), (9.0, 3.0, 25)];
/// let best = maxrs::max_brnn(&clients, &[[0.0, 0.0]])?;
/// assert_eq!((best.weight(), best.covered()), (75, &[0, 1, 2][..]));
/// assert!(best.shape().contains([1.0, 0.0]));
/// # Ok::<(), maxrs::Error>(())
/// ```
///
/// # Errors
///
/// If there are no clients or no sites, if a coordinate or a weight is not valid, if a weight is
/// negative, or if the best total does not fit the weight type.
pub fn max_brnn<P: Point<D>, const D: usize>(
    clients: &[P],
    sites: &[impl Point<D>],
) -> Result<Placement<P::Weight, Region<D>>, Error> {
    MaxBrnn::new().solve(clients, sites)
}

/// [`max_brnn`] with options. The boundary is open by default; closed, a tie goes to the new site.
///
/// ```
/// use maxrs::{MaxBrnn, Metric};
///
/// let (clients, sites) = ([(1, 0, 10), (9, 0, 20)], [[0, 0], [10, 0]]);
/// let query = MaxBrnn::new().metric(Metric::L1);
/// let regions = query.solve_regions(&clients, &sites, 5)?;
/// assert_eq!(regions.iter().map(|region| region.weight()).collect::<Vec<_>>(), [20, 10]);
/// assert_eq!(query.score(&clients, &sites, [5, 0])?.weight(), 0);
/// assert_eq!(query.interest([0.75, 0.25]).solve(&clients, &sites)?.weight(), 17.5);
/// # Ok::<(), maxrs::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a query does nothing until it is solved"]
pub struct MaxBrnn<const D: usize = 2, I = AllOrNothing> {
    pub(crate) metric: Metric,
    pub(crate) nearest: Option<usize>,
    pub(crate) interest: I,
    pub(crate) options: Options,
}

impl<const D: usize> MaxBrnn<D> {
    /// A query in which the new site must be each client's nearest, in Euclidean distance.
    pub fn new() -> Self {
        Self {
            metric: Metric::L2,
            nearest: None,
            interest: AllOrNothing,
            options: Options::new(D, Boundary::Open),
        }
    }

    several_places!(D, Region<D>, sites);

    fn cover<W: Weight>(
        &self,
        clients: &dyn Source,
        sites: &dyn Source,
        quota: Quota,
    ) -> Result<Cover<W, Region<D>>, Error> {
        let mut solution = self
            .problem(&self.options, Request::Together)?
            .solve_together(clients, Some(sites), quota)?;
        let mut regions = std::mem::take(&mut solution.regions).into_iter();
        Cover::new(solution, |capture| {
            Some(Region {
                center: resized(capture.center, 0.0),
                optimal_region: regions.next()?,
            })
        })
    }
}

impl<const D: usize> Default for MaxBrnn<D> {
    fn default() -> Self {
        Self::new()
    }
}

type Regions<I, W, const D: usize> = Vec<Placement<<I as Interest>::Total<W>, Region<D>>>;
/// A weight and a count for each place.
type Counted<W> = Vec<(W, usize)>;

impl<const D: usize, I: Interest> MaxBrnn<D, I> {
    /// Sets how distance is measured.
    pub fn metric(mut self, metric: Metric) -> Self {
        self.metric = metric;
        self
    }

    /// Lets the new site win a client if it is among the client's `count` nearest.
    pub fn nearest(mut self, count: usize) -> Self {
        self.nearest = Some(count);
        self
    }

    /// Gives the new site `shares[0]` of a client's weight if it is the nearest, `shares[1]` if it
    /// is the second, and so on, up to the rank set by [`nearest`](Self::nearest) if there is one.
    ///
    /// Shares lie from 0 to 1 and must not rise. The result's weight is then an `f64`.
    pub fn interest(self, shares: impl Into<Vec<f64>>) -> MaxBrnn<D, Shares> {
        MaxBrnn {
            metric: self.metric,
            nearest: self.nearest,
            interest: Shares(shares.into()),
            options: self.options,
        }
    }

    shared_options!(D);

    /// Finds the best region.
    ///
    /// # Errors
    ///
    /// As [`max_brnn`], if there are fewer sites than the rank asked for, and if an option is not
    /// valid or does not go with another.
    pub fn solve<P: Point<D>>(
        &self,
        clients: &[P],
        sites: &[impl Point<D>],
    ) -> Result<Placement<I::Total<P::Weight>, Region<D>>, Error> {
        self.solve_on(&PointSet::new(clients), &PointSet::new(sites))
    }

    /// [`solve`](Self::solve) on a [`PointSet`].
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve).
    pub fn solve_on<W: Weight>(
        &self,
        clients: &PointSet<'_, W, D>,
        sites: &PointSet<'_, impl Weight, D>,
    ) -> Result<Placement<I::Total<W>, Region<D>>, Error> {
        self.solve_regions_on(clients, sites, 1)?
            .pop()
            .ok_or(Error::NoPoints)
    }

    /// Finds up to `count` regions, best first: the heaviest sets of clients that some place wins
    /// and that no other such set contains. The second is therefore never the first less one
    /// client.
    ///
    /// With [shares](Self::interest), a set contains another if it has each of its clients at a
    /// rank at least as good.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), and if `count` is zero.
    pub fn solve_regions<P: Point<D>>(
        &self,
        clients: &[P],
        sites: &[impl Point<D>],
        count: usize,
    ) -> Result<Regions<I, P::Weight, D>, Error> {
        self.solve_regions_on(&PointSet::new(clients), &PointSet::new(sites), count)
    }

    /// [`solve_regions`](Self::solve_regions) on a [`PointSet`].
    ///
    /// # Errors
    ///
    /// As [`solve_regions`](Self::solve_regions).
    pub fn solve_regions_on<W: Weight>(
        &self,
        clients: &PointSet<'_, W, D>,
        sites: &PointSet<'_, impl Weight, D>,
        count: usize,
    ) -> Result<Regions<I, W, D>, Error> {
        self.solve_several(clients.source(), sites.source(), Request::Regions(count))
    }

    /// Places up to `count` new sites, one after the other. Each joins the existing ones, and keeps
    /// its clients from the later ones. It ends early when no weight is left to win.
    ///
    /// The clients' nearest sites are found once; each round is one more search.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), and if `count` is zero.
    pub fn solve_top<P: Point<D>>(
        &self,
        clients: &[P],
        sites: &[impl Point<D>],
        count: usize,
    ) -> Result<Regions<I, P::Weight, D>, Error> {
        self.solve_top_on(&PointSet::new(clients), &PointSet::new(sites), count)
    }

    /// [`solve_top`](Self::solve_top) on a [`PointSet`].
    ///
    /// # Errors
    ///
    /// As [`solve_top`](Self::solve_top).
    pub fn solve_top_on<W: Weight>(
        &self,
        clients: &PointSet<'_, W, D>,
        sites: &PointSet<'_, impl Weight, D>,
        count: usize,
    ) -> Result<Regions<I, W, D>, Error> {
        self.solve_several(clients.source(), sites.source(), Request::Top(count))
    }

    results_at_least!(D, I::Total<W>, Region<D>, sites);

    fn solve_several<W: Weight>(
        &self,
        clients: &dyn Source,
        sites: &dyn Source,
        request: Request,
    ) -> Result<Vec<Placement<W, Region<D>>>, Error> {
        let problem = self.problem(&self.options, request)?;
        let solutions = problem.solve_sites(clients, sites)?;
        solutions.into_iter().map(placement).collect()
    }

    /// What a new site at `position` would win. The box, the algorithm and the limits are ignored.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), and if the position is not valid.
    pub fn score<P: Point<D>>(
        &self,
        clients: &[P],
        sites: &[impl Point<D>],
        position: [impl Coordinate; D],
    ) -> Result<Score<I::Total<P::Weight>>, Error> {
        self.score_on(&PointSet::new(clients), &PointSet::new(sites), position)
    }

    /// [`score`](Self::score) on a [`PointSet`].
    ///
    /// # Errors
    ///
    /// As [`score`](Self::score).
    pub fn score_on<W: Weight>(
        &self,
        clients: &PointSet<'_, W, D>,
        sites: &PointSet<'_, impl Weight, D>,
        position: [impl Coordinate; D],
    ) -> Result<Score<I::Total<W>>, Error> {
        let problem = self.problem(&pinned(&self.options, position), Request::Best)?;
        let (solution, _) = problem
            .solve_sites(clients.source(), sites.source())?
            .pop()
            .ok_or(Error::NoPoints)?;
        Score::new(solution.capture)
    }

    /// What a new site would win at each of some places, in their order. The clients' nearest sites
    /// are found once. The limits on the centre and on the search are ignored.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), and if a place is not valid.
    pub fn score_each<W: Weight>(
        &self,
        clients: &PointSet<'_, W, D>,
        sites: &PointSet<'_, impl Weight, D>,
        places: &[impl Point<D>],
    ) -> Result<Regions<I, W, D>, Error> {
        let problem = self.problem(&self.options.unlimited(), Request::Best)?;
        let scores = problem.score_each_site(
            clients.source(),
            sites.source(),
            &exact_places(places),
            true,
        )?;
        scores
            .into_iter()
            .map(|(solution, _)| placement(solution))
            .collect()
    }

    /// The weight and the count of clients of [`score_each`](Self::score_each), without the memory
    /// for their lists.
    ///
    /// # Errors
    ///
    /// As [`score_each`](Self::score_each).
    pub fn weigh_each<W: Weight>(
        &self,
        clients: &PointSet<'_, W, D>,
        sites: &PointSet<'_, impl Weight, D>,
        places: &[impl Point<D>],
    ) -> Result<Counted<I::Total<W>>, Error> {
        let problem = self.problem(&self.options.unlimited(), Request::Best)?;
        let scores = problem.score_each_site(
            clients.source(),
            sites.source(),
            &exact_places(places),
            false,
        )?;
        scores
            .into_iter()
            .map(|((it, _), count)| Ok((weight_from(it.capture.weight)?, count)))
            .collect()
    }

    pub(crate) fn problem(&self, options: &Options, request: Request) -> Result<Problem, Error> {
        let site = Subject::Site {
            metric: self.metric,
            nearest: self.nearest,
            shares: self.interest.shares(),
        };
        Problem::new(site, options, request)
    }
}
