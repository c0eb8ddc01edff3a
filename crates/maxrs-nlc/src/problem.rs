//! One query, from its circles to its regions.

use std::sync::Arc;

use maxrs_grid::Outside;
use maxrs_core::{Boundary, Bounds, Capture, Error, Found, Input, DoubleDouble};
use maxrs_quadrant::balls::Norm;
use maxrs_quadrant::{Cell, RegionSet, Select, WeightedRegions, SearchSpace, ExactPosition, Task, allowed_near, next_maximal_region};

use crate::circles::Owners;
use crate::optimal_region::{Balled, Intersection, OptimalRegion};
use crate::{box_sweep, max_first, max_overlap};

/// What a circle costs in one search, in the steps of [`Input::foresee`].
const ROUND_STEPS: f64 = 10.0;

/// How the deepest position is found.
#[derive(Clone, Debug)]
pub enum Method<const D: usize> {
    /// The fastest route.
    Auto,
    /// The quadrant search on all the circles.
    MaxFirst,
    /// Vantage points. It takes neither `within` nor the globe.
    MaxOverlap,
    /// It was found by other means.
    Known(ExactPosition<D>),
}

/// The existing sites, and the rules by which a new one competes with them.
#[derive(Clone, Debug)]
pub struct MaxBrnnProblem<const D: usize> {
    /// At least `rank` valid sites.
    pub sites: Arc<[[f64; D]]>,
    /// The new site must be among this many nearest.
    pub rank: usize,
    /// A share for each of those ranks, none above the one before. The input must then have float weights.
    pub shares: Option<Vec<f64>>,
    /// Whether a tie with an existing site wins.
    pub boundary: Boundary,
    /// Where the new site may go.
    pub within: Option<Cell<D>>,
    /// How to search.
    pub method: Method<D>,
    /// How many regions to find at most.
    pub regions: usize,
    /// Whether each region takes its clients away from the later ones.
    pub is_greedy: bool,
}

/// A region and what a site in it wins.
pub type Won<const D: usize> = (Capture<D>, Arc<dyn OptimalRegion<D>>);

/// The search for one region.
pub(crate) struct RegionSearch<'a, F, const D: usize> {
    pub(crate) input: &'a Input<'a>,
    pub(crate) shapes: &'a WeightedRegions<F>,
    /// For each region found before, which circles it is in.
    pub(crate) earlier: &'a [Vec<bool>],
    /// A box that holds a best position.
    pub(crate) cell: Cell<D>,
}

pub(crate) type Best<const D: usize> = Found<i128, ExactPosition<D>>;

impl<F: RegionSet<D> + Select, const D: usize> RegionSearch<'_, F, D> {
    /// The quadrant search on some of the circles.
    pub(crate) fn search_among(&self, circles: &[u32], cell: Cell<D>, outside: Outside<i128>) -> Best<D> {
        let earlier: Vec<_> =
            self.earlier.iter().map(|set| circles.iter().map(|&circle| set[circle as usize]).collect()).collect();
        next_maximal_region(self.input, &self.shapes.select(circles), &earlier, Task { cell, base: 0, outside })
    }
}

