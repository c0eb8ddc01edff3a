//! Shapes that only move, so that a position is a point and a cell is a box.

use maxrs_core::DoubleDouble;
use maxrs_core::parallel::{self, SHARE_FROM};

use crate::pairing::{FEW, discount_any, discount_opposed};
use crate::raster::{MIN_SHAPES, Raster, Units};
use crate::recenter::deepest_point;
use crate::{Cell, Incumbent, CellRelation, Node, SearchSpace, ExactPosition, View};

/// From this many stalls on, a cell is split along the axes that matter and not the longest.
const STALLS_BEFORE_AIMING: u32 = 3;

/// The geometry of numbered convex shapes.
pub trait RegionSet<const D: usize>: Sync {
    /// A test of each shape against a cell, whose middle is the probe.
    fn relation(&self, view: View<D>) -> impl Fn(u32) -> CellRelation;

    /// Whether a shape holds a position, as the result reports it.
    fn holds(&self, position: &ExactPosition<D>) -> impl Fn(u32) -> bool;

    /// How far a position lies outside a shape, roughly as a length, and the gradient of that.
    fn signed_distance(&self, shape: u32, position: [DoubleDouble; D]) -> (f64, [f64; D]);

    /// Half the cell's extent, in units that are alike on all axes.
    fn extent(&self, view: &View<D>) -> [f64; D] {
        view.half
    }

    /// A shape's radius, in the units of [`Self::extent`].
    fn radius(&self, shape: u32) -> f64;

    /// How much moving across the cell along each axis can matter to a shape that crosses it.
    fn variation(&self, _shape: u32, view: &View<D>) -> [f64; D] {
        self.extent(view)
    }

    /// For each shape, a half-space that holds its part of the cell, as an signed_distance at the middle
    /// and its change from there to each side;
    /// `None` if the cell is too large beside `sample` for that to tell much.
    fn tangents(&self, _view: View<D>, _sample: u32) -> Option<impl Fn(u32) -> (f64, [f64; D])> {
        None::<fn(u32) -> _>
    }

    /// Whether two shapes surely have no position in common.
    fn are_disjoint(&self, a: u32, b: u32) -> bool;

