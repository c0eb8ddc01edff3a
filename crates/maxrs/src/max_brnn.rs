//! The best place for a new site.

use maxrs_core::{Points, Source};

use crate::contest::{Entry, Rules, in_plane, in_space};
use crate::dimensions::dispatch;
use crate::interest::{AllOrNothing, Interest, Shares};
use crate::options::{Options, shared_options};
use crate::{Boundary, Coordinate, Error, Metric, Placement, Point, Region, Score};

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
    pub(crate) options: Options<D>,
}

impl<const D: usize> MaxBrnn<D> {
    /// A query in which the new site must be each client's nearest, in Euclidean distance.
    pub fn new() -> Self {
        Self { metric: Metric::L2, nearest: None, interest: AllOrNothing, options: Options::new(Boundary::Open) }
    }
}

impl<const D: usize> Default for MaxBrnn<D> {
    fn default() -> Self {
        Self::new()
    }
}

type Regions<I, P, const D: usize> = Vec<Placement<<I as Interest>::Total<<P as Point<D>>::Weight>, Region<D>>>;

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
        MaxBrnn { metric: self.metric, nearest: self.nearest, interest: Shares(shares.into()), options: self.options }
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
        self.solve_regions(clients, sites, 1)?.pop().ok_or(Error::NoPoints)
    }

    /// Finds up to `count` regions, best first: the heaviest sets of clients that some place wins
    /// and that no other such set contains. The second is therefore never the first less one client.
    ///
    /// With [shares](Self::interest), a set contains another if it has each of its clients at a rank
    /// at least as good.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), and if `count` is zero.
    pub fn solve_regions<P: Point<D>>(
        &self,
        clients: &[P],
        sites: &[impl Point<D>],
        count: usize,
    ) -> Result<Regions<I, P, D>, Error> {
        Self::placements(&Rules { regions: count, ..self.rules() }, clients, sites)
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
    ) -> Result<Regions<I, P, D>, Error> {
        Self::placements(&Rules { regions: count, is_greedy: true, ..self.rules() }, clients, sites)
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
        let rules = Rules { options: self.options.pinned(position), ..self.rules() };
        entries(&rules, clients, sites)?.pop().ok_or(Error::NoPoints)?.0.score()
    }

    /// The rules for one region.
    pub(crate) fn rules(&self) -> Rules<D> {
        let (shares, options) = (self.interest.shares().map(<[f64]>::to_vec), self.options.clone());
        Rules { metric: self.metric, nearest: self.nearest, shares, regions: 1, is_greedy: false, options }
    }

    fn placements<P: Point<D>>(
        rules: &Rules<D>,
        clients: &[P],
        sites: &[impl Point<D>],
    ) -> Result<Regions<I, P, D>, Error> {
        let placement = |(answer, optimal_region): Entry<D>| {
            let region = Region { center: answer.capture.center, optimal_region };
            Placement::new(answer, region)
        };
        entries(rules, clients, sites)?.into_iter().map(placement).collect()
    }
}

fn entries<const D: usize>(
    rules: &Rules<D>,
    clients: &[impl Point<D>],
    sites: &[impl Point<D>],
) -> Result<Vec<Entry<D>>, Error> {
    let sites: Vec<_> = sites.iter().map(Point::position).collect();
    dispatch(rules, [&Points(clients) as &dyn Source, &Points(&sites)], in_plane, in_space)
}
