//! The regions of a general window, its best place, and what it captures.

use std::sync::Arc;

use maxrs_core::{
    Bounds, Capture, Domain, DoubleDouble, Found, Input, Norm, Number, expansion, resized, sort,
};
use maxrs_grid::{Extent, Locator};

use super::distance::NearObjects;
use super::frame::Gauge;
use super::regions::{DistanceRegion, DistanceRegions};
use super::window::GeneralWindow;
use crate::balls::list::BallList;
use crate::engine::{CERTIFIED_PLANE, PLANE};
use crate::geometry::cell::Cell;
use crate::geometry::certified::TOLERANCE;
use crate::geometry::position::ExactPosition;
use crate::globe::zones::allowed_near;
use crate::nearby::{Nearby, Weighed};
use crate::positioner::Positioner;
use crate::regions::region_set::RegionSet;
use crate::regions::weighted::WeightedRegions;
use crate::search::best_first::{Task, search};
use crate::search::search_space::SearchSpace;

/// A centre this near a corner, as a share of the window's reach, is there but for the slack.
const CORNER_SHARE: f64 = 4.0 * TOLERANCE;

impl GeneralWindow {
    /// The best placement.
    pub fn place(&self, input: &Input<'_>, extent: &Bounds<3>, domain: &Domain) -> Capture {
        let within = domain
            .corners()
            .map_or_else(|| self.anywhere(input).into(), Cell::from);
        let has_losses = input.statistics.lightest < 0.0;
        let positioner = Positioner {
            window: self,
            // The grid around a pole relies on a part's count being too low where it is wrong.
            cap_radius: (self.is_on_globe() && !has_losses).then(|| self.outer_radius()),
            is_uniform: false,
            search: &|input, points, task| {
                let (space, losses) = self.space(input, points);
                search(
                    input,
                    &space,
                    Task {
                        base: task.base + losses,
                        ..task
                    },
                )
            },
        };
        let (position, _, locator) = positioner.best(input, extent, &within);
        let mut capture = self.centered(input, &locator, position, &within);
        capture.center[0] = domain.normalised_x(capture.center[0]);
        capture
    }

    /// What it captures at a centre.
    pub fn capture_at(&self, input: &Input<'_>, center: [DoubleDouble; 3]) -> Capture {
        let position = ExactPosition::from([center[0], center[1]]);
        let nearby = Nearby::new(input, self, &Locator::default(), &position.flat_bounds());
        self.capture(input, &nearby, &position)
    }

    /// A box that holds a best centre, and some that capture nothing.
    fn anywhere(&self, input: &Input<'_>) -> Bounds {
        let extent = input.statistics.extent;
        let around = extent.grown(self.reach(&extent).map(|reach| 2.0 * reach));
        input
            .confinement
            .map_or(around, |it| around.union(it.area.hull()))
    }

    /// What it captures at an allowed float that is as good as a position and far from all edges.
    fn centered(
        &self,
        input: &Input<'_>,
        locator: &Locator,
        position: ExactPosition<2>,
        within: &Cell<2>,
    ) -> Capture {
        let within = if self.is_on_globe() {
            allowed_near(within, position.center)
        } else {
            *within
        };
        let here = position.flat_bounds();
        let near = Cell::from(here.grown(self.reach(&here))).clamped(&within);
        let nearby = Nearby::new(input, self, locator, &near.flat_bounds());
        // Weights in any scale tell the signs, also of points that are merged.
        let points = input.solve_in_128_bits(&mut |input| Found {
            total: i128::MAX / 4,
            position: nearby.weighed(input, |index, weight| input.total::<i128>(index, weight)),
        });
        let (space, _) = self.space(input, points);
        let (moved, _) =
            space.recentered(position.clone(), &near, input.confinement.map(|it| it.area));
        // An optimum on a corner is reported there, and not a slack away from it.
        let here = moved.flat_bounds();
        let around = here.grown(self.reach(&here).map(|reach| reach * CORNER_SHARE));
        let corner = input.confinement.and_then(|it| it.area.corner_in(&around));
        let corner = corner
            .filter(|&at| near.flat_bounds().contains(at))
            .map(|at| ExactPosition::from(at.map(DoubleDouble::from)));
        let weight_at = |position: &_| space.weight_of(&space.holding(position));
        let moved = corner
            .filter(|corner| weight_at(corner) >= weight_at(&moved))
            .unwrap_or(moved);
        if weight_at(&moved) >= weight_at(&position) {
            return self.capture(input, &nearby, &moved);
        }
        let is_allowed = input
            .confinement
            .is_none_or(|it| it.area.allows(position.rounded()));
        let center = resized(if is_allowed { &position } else { &moved }.rounded(), 0.0);
        Capture {
            center,
            ..self.capture(input, &nearby, &position)
        }
    }

