//! One query, from its circles to its regions.

use std::sync::Arc;

use maxrs_core::grid::Outside;
use maxrs_core::{Boundary, Bounds, Capture, Error, Found, Input, Real};
use maxrs_quadrant::balls::Norm;
use maxrs_quadrant::{Cell, Field, Select, Shapes, Space, Spot, Task, allowed_near, search_others};

use crate::circles::Owners;
use crate::territory::{Balled, Intersection, Territory};
use crate::{box_sweep, max_first, max_overlap};

/// What a circle costs in one search, in the steps of [`Input::foresee`].
const ROUND_STEPS: f64 = 10.0;

/// How the deepest spot is found.
#[derive(Clone, Debug)]
pub enum Method<const D: usize> {
    /// The fastest route.
    Auto,
    /// The quadrant search on all the circles.
    MaxFirst,
    /// Vantage points. It takes neither `within` nor the globe.
    MaxOverlap,
    /// It was found by other means.
    Known(Spot<D>),
}

/// The existing sites, and the rules by which a new one competes with them.
#[derive(Clone, Debug)]
pub struct Contest<const D: usize> {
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
pub type Won<const D: usize> = (Capture<D>, Arc<dyn Territory<D>>);

/// The search for one region.
pub(crate) struct Round<'a, F, const D: usize> {
    pub(crate) input: &'a Input<'a>,
    pub(crate) shapes: &'a Shapes<F>,
    /// For each region found before, which circles it is in.
    pub(crate) earlier: &'a [Vec<bool>],
    /// A box that holds a best position.
    pub(crate) cell: Cell<D>,
}

pub(crate) type Best<const D: usize> = Found<i128, Spot<D>>;

impl<F: Field<D> + Select, const D: usize> Round<'_, F, D> {
    /// The quadrant search on some of the circles.
    pub(crate) fn search_among(&self, circles: &[u32], cell: Cell<D>, outside: Outside<i128>) -> Best<D> {
        let earlier: Vec<_> =
            self.earlier.iter().map(|set| circles.iter().map(|&circle| set[circle as usize]).collect()).collect();
        search_others(self.input, &self.shapes.select(circles), &earlier, Task { cell, base: 0, outside })
    }
}

impl<const D: usize> Contest<D> {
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
        let find = |round: &Round<'_, _, D>| match &self.method {
            Method::Known(spot) => {
                let total =
                    round.shapes.holding(spot).iter().map(|&circle| round.shapes.weights[circle as usize]).sum();
                Found { total, spot: spot.clone() }
            }
            Method::MaxFirst => max_first::on_all(round),
            Method::MaxOverlap => max_overlap::search(round),
            Method::Auto if D > 2 => max_first::on_all(round),
            Method::Auto if self.within.is_none() && round.earlier.is_empty() && box_sweep::suits(norm) => {
                box_sweep::search(round, self.boundary)
            }
            Method::Auto => max_first::on_sieved(round),
        };
        Ok(self.regions(input, self.balls(input, norm)?, cell, find, |_| self.within.unwrap_or(anywhere)))
    }

    fn regions<F: Balled<D>>(
        &self,
        input: &Input<'_>,
        (field, owners): (F, Owners),
        cell: Cell<D>,
        find: impl Fn(&Round<'_, F, D>) -> Best<D>,
        allowed: impl Fn([Real; D]) -> Cell<D>,
    ) -> Vec<Won<D>> {
        let (mut shapes, mut earlier, mut regions) = (Shapes { field, weights: Vec::new() }, Vec::new(), Vec::new());
        // A chosen site is among the nearest of no client that is left, so their circles stay as they are.
        let mut is_taken = vec![false; if self.is_greedy { input.source.count() } else { 0 }];
        loop {
            let is_left = |circle: u32| is_taken.get(owners.client(circle) as usize) != Some(&true);
            let Found { total, spot } = input.solve_gains(|input| {
                shapes.weights = owners.weights(input, &is_taken);
                let found = find(&Round { input, shapes: &shapes, earlier: &earlier, cell });
                Found { total: found.total, spot: found }
            });
            if total == 0 && !regions.is_empty() {
                return regions;
            }
            let within = allowed(spot.position);
            let (spot, mut held) = centered(&shapes, spot, &within);
            held.retain(|&circle| is_left(circle));
            let (weight, covered) = owners.winnings(input, &held);
            let clients = held.iter().map(|&circle| owners.client(circle)).collect();
            let territory = Intersection {
                field: shapes.field.select(&held),
                clients,
                center: spot.position,
                within: self.within.map(|_| within),
            };
            regions.push((Capture { weight, covered, center: spot.rounded(), angle: 0.0 }, Arc::new(territory) as _));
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

impl Contest<2> {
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

/// A float position well inside the spot's circles if there is one, and the circles that hold it.
fn centered<F: Field<D>, const D: usize>(shapes: &Shapes<F>, spot: Spot<D>, within: &Cell<D>) -> (Spot<D>, Vec<u32>) {
    let held = shapes.holding(&spot);
    let needed: Vec<_> = held.iter().copied().filter(|&circle| shapes.weights[circle as usize] > 0).collect();
    let floats = shapes.float_centers(&needed, &spot, within);
    let holds_all = |spot: &Spot<D>| needed.iter().copied().all(shapes.field.holds(spot));
    floats.into_iter().find(holds_all).map_or((spot, held), |spot| (spot.clone(), shapes.holding(&spot)))
}
