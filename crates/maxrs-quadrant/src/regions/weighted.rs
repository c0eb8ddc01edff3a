//! A region set with weights, as a search space.

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{AllowedPart, Bounds, Input, resized};

use crate::bounds::pairing::{FEW, discount_any, discount_opposed, patience};
use crate::bounds::pencil::bound_around_site;
use crate::bounds::raster::MIN_REGIONS;
use crate::bounds::units::RasterGains;
use crate::geometry::cell::{Cell, View};
use crate::geometry::position::ExactPosition;
use crate::geometry::relation::{CellTest, EdgePair};
use crate::regions::rasterise::{STALLS_BEFORE_AIMING, rasterise};
use crate::regions::recenter::deepest_point;
use crate::regions::region_set::{RegionSet, RegionTest};
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;
use crate::search::search_space::SearchSpace;
use crate::search::window_space::WindowSpace;

/// Steers: the hull of more regions than this seldom cuts a cell that is smaller than they are.
const HULL_REGIONS: usize = 128;

/// The limits on the factor between two tangents that are added. Every positive factor is sound.
/// The ratio of the radii cancels best, and these keep it far from overflow.
const MIN_TANGENT_SCALE: f64 = 1e-3;
const MAX_TANGENT_SCALE: f64 = 1e3;

/// More than the error of the sum of two tangents, as a share of all their slopes' magnitudes.
///
/// A tangent's slopes may be off by 110u, and adding them rounds five times: `115u < 900u`. The
/// values at the middle round twice, which the tangents have room for.
const SLOPE_ROUNDING: f64 = 1e-13;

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
        let weights = regions.iter().map(|&at| self.weights[at as usize]);
        self.reweighed(regions, weights.collect())
    }

    /// The weight of some regions.
    pub fn weight_of(&self, regions: &[u32]) -> i128 {
        regions
            .iter()
            .map(|&region| self.weights[region as usize])
            .sum()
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
        let is_large = || self.share(&node.cell, node.crossing[node.crossing.len() / 2]) > 1.0;
        if node.stalls > 0
            && !node.is_on_border
            && (node.crossing.len() <= HULL_REGIONS || is_large())
            && let Some(hull) = self.regions.hull(&node.crossing, &node.cell.view())
        {
            node.cell = hull.clamped(&node.cell);
        }
        if node.crossing.len() >= MIN_REGIONS {
            let gains = RasterGains::of_weights(node, &self.weights, best.to_beat());
            self.rasterise(node, &gains, best.input);
        }
        if best.may_lose_to(node.bound) {
            self.regions.bound(&self.weights, node, best);
            // This may close a node for a position that it offers, which must then be allowed.
            if !node.is_on_border {
                bound_around_site(&*self.regions, &self.weights, node, best);
            }
        }
        if !best.may_lose_to(node.bound) {
            return;
        }
        let view = node.cell.view();
        let are_apart = |a, b| self.regions.are_disjoint(a, b) || self.are_apart_in(view, a, b);
        discount_opposed(
            node,
            &self.weights,
            |region| self.regions.signed_distance(region, view.middle),
            are_apart,
        );
        // Pairing costs more among more regions, so they wait longer for it.
        let is_tied = || node.stalls >= STALLS_BEFORE_AIMING + node.crossing.len().ilog2() / 2;
        if best.may_lose_to(node.bound) && (node.crossing.len() <= FEW || is_tied()) {
            let is_stalled = node.stalls > 0;
            if node.crossing.len() > FEW {
                best.input
                    .spend_on_ties(self.regions.pair_steps() * patience(node.crossing.len()));
            }
            discount_any(node, &self.weights, best.to_beat(), |a, b| {
                if is_stalled {
                    are_apart(a, b)
                } else {
                    self.regions.are_disjoint(a, b)
                }
            });
        }
        if best.may_lose_to(node.bound) && !(node.is_on_border && best.may_lose_to(node.base)) {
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

    fn centers(&self, cell: &Cell<D>) -> Bounds {
        cell.flat_bounds()
    }

    fn at(&self, cell: &Cell<D>, center: [f64; 2]) -> Cell<D> {
        cell.with_shadow(
            Bounds {
                min: center,
                max: center,
            }
            .into(),
        )
        .clamped(cell)
    }

    /// A region whose tangent is positive at every corner of the allowed part misses all of it.
    /// That ends the search along an edge of the area that runs just beside one of a region.
    fn shrink(&self, node: &mut Node<Cell<D>>, part: &AllowedPart) {
        let view = node.cell.view();
        if node.stalls > 0
            && node.crossing.len() <= HULL_REGIONS
            && view.half[..2].iter().all(|&half| half > part.blur)
        {
            let corners = part
                .corners
                .iter()
                .map(|&corner| view.offset(&resized(corner, 0.0)));
            let corners: Vec<_> = corners
                .map(|offset| [0, 1].map(|axis| offset[axis] / view.half[axis]))
                .collect();
            node.crossing.retain(|&region| {
                let mut tangent = [(0.0, [0.0; D]); 1];
                let is_known = self
                    .regions
                    .tangents(&view, region, &[region], &mut tangent);
                let [(at_middle, slopes)] = tangent;
                let doubt: f64 = (0..2)
                    .map(|axis| slopes[axis].abs() * (part.blur / view.half[axis] + SLOPE_ROUNDING))
                    .sum();
                // The part has every height, or angle, of the cell.
                let doubt = doubt
                    + slopes[2..]
                        .iter()
                        .map(|slope| slope.abs() * (1.0 + SLOPE_ROUNDING))
                        .sum::<f64>();
                !is_known
                    || corners
                        .iter()
                        .any(|at| at_middle + slopes[0] * at[0] + slopes[1] * at[1] <= doubt)
            });
        }
        let corners = part.corners.iter().map(|&at| Bounds { min: at, max: at });
        let Bounds { min, max } = corners.fold(Bounds::EMPTY, Bounds::union);
        let hull = Bounds {
            min: min.map(|at| at - part.blur),
            max: max.map(|at| at + part.blur),
        };
        node.cell = node.cell.with_shadow(hull.into()).clamped(&node.cell);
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
}

impl<const D: usize> WindowSpace<D> for WeightedRegions<D> {
    fn reweighed(&self, regions: &[u32], weights: Vec<i128>) -> Self {
        let regions = self.regions.select(regions);
        Self { regions, weights }
    }

    fn rasterise(&self, node: &mut Node<Cell<D>>, gains: &RasterGains, input: &Input<'_>) {
        rasterise(&*self.regions, node, gains, input);
    }

    fn only_moves(&self) -> bool {
        D == 2
    }

    fn edge_pair(&self, cell: &Cell<D>, a: u32, b: u32) -> EdgePair {
        self.regions.edge_pair(cell, a, b)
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
