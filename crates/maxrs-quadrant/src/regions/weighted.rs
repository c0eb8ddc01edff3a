//! A region set with weights, as a search space.

use maxrs_core::parallel::{self, SHARE_FROM};

use crate::bounds::pairing::{FEW, discount_any, discount_opposed};
use crate::bounds::raster::{MIN_REGIONS, Raster};
use crate::bounds::units::Units;
use crate::geometry::cell::{Cell, View};
use crate::geometry::position::ExactPosition;
use crate::geometry::relation::{CellTest, GROUP};
use crate::regions::recenter::deepest_point;
use crate::regions::region_set::{RegionSet, RegionTest};
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;
use crate::search::search_space::SearchSpace;

/// Steers: from this many stalls on, a cell is split along the axes that matter and not the
/// longest. Finding those costs a pass over the crossing regions.
const STALLS_BEFORE_AIMING: u32 = 3;

/// Steers: the raster is drawn if the bound must fall by more than the crossing weight over this.
/// A bound that is barely too high falls to a split as well, which costs less.
const RASTER_GAP_DIVISOR: i128 = 8;

/// The limits on the factor between two tangents that are added. Every positive factor is sound.
/// The ratio of the radii cancels best, and these keep it far from overflow.
const MIN_TANGENT_SCALE: f64 = 1e-3;
const MAX_TANGENT_SCALE: f64 = 1e3;

/// More than the error of the sum of two tangents, as a share of all their slopes' magnitudes.
///
/// A tangent's slopes may be off by 110u, and adding them rounds five times: `115u < 900u`. The
/// values at the middle round twice, which the tangents have room for.
const SLOPE_ROUNDING: f64 = 1e-13;

/// The half width of an untrimmed side, as a multiple of the old one.
///
/// The step from the middle to a new end is within 4u of the half width, and `4u < 1e-9`. Adding it
/// to the middle errs by u times the middle's residual. That is at most the distance to any
/// region's centre, so the error is within the 16u of a radius that each tangent has to spare.
const UNTRIMMED: f64 = 1.0 + 1e-9;

/// A [`RegionSet`] with weights.
pub struct WeightedRegions<const D: usize> {
    /// The geometry.
    pub regions: Box<dyn RegionSet<D>>,
    /// Each region's weight.
    pub weights: Vec<i128>,
}

impl<const D: usize> WeightedRegions<D> {
    /// A copy of these regions, numbered anew in this order.
    pub fn select(&self, regions: &[u32]) -> Self {
        Self {
            regions: self.regions.select(regions),
            weights: regions
                .iter()
                .map(|&region| self.weights[region as usize])
                .collect(),
        }
    }

    /// Whether two regions surely share no position of a cell.
    ///
    /// At a shared position both tangents are at most zero, and so is any positive combination.
    /// Beside the place where two regions touch, the slopes nearly cancel, so the combination is
    /// positive all over cells far wider than the gap.
    fn are_apart_in(&self, view: View<D>, a: u32, b: u32) -> bool {
        let mut tangents = [(0.0, [0.0; D]); 2];
        if !self.regions.tangents(&view, a, &[a, b], &mut tangents) {
            return false;
        }
        let [(first, first_slopes), (second, second_slopes)] = tangents;
        let ratio = self.regions.radius(b) / self.regions.radius(a);
        let scale = ratio.clamp(MIN_TANGENT_SCALE, MAX_TANGENT_SCALE);
        let swing: f64 = (0..D)
            .map(|axis| (first_slopes[axis] + scale * second_slopes[axis]).abs())
            .sum();
        let size: f64 = (0..D)
            .map(|axis| first_slopes[axis].abs() + scale * second_slopes[axis].abs())
            .sum();
        first + scale * second > swing + size * SLOPE_ROUNDING
    }

    /// Bounds the steps of the cell, and drops those at its ends that cannot win.
    fn rasterise(&self, node: &mut Node<Cell<D>>, best: &Incumbent<'_, D>) {
        let view = node.cell.view();
        let sample = node.crossing[node.crossing.len() / 2];
        let mut tangents = [(0.0, [0.0; D]); GROUP];
        let mut drawn = None;
        for group in node.crossing.chunks(GROUP) {
            if !self.regions.tangents(&view, sample, group, &mut tangents) {
                return;
            }
            let (units, raster) =
                drawn.get_or_insert_with(|| (Units::for_node(node, &self.weights), Raster::new()));
            for (&region, &(at_middle, slopes)) in group.iter().zip(&tangents) {
                raster.add(at_middle, slopes, units.of(self.weights[region as usize]));
            }
        }
        let Some((units, raster)) = drawn else { return };
        let depths = raster.depths();
        let deepest = depths.iter().copied().fold(0, i32::max);
        node.bound = node.bound.min(units.bound(deepest));
        if best.may_lose_to(node.bound) {
            let dead = Raster::<D>::dead_ends(&depths, units.threshold(best.to_beat()));
            let end = |side: usize, sign: f64| {
                std::array::from_fn(|axis| {
                    let share = UNTRIMMED - 2.0 * dead[axis][side];
                    view.middle[axis].plus(sign * view.half[axis] * share)
                })
            };
            node.cell = Cell {
                min: end(0, -1.0),
                max: end(1, 1.0),
            }
            .clamped(&node.cell);
            let half = node.cell.view().half;
            node.kept = (0..D)
                .filter(|&axis| view.half[axis] > 0.0)
                .map(|axis| half[axis] / view.half[axis])
                .product();
        }
    }

