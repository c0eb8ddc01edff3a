//! The best place for a new site, asked again and again while clients and sites change.

use std::marker::PhantomData;

use maxrs_core::{Error, Metric, Point, Points, Rect, Weight, exact_corners, weight_from};
use maxrs_solve::{LiveIndex, Request};

use crate::queries::max_brnn::MaxBrnn;
use crate::results::placement::Placement;
use crate::results::region::Region;

/// An index that says where in a box a new site wins the most weight, in L1 distance.
///
/// Building it costs about 25 sorts of the clients. A query then takes well under a millisecond,
/// and an update about 20 µs per affected client, amortised. [`MaxBrnn::index`] has the options.
///
/// Clients and sites have ids, which results list in place of indices. The first ids are the places
/// in the two slices, and no id is given out twice. An update that fails changes nothing.
///
/// ```
/// use maxrs::{LocationIndex, Rect};
///
/// let (clients, stores) = ([(1, 0, 10), (8, 0, 20), (9, 1, 25)], [[0, 0]]);
/// let mut index = LocationIndex::new(&clients, &stores)?;
/// let east = Rect::new([5, -5], [15, 5]);
/// assert_eq!(index.best_in(east)?.covered(), [1, 2]);
///
/// let rival = index.insert_site([9, 1])?;
/// assert_eq!(index.best_in(east)?.weight(), 20);
/// index.remove_site(rival)?;
/// assert_eq!(index.insert_client((7, 2, 5))?, 3);
/// assert_eq!(index.best_in(east)?.weight(), 50);
/// # Ok::<(), maxrs::Error>(())
/// ```
#[derive(Clone)]
pub struct LocationIndex<W> {
    index: LiveIndex,
    weights: PhantomData<W>,
}

impl MaxBrnn {
    /// Builds a [`LocationIndex`] with this metric, boundary and algorithm. Limits are ignored.
    ///
    /// # Errors
    ///
    /// As [`LocationIndex::new`], if the metric is not L1 or L∞, and if the query has a box, a
    /// globe or a rank.
    pub fn index<P: Point>(
        &self,
        clients: &[P],
        sites: &[impl Point],
    ) -> Result<LocationIndex<P::Weight>, Error> {
        let problem = self.problem(&self.options, Request::Index)?;
        Ok(LocationIndex {
            index: LiveIndex::of_sites(&problem, &Points(clients), &Points(sites))?,
            weights: PhantomData,
        })
    }
}

impl<W: Weight> LocationIndex<W> {
    /// Builds the index. A client goes to the new site if that is strictly nearer than every
    /// existing one.
    ///
    /// # Errors
    ///
    /// If there are no clients or no sites, if a coordinate or a weight is not valid, or if a
    /// weight is negative.
    pub fn new(clients: &[impl Point<Weight = W>], sites: &[impl Point]) -> Result<Self, Error> {
        MaxBrnn::new().metric(Metric::L1).index(clients, sites)
    }

    /// The best place in a closed box, which may be a line or a point.
    ///
    /// # Errors
    ///
    /// If the box is not valid, or if the best total does not fit the weight type.
    pub fn best_in(&self, within: impl Into<Rect>) -> Result<Placement<W, Region>, Error> {
        let best = self.index.best_in(Some(exact_corners(within.into())?))?;
        Ok(Placement::bounded(
            weight_from(best.weight)?,
            None,
            best.covered,
            Region {
                center: best.center,
                optimal_region: best.optimal_region,
            },
        ))
    }

    /// Adds a client, and returns its id.
    ///
    /// # Errors
    ///
    /// If a coordinate or the weight is not valid, or if the weight is negative.
    pub fn insert_client(&mut self, client: impl Point<Weight = W>) -> Result<usize, Error> {
        self.index.insert_client(&Points(&[client]))
    }

    /// Removes a client.
    ///
    /// # Errors
    ///
    /// If no client has this id.
    pub fn remove_client(&mut self, id: usize) -> Result<(), Error> {
        self.index.remove_client("client", id)
    }

    /// Adds a site, and returns its id. Its weight is ignored.
    ///
    /// # Errors
    ///
    /// If a coordinate is not valid.
    pub fn insert_site(&mut self, site: impl Point) -> Result<usize, Error> {
        self.index.insert_site(&Points(&[site]))
    }

    /// Removes a site.
    ///
    /// # Errors
    ///
    /// If no site has this id, or if it is the last one.
    pub fn remove_site(&mut self, id: usize) -> Result<(), Error> {
        self.index.remove_site(id)
    }

    /// How many clients there are.
    pub fn client_count(&self) -> usize {
        self.index.counts()[0]
    }

    /// How many sites there are.
    pub fn site_count(&self) -> usize {
        self.index.counts()[1]
    }
}

impl<W> std::fmt::Debug for LocationIndex<W> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [clients, sites] = self.index.counts();
        formatter
            .debug_struct("LocationIndex")
            .field("clients", &clients)
            .field("sites", &sites)
            .finish_non_exhaustive()
    }
}