    /// Lowers the node's bound by what the regions knows. A node without stalls gets no position offered.
    fn bound(&self, _weights: &[i128], _node: &mut Node<Cell<D>>, _best: &mut Incumbent<'_, D>) {}

    /// Decides a tie that splitting would never resolve, as [`SearchSpace::tighten`] may. `is_last` says
    /// that the cell cannot be split. Unless it does, a node without stalls gets no position offered.
    fn settle(&self, _weights: &[i128], _node: &mut Node<Cell<D>>, _is_last: bool, _best: &mut Incumbent<'_, D>) {}

    /// A box outside which none of the shapes reaches, if one is known.
    fn hull(&self, _shapes: &[u32], _view: &View<D>) -> Option<Cell<D>> {
        None
    }
}

/// Numbered shapes of which a part can be copied.
pub trait Select {
    /// These shapes, numbered anew in this order.
    fn select(&self, shapes: &[u32]) -> Self;
}

impl<F: Select> Select for WeightedRegions<F> {
    fn select(&self, shapes: &[u32]) -> Self {
        Self {
            regions: self.regions.select(shapes),
            weights: shapes.iter().map(|&shape| self.weights[shape as usize]).collect(),
        }
    }
}

/// A [`RegionSet`] with weights.
#[derive(Debug)]
pub struct WeightedRegions<F> {
    /// The geometry.
    pub regions: F,
    /// Each shape's weight.
    pub weights: Vec<i128>,
}

impl<F> WeightedRegions<F> {
    /// Whether two shapes surely share no position of a cell. Beside the place where two touch, their
    /// half-spaces nearly cancel, so the sum of the two tells it for cells far wider than the gap.
    fn are_apart_in<const D: usize>(&self, view: View<D>, a: u32, b: u32) -> bool
    where
        F: RegionSet<D>,
    {
        self.regions.tangents(view, a).is_some_and(|tangent| {
            let ((first, first_slopes), (second, second_slopes)) = (tangent(a), tangent(b));
            let scale = (self.regions.radius(b) / self.regions.radius(a)).clamp(1e-3, 1e3);
            let swing: f64 = (0..D).map(|axis| (first_slopes[axis] + scale * second_slopes[axis]).abs()).sum();
            let size: f64 = (0..D).map(|axis| first_slopes[axis].abs() + scale * second_slopes[axis].abs()).sum();
            first + scale * second > swing + size * 1e-13
        })
    }

    /// Bounds the steps of the cell, and drops those at its ends that cannot win.
    fn rasterise<const D: usize>(&self, node: &mut Node<Cell<D>>, best: &Incumbent<'_, D>)
    where
        F: RegionSet<D>,
    {
        let view = node.cell.view();
        let Some(tangent) = self.regions.tangents(view, node.crossing[node.crossing.len() / 2]) else { return };
        let (units, mut raster) = (Units::for_node(node, &self.weights), Raster::new());
        for &shape in &node.crossing {
            let (signed_distance, slopes) = tangent(shape);
            raster.add(signed_distance, slopes, units.of(self.weights[shape as usize]));
        }
        let depths = raster.depths();
        node.bound = node.bound.min(units.bound(depths.iter().copied().fold(0, i32::max)));
        if best.may_lose_to(node.bound) {
            let dead = Raster::<D>::dead_ends(&depths, units.threshold(best.to_beat()));
            let end = |side: usize, sign: f64| {
                std::array::from_fn(|axis| {
                    view.middle[axis].plus(sign * view.half[axis] * (1.0 + 1e-9 - 2.0 * dead[axis][side]))
                })
            };
            node.cell = Cell { min: end(0, -1.0), max: end(1, 1.0) }.clamped(&node.cell);
            let half = node.cell.view().half;
            node.kept = (0..D).filter(|&axis| view.half[axis] > 0.0).map(|axis| half[axis] / view.half[axis]).product();
        }
    }

    fn urgency<const D: usize>(&self, node: &Node<Cell<D>>, view: &View<D>) -> [f64; D]
    where
        F: RegionSet<D>,
    {
        if node.stalls < STALLS_BEFORE_AIMING {
            return self.regions.extent(view);
        }
        let variations = node.crossing.iter().map(|&shape| self.regions.variation(shape, view));
        variations.fold([0.0; D], |most, variation| std::array::from_fn(|axis| most[axis].max(variation[axis])))
    }
}

impl<F: RegionSet<D>, const D: usize> SearchSpace<D> for WeightedRegions<F> {
    type Cell = Cell<D>;

    fn weights(&self) -> &[i128] {
        &self.weights
    }

    #[inline(always)]
    fn relation(&self, cell: &Cell<D>) -> (Option<ExactPosition<D>>, impl Fn(u32) -> CellRelation) {
        let view = cell.view();
        (Some(view.middle.into()), self.regions.relation(view))
    }

    fn tighten(&self, node: &mut Node<Cell<D>>, best: &mut Incumbent<'_, D>) {
        if node.stalls > 0
            && let Some(hull) = self.regions.hull(&node.crossing, &node.cell.view())
        {
            node.cell = hull.clamped(&node.cell);
        }
        self.regions.bound(&self.weights, node, best);
        let view = node.cell.view();
        let are_apart = |a, b| self.regions.are_disjoint(a, b) || self.are_apart_in(view, a, b);
        if best.may_lose_to(node.bound) {
            discount_opposed(node, &self.weights, |shape| self.regions.signed_distance(shape, view.middle), are_apart);
        }
        if !best.may_lose_to(node.bound) {
            return;
        }
        // A bound that is barely too high falls to a split as well, which costs less.
        if node.crossing.len() >= MIN_SHAPES
            && (node.stalls > 1 || node.bound - best.to_beat() > (node.bound - node.base) / 8)
        {
            self.rasterise(node, best);
        }
        let is_tied = || node.stalls >= STALLS_BEFORE_AIMING + node.crossing.len().ilog2() / 2;
        if best.may_lose_to(node.bound) && (node.crossing.len() <= FEW || is_tied()) {
            let is_stalled = node.stalls > 0;
            discount_any(node, &self.weights, best.to_beat(), |a, b| {
                if is_stalled { are_apart(a, b) } else { self.regions.are_disjoint(a, b) }
            });
        }
        if best.may_lose_to(node.bound) {
            self.regions.settle(&self.weights, node, node.cell.is_indivisible(), best);
        }
    }

    fn split(&self, node: &Node<Cell<D>>, parts: &mut Vec<Cell<D>>) {
        let view = node.cell.view();
        let _ = node.cell.split(&view, self.urgency(node, &view), parts) || node.cell.split(&view, [1.0; D], parts);
    }

    fn share(&self, cell: &Cell<D>, shape: u32) -> f64 {
        self.regions.extent(&cell.view()).into_iter().fold(0.0, f64::max) / self.regions.radius(shape)
    }

    fn holding(&self, position: &ExactPosition<D>) -> Vec<u32> {
        let count = self.weights.len();
        let held = parallel::map(count >= SHARE_FROM, (0..count).step_by(SHARE_FROM / 2).collect(), |first| {
            let holds = self.regions.holds(position);
            (first as u32..count.min(first + SHARE_FROM / 2) as u32).filter(|&shape| holds(shape)).collect::<Vec<_>>()
        });
        held.concat()
    }

    fn recenter(&self, shapes: &[u32], position: &ExactPosition<D>, within: &Cell<D>) -> ExactPosition<D> {
        let near =
            self.regions.hull(&shapes[..shapes.len().min(1)], &position.view()).map_or(*within, |hull| hull.clamped(within));
        deepest_point(shapes, position.center, &near, |shape, position| self.regions.signed_distance(shape, position)).into()
    }
}
