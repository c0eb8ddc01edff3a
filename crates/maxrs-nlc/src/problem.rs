//! A query for a new site.

use maxrs_core::{Boundary, Domain, Dyadic, Input, Norm, Source};

/// How the deepest position is found.
#[derive(Clone, Debug)]
pub enum SiteMethod {
    /// The fastest route.
    Auto,
    /// The quadrant search on all the circles.
    MaxFirst,
    /// Vantage points. It takes neither a box nor the globe.
    MaxOverlap,
    /// This point of the plane, which was found by other means.
    Known([Dyadic; 2]),
}

/// The rules by which a new site competes with the existing ones. They fix each client's
/// nearest-location circles.
#[derive(Clone, Debug)]
pub struct NearestLocation {
    /// How distance is measured; on the globe, L2.
    pub norm: Norm,
    /// The new site must be among this many nearest.
    pub rank: usize,
    /// A share for each of those ranks, none above the one before.
    pub shares: Option<Vec<f64>>,
    /// Whether a tie with an existing site wins.
    pub boundary: Boundary,
}

/// How many regions to find, and how the later ones differ from the earlier.
#[derive(Clone, Copy, Debug)]
pub enum RegionCount {
    /// The heaviest sets of clients that no other set contains.
    Maximal(usize),
    /// Each region takes its clients away from the later ones. One below this weight is the last.
    Greedy(usize, f64),
}

/// Checked clients and sites, and the rules between them.
#[derive(Clone, Copy)]
pub struct MaxBrnnProblem<'a> {
    /// The clients, whose weights are not negative and whose coordinates are floats.
    pub clients: &'a Input<'a>,
    /// At least as many valid sites as the rank.
    pub sites: &'a dyn Source,
    /// How they compete.
    pub rules: &'a NearestLocation,
    /// Where the new site may go.
    pub domain: &'a Domain,
}
