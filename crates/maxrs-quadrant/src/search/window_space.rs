//! What placing a window asks of its search space, beyond the search for a sum.

use maxrs_core::{AllowedArea, Input, resized};

use crate::bounds::units::RasterGains;
use crate::geometry::cell::Cell;
use crate::geometry::position::ExactPosition;
use crate::geometry::relation::EdgePair;
use crate::search::node::Node;
use crate::search::search_space::SearchSpace;

/// If the deepest is not allowed, so many positions between it and the one found are tried.
const RETREATS: i32 = 12;
/// And so many of the allowed floats around the one found.
const NUDGES: usize = 8;

/// A search space that takes any score, and can move a position into the middle of its regions.
pub trait WindowSpace<const D: usize>: SearchSpace<D> + Sized + Send {
    /// A copy of some regions with other weights, numbered anew in this order.
    fn reweighed(&self, regions: &[u32], weights: Vec<i128>) -> Self;

    /// Draws a node's crossing regions on a raster. That may lower its bound, and shrink or divide
    /// its cell to the positions whose gains may be enough.
    fn rasterise(&self, node: &mut Node<Self::Cell>, gains: &RasterGains, input: &Input<'_>);

    /// Whether a position is only a centre, so that every region in the plane is convex.
    fn only_moves(&self) -> bool {
        false
    }

    /// How the edges of two regions that cross a cell lie to each other there.
    fn edge_pair(&self, _cell: &Self::Cell, _a: u32, _b: u32) -> EdgePair {
        EdgePair::Unknown
    }

    /// A position in `within` near `position` that lies as deep in all of `regions` as practical.
    fn deepest_inside(
        &self,
        regions: &[u32],
        position: &ExactPosition<D>,
        within: &Cell<D>,
    ) -> ExactPosition<D>;

    /// Whether each of some regions that has a weight is among some others. Both are ascending.
    fn keeps_all(&self, regions: &[u32], others: &[u32]) -> bool {
        let mut others = others.iter();
        let mut needed = regions
            .iter()
            .filter(|&&it| self.weights()[it as usize] > 0);
        needed.all(|region| others.any(|other| other == region))
    }

    /// A float position well inside the regions of positive weight that hold `position`, if there
    /// is one, and otherwise `position` itself; and the regions that hold it.
    ///
    /// The caller gets a float, so the regions must hold that float and the area must allow it.
    fn recentered(
        &self,
        position: ExactPosition<D>,
        within: &Cell<D>,
        area: Option<&AllowedArea>,
    ) -> (ExactPosition<D>, Vec<u32>) {
        let held = self.holding(&position);
        debug_assert!(held.is_sorted());
        let mut needed = held.clone();
        needed.retain(|&region| self.weights()[region as usize] > 0);
        let deepest = self.deepest_inside(&needed, &position, within);
        let rounded = |pose: &ExactPosition<D>, center: [f64; D]| {
            pose.with_position(within.clamp(center.map(Into::into)))
        };
        let [from, to] = [position.rounded(), deepest.rounded()];
        let mut tried = vec![rounded(&deepest, to), rounded(&position, from)];
        let mut last_resort = None;
        if let Some(area) = area {
            let retreats = (1..=RETREATS).map(|step| {
                std::array::from_fn(|axis| {
                    from[axis] + (to[axis] - from[axis]) * 0.5_f64.powi(step)
                })
            });
            let nudges = area
                .floats_near(resized(from, 0.0))
                .take(NUDGES)
                .map(|flat| resized(flat, from[D - 1]));
            let is_allowed = |pose: &ExactPosition<D>| area.allows(resized(pose.rounded(), 0.0));
            let nudges = Vec::from_iter(
                nudges
                    .map(|center| rounded(&position, center))
                    .filter(is_allowed),
            );
            last_resort = nudges.first().cloned();
            tried.splice(1.., retreats.map(|center| rounded(&position, center)));
            tried.retain(is_allowed);
            tried.extend(nudges);
        }
        for candidate in tried {
            let there = self.holding(&candidate);
            if self.keeps_all(&needed, &there) {
                return (candidate, there);
            }
        }
        (last_resort.unwrap_or(position), held)
    }
}
