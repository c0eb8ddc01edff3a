//! The recursion over ever finer grids.

use maxrs_core::parallel::SHARE_FROM;
use maxrs_core::waves::Parts;
use maxrs_core::{Bounds, FixedPoint, Found, Input};

use crate::cell_bounds::{CellBounds, Cluster};
use crate::cluster::clusters;
use crate::extent::Extent;
use crate::histogram::index::PointIndex;
use crate::histogram::layout::Cells;
use crate::locator::Locator;
use crate::outside::Outside;
use crate::part::Part;
use crate::refinement::{ENGINE_COST, GRID_COST, GridTuning, Level, REFINEMENT, refinement_for};

/// A blurred part is quicker to read and bounds less tightly. With more points to a cell than this,
/// the next grid would be about as fine as the blur.
const MAX_BLURRED_PER_CELL: usize = 32;

/// A part with fewer leaves' worth of points soon reaches the engine, which needs the true points.
const MIN_BLURRED_LEAVES: usize = 16;

/// The share of a part's credit that its probes may use. More would find the incumbent sooner, and
/// leave less for the other cells.
const PROBE_CREDIT: f64 = 0.5;

/// An exact engine: from a part and its base weight to its best position `P`, in totals `T`.
pub type LeafSolver<'a, T, P> = dyn Fn(&Part<'_>, T, Outside<T>) -> Found<T, P> + Sync + 'a;

/// The best position with its centre in `region`, and a quick way to the points around it.
///
/// `unsearched` bounds what the caller has yet to search. The position does not depend on the
/// threads.
pub fn search<T: FixedPoint, P: Clone + Send + Sync>(
    input: &Input<'_>,
    window: &dyn Extent,
    engine: &LeafSolver<'_, T, P>,
    region: Bounds,
    tuning: GridTuning,
    unsearched: f64,
) -> (Found<T, P>, Locator) {
    let descent = Descent {
        input,
        window,
        engine,
        tuning,
    };
    descent.descend(
        (Part::whole(input, region), T::ZERO),
        None,
        Level::top(tuning, input.source.count()),
        unsearched,
    )
}

/// Parts of one grid whose points are not read yet, highest bound first.
struct Pending<'a> {
    index: &'a PointIndex,
    /// Each part's cells, and a bound on what its points add to the base.
    parts: Vec<(Cells, f64)>,
    /// The parts' points together, as a share of the grid's.
    share: f64,
}

impl<'a> Pending<'a> {
    fn new(bounds: &CellBounds, index: &'a PointIndex, clusters: &[Cluster]) -> Self {
        debug_assert!(clusters.is_sorted_by(|a, b| a.units >= b.units));
        let members: u64 = clusters
            .iter()
            .map(|cluster| index.count_around(index.layout.reachable(cluster.cells)) as u64)
            .sum();
        let parts = clusters
            .iter()
            .map(|cluster| (cluster.cells, bounds.unit.weight(cluster.units)))
            .collect();
        Self {
            index,
            parts,
            share: members.max(1) as f64 / bounds.points as f64,
        }
    }
}

/// What stays the same at every level.
struct Descent<'a, T, P> {
    input: &'a Input<'a>,
    window: &'a dyn Extent,
    engine: &'a LeafSolver<'a, T, P>,
    tuning: GridTuning,
}