    /// How much a split along each axis promises.
    fn urgency(&self, node: &Node<Cell<D>>, view: &View<D>) -> [f64; D] {
        if node.stalls < STALLS_BEFORE_AIMING {
            return self.regions.extent(view);
        }
        let variations = node
            .crossing
            .iter()
            .map(|&region| self.regions.variation(region, view));
        variations.fold([0.0; D], |most, variation| {
            std::array::from_fn(|axis| most[axis].max(variation[axis]))
        })
    }
}

impl<const D: usize> SearchSpace<D> for WeightedRegions<D> {
    type Cell = Cell<D>;

    fn weights(&self) -> &[i128] {
        &self.weights
    }

    #[inline(always)]
    fn relation(&self, cell: &Cell<D>) -> (Option<ExactPosition<D>>, impl CellTest) {
        let view = cell.view();
        (Some(view.middle.into()), RegionTest(&*self.regions, view))
    }

    fn tighten(&self, node: &mut Node<Cell<D>>, best: &mut Incumbent<'_, D>) {
        // Outside the crossing regions a position has only the base, which every other has too.
        if node.stalls > 0
            && let Some(hull) = self.regions.hull(&node.crossing, &node.cell.view())
        {
            node.cell = hull.clamped(&node.cell);
        }
        self.regions.bound(&self.weights, node, best);
        let view = node.cell.view();
        let are_apart = |a, b| self.regions.are_disjoint(a, b) || self.are_apart_in(view, a, b);
        if best.may_lose_to(node.bound) {
            discount_opposed(
                node,
                &self.weights,
                |region| self.regions.signed_distance(region, view.middle),
                are_apart,
            );
        }
        if !best.may_lose_to(node.bound) {
            return;
        }
        let is_far_too_high =
            node.bound - best.to_beat() > (node.bound - node.base) / RASTER_GAP_DIVISOR;
        if node.crossing.len() >= MIN_REGIONS && (node.stalls > 1 || is_far_too_high) {
            self.rasterise(node, best);
        }
        // Pairing costs more among more regions, so they wait longer for it.
        let is_tied = || node.stalls >= STALLS_BEFORE_AIMING + node.crossing.len().ilog2() / 2;
        if best.may_lose_to(node.bound) && (node.crossing.len() <= FEW || is_tied()) {
            let is_stalled = node.stalls > 0;
            discount_any(node, &self.weights, best.to_beat(), |a, b| {
                if is_stalled {
                    are_apart(a, b)
                } else {
                    self.regions.are_disjoint(a, b)
                }
            });
        }
        if best.may_lose_to(node.bound) {
            self.regions
                .settle(&self.weights, node, node.cell.is_indivisible(), best);
        }
    }

    fn split(&self, node: &Node<Cell<D>>, parts: &mut Vec<Cell<D>>) {
        let view = node.cell.view();
        let _ = node.cell.split(&view, self.urgency(node, &view), parts)
            || node.cell.split(&view, [1.0; D], parts);
    }

    fn share(&self, cell: &Cell<D>, region: u32) -> f64 {
        self.regions
            .extent(&cell.view())
            .into_iter()
            .fold(0.0, f64::max)
            / self.regions.radius(region)
    }

    fn holding(&self, position: &ExactPosition<D>) -> Vec<u32> {
        let count = self.weights.len();
        let held = parallel::map(
            count >= SHARE_FROM,
            (0..count).step_by(SHARE_FROM / 2).collect(),
            |first| {
                let mut regions =
                    Vec::from_iter(first as u32..count.min(first + SHARE_FROM / 2) as u32);
                self.regions.retain_holding(position, &mut regions);
                regions
            },
        );
        held.concat()
    }

    fn deepest_inside(
        &self,
        regions: &[u32],
        position: &ExactPosition<D>,
        within: &Cell<D>,
    ) -> ExactPosition<D> {
        let near = self
            .regions
            .hull(&regions[..regions.len().min(1)], &position.view())
            .map_or(*within, |hull| hull.clamped(within));
        deepest_point(regions, position.center, &near, |region, position| {
            self.regions.signed_distance(region, position)
        })
        .into()
    }
}