    /// A region for each of these objects in each ring, in that order. With `signs`, an object that
    /// loses has the centres beyond the ring.
    fn regions(
        &self,
        input: &Input<'_>,
        points: &Weighed<2>,
        signs: bool,
    ) -> Box<dyn RegionSet<2>> {
        let spread = input.source.spread();
        let reach = |at: usize| {
            if spread.reach > 0.0 {
                input.source.reach(points.indices[at])
            } else {
                0.0
            }
        };
        let sums = (0..points.indices.len())
            .flat_map(|at| self.rings.iter().map(move |ring| (at, [ring.0, reach(at)])));
        let are_balls = spread.wholly.is_none() && input.statistics.lightest >= 0.0;
        // The certified balls have no quick way along the side of a square.
        if let Gauge::Flat(norm, [1.0, 1.0]) = self.gauge
            && are_balls
            && (input.confinement.is_none() || !norm.is_polytope())
        {
            let (centers, radii): (Vec<_>, _) =
                sums.map(|(at, sum)| (points.positions[at], sum)).unzip();
            let engine = if input.confinement.is_some() {
                CERTIFIED_PLANE
            } else {
                PLANE
            };
            return engine.balls(BallList::with_sums(norm, &centers, radii, self.boundary));
        }
        let region = |(at, [radius, reach]): (usize, [f64; 2])| DistanceRegion {
            object: at as u32,
            radius: radius + reach,
            is_beyond: signs && points.weights[at] < 0,
        };
        let objects = points
            .indices
            .iter()
            .copied()
            .zip(points.positions.iter().copied());
        Box::new(DistanceRegions {
            objects: Arc::new(NearObjects::new(input, self.gauge, objects)),
            regions: sums.map(region).collect(),
            boundary: self.boundary,
        })
    }

    /// At least the distance from any allowed centre to an object that is a point.
    fn farthest(&self, input: &Input<'_>, position: [f64; 2]) -> f64 {
        let is_round = matches!(self.gauge, Gauge::Curved(_) | Gauge::Flat(Norm::L2, _));
        let confinement = input
            .confinement
            .filter(|_| is_round && input.source.spread().wholly.is_none());
        confinement.map_or(f64::INFINITY, |it| it.area.farthest_from(position))
    }

    /// The regions with weights that are not negative, and the sum of the losses.
    fn space(&self, input: &Input<'_>, mut points: Weighed<2>) -> (WeightedRegions<2>, i128) {
        if input.statistics.lightest < 0.0 && input.source.spread().wholly.is_none() {
            merge_twins(input, &mut points);
        }
        let drops: Vec<_> = self.drops().collect();
        let share = |weight: i128, drop: f64| {
            if drop == 1.0 {
                weight
            } else {
                (weight as f64 * drop) as i128
            }
        };
        let signed = points
            .weights
            .iter()
            .flat_map(|&weight| drops.iter().map(move |&drop| share(weight, drop)));
        let losses = signed.clone().filter(|&weight| weight < 0).sum();
        let mut weights: Vec<_> = signed.map(i128::abs).collect();
        for (at, weights) in weights
            .chunks_mut(drops.len())
            .enumerate()
            .filter(|&(at, _)| points.weights[at] < 0)
        {
            let rings = self.rings.iter().zip(weights);
            let farthest =
                self.farthest(input, points.positions[at]) - input.source.reach(points.indices[at]);
            // No centre escapes such a loss but by the slack. If its circle is also the edge of the
            // allowed disc, the search would follow all of that to find out.
            rings
                .filter(|(ring, _)| farthest <= ring.0 * (1.0 + TOLERANCE / 2.0))
                .for_each(|(_, weight)| *weight = 0);
        }
        (
            WeightedRegions {
                regions: self.regions(input, &points, true),
                weights,
            },
            losses,
        )
    }

    fn capture(&self, input: &Input<'_>, nearby: &Nearby, position: &ExactPosition<2>) -> Capture {
        let count = self.rings.len() as u32;
        let mut held = Vec::from_iter(0..nearby.points.len() as u32 * count);
        self.regions(input, &nearby.weighed(input, |_, _| 0), false)
            .retain_holding(position, &mut held);
        // An object's smallest ring comes first, and gives its share.
        held.dedup_by_key(|region| *region / count);
        let numbers: Vec<_> = held.iter().map(|region| region / count).collect();
        let mut capture = nearby.capture(input, &numbers, resized(position.rounded(), 0.0), 0.0);
        if self.profile_shares().is_some() {
            let shared = |region: &u32| {
                nearby.points[(region / count) as usize].2 * self.rings[(region % count) as usize].1
            };
            capture.weight = Number::Float(expansion::sum(held.iter().map(shared)));
        }
        capture
    }
}

/// Gives the first of the points with one position and reach the weight of all. A gain and a loss
/// in one place would otherwise tie all along their circle.
fn merge_twins(input: &Input<'_>, points: &mut Weighed<2>) {
    let key = |at: usize| {
        let [x, y] = points.positions[at];
        [x, y, input.source.reach(points.indices[at])].map(|value| (value + 0.0).to_bits())
    };
    let mut order: Vec<_> = (0..points.indices.len()).map(|at| (key(at), at)).collect();
    sort::by(&mut order, Ord::cmp);
    for twins in order.chunk_by(|a, b| a.0 == b.0) {
        let taken = twins
            .iter()
            .map(|&(_, at)| std::mem::take(&mut points.weights[at]));
        points.weights[twins[0].1] = taken.sum();
    }
}
