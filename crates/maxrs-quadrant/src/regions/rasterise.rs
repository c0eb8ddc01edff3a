//! Bounds and divides a node by drawing its regions.

use maxrs_core::parallel::{self, SHARE_FROM};

use crate::bounds::live_steps::{LiveBox, dead_ends};
use crate::bounds::raster::{MIN_HINTED, Raster};
use crate::bounds::units::Units;
use crate::geometry::cell::{Cell, View};
use crate::regions::region_set::RegionSet;
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;

/// Steers: from this many stalls on, a cell is split along the axes that matter and not the
/// longest. Finding those costs a pass over the crossing regions.
pub(super) const STALLS_BEFORE_AIMING: u32 = 3;

/// The half width of an untrimmed side, as a multiple of the old one.
///
/// The step from the middle to a new end is within 4u of the half width, and `4u < 1e-9`. Adding it
/// to the middle errs by u times the middle's residual. That is at most the distance to any
/// region's centre, so the error is within the 16u of a radius that each tangent has to spare.
const UNTRIMMED: f64 = 1.0 + 1e-9;

/// Steers: a large raster is drawn in shares of this many regions. Smaller ones would balance the
/// threads better, and cost more to hand out.
const DRAWN_TOGETHER: usize = 1024;

/// Steers: and in at most about this many, since each has a raster of its own.
const MAX_SHARES: usize = 16;

/// A region set and its weights.
pub(super) struct Rasteriser<'a, const D: usize> {
    pub(super) regions: &'a dyn RegionSet<D>,
    pub(super) weights: &'a [i128],
}

impl<const D: usize> Rasteriser<'_, D> {
    /// Bounds the steps of the cell, and divides it into parts around those that may win.
    pub(super) fn rasterise(&self, node: &mut Node<Cell<D>>, best: &Incumbent<'_, D>) {
        let view = node.cell.view();
        let count = node.crossing.len();
        let units = Units::for_node(node, self.weights);
        let threshold = units.threshold(best.to_beat());
        let share = best.input.source.count() >= SHARE_FROM;
        let Some(raster) = self.drawn(&node.crossing, &view, units, share) else {
            return;
        };
        let live = raster.steps_above(threshold);
        let whole = LiveBox::around(&live);
        node.bound = node.bound.min(units.bound(whole.depth.max(threshold)));
        if live.is_empty() {
            // With a negative threshold every step would be live, so the bound is now low enough.
            return;
        }
        let cell_of = |steps: &LiveBox<D>| {
            let dead = steps.ends.map(|ends| dead_ends(ends, raster.steps));
            let end = |side: usize, sign: f64| {
                std::array::from_fn(|axis| {
                    let share = UNTRIMMED - 2.0 * dead[axis][side];
                    view.middle[axis].plus(sign * view.half[axis] * share)
                })
            };
            Cell {
                min: end(0, -1.0),
                max: end(1, 1.0),
            }
            .clamped(&node.cell)
        };
        // At a tie, the axes to split are chosen with more care.
        if node.stalls < STALLS_BEFORE_AIMING {
            for part in whole.divided(&live, raster.steps, self.regions.extent(&view)) {
                node.parts.push((cell_of(&part), units.bound(part.depth)));
            }
        }
        // About as many regions cross a step as its share of the cell's side, and half of them hold
        // its middle.
        let likely = units.bound(whole.depth) - (units.total() / (2 * raster.steps as i128));
        if count >= MIN_HINTED && best.may_lose_to(likely) {
            let deepest = live.iter().find(|step| step.1 == whole.depth);
            node.hint = deepest.map(|&step| Box::new(cell_of(&LiveBox::around(&[step]))));
        }
        node.cell = cell_of(&whole);
        let half = node.cell.view().half;
        node.kept = (0..D)
            .filter(|&axis| view.half[axis] > 0.0)
            .map(|axis| half[axis] / view.half[axis])
            .product();
    }

    /// A raster of some regions, unless they have no quadrics in this cell.
    fn drawn(
        &self,
        regions: &[u32],
        view: &View<D>,
        units: Units,
        share: bool,
    ) -> Option<Raster<D>> {
        let blank = Raster::new(regions.len());
        let sample = regions[regions.len() / 2];
        let draw = |mut raster: Raster<D>, regions: &[u32]| {
            let is_drawn = raster.draw(regions, &|batch, quadrics, weights| {
                for (weight, &region) in weights.iter_mut().zip(batch) {
                    *weight = units.of(self.weights[region as usize]);
                }
                self.regions.quadrics(view, sample, batch, quadrics)
            });
            is_drawn.then_some(raster)
        };
        if !share || regions.len() < 2 * DRAWN_TOGETHER {
            return draw(blank, regions);
        }
        let shares = regions
            .chunks(DRAWN_TOGETHER.max(regions.len() / MAX_SHARES))
            .collect();
        let rasters = parallel::map(true, shares, |regions| draw(blank.clone(), regions));
        rasters.into_iter().try_fold(blank, |mut all, raster| {
            all.merge(&raster?);
            Some(all)
        })
    }
}