impl<const D: usize> MaxBrnnProblem<D> {
    /// The best regions in a norm, for clients in `extent`.
    pub fn in_norm<N: Norm<D> + 'static>(
        &self,
        input: &Input<'_>,
        extent: &Bounds<D>,
        norm: N,
    ) -> Result<Vec<Won<D>>, Error> {
        // Moving a site into the clients' box brings it no farther from any of them.
        let cell = self.within.map_or((*extent).into(), |within| Cell::from(*extent).clamped(&within));
        let anywhere = Bounds { min: [-1e151; D], max: [1e151; D] }.into();
        let find = |search: &RegionSearch<'_, _, D>| match &self.method {
            Method::Known(position) => {
                let total =
                    search.shapes.holding(position).iter().map(|&circle| search.shapes.weights[circle as usize]).sum();
                Found { total, position: position.clone() }
            }
            Method::MaxFirst => max_first::on_all(search),
            Method::MaxOverlap => max_overlap::search(search),
            Method::Auto if D > 2 => max_first::on_all(search),
            Method::Auto if self.within.is_none() && search.earlier.is_empty() && box_sweep::suits(norm) => {
                box_sweep::search(search, self.boundary)
            }
            Method::Auto => max_first::on_filtered(search),
        };
        Ok(self.regions(input, self.balls(input, norm)?, cell, find, |_| self.within.unwrap_or(anywhere)))
    }

    fn regions<F: Balled<D>>(
        &self,
        input: &Input<'_>,
        (regions, owners): (F, Owners),
        cell: Cell<D>,
        find: impl Fn(&RegionSearch<'_, F, D>) -> Best<D>,
        allowed: impl Fn([DoubleDouble; D]) -> Cell<D>,
    ) -> Vec<Won<D>> {
        let (mut shapes, mut earlier, mut regions) = (WeightedRegions { regions, weights: Vec::new() }, Vec::new(), Vec::new());
        // A chosen site is among the nearest of no client that is left, so their circles stay as they are.
        let mut is_taken = vec![false; if self.is_greedy { input.source.count() } else { 0 }];
        loop {
            let is_left = |circle: u32| is_taken.get(owners.client(circle) as usize) != Some(&true);
            let Found { total, position } = input.solve_gains(|input| {
                shapes.weights = owners.weights(input, &is_taken);
                let found = find(&RegionSearch { input, shapes: &shapes, earlier: &earlier, cell });
                Found { total: found.total, position: found }
            });
            if total == 0 && !regions.is_empty() {
                return regions;
            }
            let within = allowed(position.center);
            let (position, mut held) = centered(&shapes, position, &within);
            held.retain(|&circle| is_left(circle));
            let (weight, covered) = owners.winnings(input, &held);
            let clients = held.iter().map(|&circle| owners.client(circle)).collect();
            let optimal_region = Intersection {
                regions: shapes.regions.select(&held),
                clients,
                center: position.center,
                within: self.within.map(|_| within),
            };
            regions.push((Capture { weight, covered, center: position.rounded(), angle: 0.0 }, Arc::new(optimal_region) as _));
            if regions.len() == 2 {
                let circles = shapes.weights.len();
                input.foresee(
                    self.regions.min(circles) as f64 * circles as f64 * ROUND_STEPS,
                    "each of the results is a search of its own",
                );
            }
            if regions.len() >= self.regions || input.control.should_stop() {
                return regions;
            } else if self.is_greedy {
                held.iter().for_each(|&circle| is_taken[owners.client(circle) as usize] = true);
                continue;
            }
            let mut set = vec![false; shapes.weights.len()];
            held.iter().for_each(|&circle| set[circle as usize] = true);
            earlier.push(set);
        }
    }
}

impl MaxBrnnProblem<2> {
    /// From how far, in a norm, a new site wins anything of each client.
    pub fn radii_in_norm(&self, input: &Input<'_>, norm: impl Norm<2>) -> Result<Vec<f64>, Error> {
        self.balls(input, norm).map(|(balls, owners)| owners.radii(input.source.count(), |ball| balls.radius(ball)))
    }

    /// The same on the globe, in degrees.
    pub fn radii_on_globe(&self, input: &Input<'_>) -> Vec<f64> {
        let (caps, owners) = self.caps(input);
        owners.radii(input.source.count(), |cap| caps.radius(cap))
    }

    /// The best regions on the globe. `within` is the whole sphere if the contest has none.
    pub fn on_globe(&self, input: &Input<'_>, within: Cell<2>) -> Vec<Won<2>> {
        self.regions(input, self.caps(input), within, max_first::on_all, |position| allowed_near(&within, position))
    }
}

/// A float position well inside the position's circles if there is one, and the circles that hold it.
fn centered<F: RegionSet<D>, const D: usize>(shapes: &WeightedRegions<F>, position: ExactPosition<D>, within: &Cell<D>) -> (ExactPosition<D>, Vec<u32>) {
    let held = shapes.holding(&position);
    let needed: Vec<_> = held.iter().copied().filter(|&circle| shapes.weights[circle as usize] > 0).collect();
    let floats = shapes.float_centers(&needed, &position, within);
    let holds_all = |position: &ExactPosition<D>| needed.iter().copied().all(shapes.regions.holds(position));
    floats.into_iter().find(holds_all).map_or((position, held), |position| (position.clone(), shapes.holding(&position)))
}