impl<T: FixedPoint, P: Clone + Send + Sync> Descent<'_, T, P> {
    /// The better of `incumbent` and the best position in the part, and the part's index.
    fn descend(
        &self,
        (mut part, base): (Part<'_>, T),
        incumbent: Option<Found<T, P>>,
        level: Level,
        unsearched: f64,
    ) -> (Found<T, P>, Locator) {
        let Self {
            input,
            window,
            tuning,
            ..
        } = *self;
        let reach = window.reach(&part.region);
        let blur = part.blur.unwrap_or_default();
        let reach = [0, 1].map(|axis| reach[axis] + blur[axis]);
        // The one centre that would be kept for covering nothing might not be allowed.
        if input.confinement.is_none() || input.statistics.lightest >= 0.0 {
            part.shrink(reach);
        }
        let spec = part.spec(window, reach);
        let Some(layout) = level.layout(&spec, window, part.points.count(), tuning) else {
            return (
                self.solve((part, base), incumbent, unsearched),
                Locator::default(),
            );
        };
        let (mut bounds, index) = CellBounds::new(input, window, &part, layout);
        drop(part);
        let highest = bounds.unit.weight(bounds.highest());
        let with_this_grid = unsearched.max(input.weight_at_least(base, highest));
        input.control.report(None, with_this_grid);

        // Probes pay only if the best cell is likely to beat the incumbent.
        let mut credit = level.credit - GRID_COST;
        let likely = highest - highest.abs() * (1.0 - layout.filled_share());
        let mut best = match incumbent {
            Some(best) if likely <= self.to_beat(best.total, base) => best,
            _ => {
                let probes = bounds.take_probes(tuning);
                let mut probes = Pending::new(&bounds, &index, &probes);
                let level = level.below(
                    &layout,
                    credit * PROBE_CREDIT / probes.share,
                    REFINEMENT,
                    tuning,
                );
                credit -= level.credit * probes.share;
                let first = self.read(&index, probes.parts.remove(0).0, base);
                let (mut best, _) = self.descend(first, incumbent, level, with_this_grid);
                self.search_parts(&probes, base, &mut best, level, with_this_grid);
                best
            }
        };

        // Rounding down keeps every cell whose bound exceeds the weight to beat.
        let threshold = bounds.unit.at_most(self.to_beat(best.total, base));
        bounds.forbid_above(input, threshold);
        let refinement = refinement_for(bounds.share_above(threshold));
        let rest = Pending::new(
            &bounds,
            &index,
            &clusters(
                &bounds,
                &index,
                threshold,
                tuning.tile_points,
                refinement,
                level.max_entries(layout.steps),
            ),
        );
        drop(bounds);
        if credit >= ENGINE_COST * rest.share {
            let level = level.below(&layout, credit / rest.share, refinement, tuning);
            self.search_parts(&rest, base, &mut best, level, unsearched);
        } else if !rest.parts.is_empty() && !input.control.should_stop() {
            // The parts overlap so much that one run of the engine on everything is cheaper.
            best = self.solve(
                self.read(&index, layout.all_cells(), base),
                Some(best),
                unsearched,
            );
        }
        (best, Locator::new(index))
    }

    /// Improves `best` with those of the parts that may beat it.
    fn search_parts(
        &self,
        pending: &Pending<'_>,
        base: T,
        best: &mut Found<T, P>,
        level: Level,
        unsearched: f64,
    ) {
        let Self { input, .. } = *self;
        let unsearched_from = |number: usize| match pending.parts.get(number) {
            Some(&(_, bound)) => unsearched.max(input.weight_at_least(base, bound)),
            None => unsearched,
        };
        let search = |best: &Found<T, P>, number: usize, other: usize| {
            input.control.report(
                Some(input.scale.weight_at_most(best.total)),
                unsearched_from(number.min(other)),
            );
            let part = (!input.control.should_stop())
                .then(|| self.read(pending.index, pending.parts[number].0, base))?;
            Some(
                self.descend(part, Some(best.clone()), level, unsearched_from(other))
                    .0,
            )
        };
        let parts = Parts {
            numbers: 0..pending.parts.len(),
            share: input.source.count() >= SHARE_FROM,
            control: input.control,
        };
        parts.search(
            best,
            |best, number| pending.parts[number].1 > self.to_beat(best.total, base),
            search,
            |best, found| {
                if let Some(found) = found.filter(|found| found.total > best.total) {
                    *best = found;
                }
            },
        );
    }

    /// The part for some cells of a grid with this base, and the part's own base.
    fn read(&self, index: &PointIndex, cells: Cells, base: T) -> (Part<'static>, T) {
        let region = index.layout.region(cells);
        let columns = index.layout.reachable(cells);
        // A blurred part cannot set aside the points that all its centres cover.
        let interior = self.window.interior(&region);
        let suits_blur =
            MIN_BLURRED_LEAVES * self.tuning.leaf_points..=MAX_BLURRED_PER_CELL * columns.area();
        if interior.is_none()
            && suits_blur.contains(&index.count_around(columns))
            && let Some(blocks) = index.blurred(columns)
        {
            return (Part::blurred(region, blocks, index.layout.blur()), base);
        }
        let (part, covered) =
            Part::read::<T>(self.input, region, &index.points_in(columns), interior);
        (part, base + covered)
    }

    /// Runs the exact engine, on the true points if the part's are blurred.
    fn solve(
        &self,
        (mut part, base): (Part<'_>, T),
        incumbent: Option<Found<T, P>>,
        unsearched: f64,
    ) -> Found<T, P> {
        if part.blur.is_some() {
            let mut indices = Vec::new();
            part.points
                .for_each(|block| indices.extend_from_slice(&block.indices));
            (part, _) = Part::read::<T>(self.input, part.region, &indices, None);
        }
        let outside = Outside {
            best: incumbent.as_ref().map(|best| best.total),
            unsearched,
            ..Outside::NOTHING
        };
        let found = (self.engine)(&part, base, outside);
        match incumbent {
            Some(best) => best.or_better(found),
            None => found,
        }
    }

    /// The weight that points must exceed, on top of `base`, to be worth a search.
    fn to_beat(&self, best: T, base: T) -> f64 {
        let Input {
            scale,
            control,
            statistics,
            ..
        } = self.input;
        let best = self.input.rival().map_or(best, |rival| best.max(rival));
        let weight = scale.weight_at_most(best);
        // An engine that found no allowed centre gives a total below every true one.
        let least = if statistics.lightest < 0.0 {
            -1.5 * statistics.magnitude
        } else {
            0.0
        };
        let allowance = if weight < least {
            0.0
        } else {
            control.allowance(weight)
        };
        scale.weight_at_most(best - base) + allowance
    }
}
