//! The recursion over ever finer grids.

use crate::cell_bounds::CellBounds;
use crate::cluster::{Cluster, clusters};
use crate::index::PointIndex;
use crate::layout::{Cells, GridSpec};
use crate::refinement::{ENGINE_COST, Level};
use crate::{Locator, Extent, Outside, Part, Shape, GridTuning};
use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Bounds, Found, Input, FixedPoint};

/// With more points to a cell, the next grid would be about as fine as the blur.
const MAX_BLURRED_PER_CELL: usize = 32;
const MAX_WAVE: usize = 128;

/// The best position with its centre in `region`, and a quick way to the points around it.
/// `unsearched` bounds what the caller has yet to search. The position does not depend on the threads.
pub fn search<T: FixedPoint, S: Shape<T>>(
    input: &Input<'_>,
    shape: &S,
    region: Bounds,
    tuning: GridTuning,
    unsearched: f64,
) -> (Found<T, S::Position>, Locator) {
    Descent { input, shape, tuning }.descend(Part::whole(input, region), None, Level::top(tuning), unsearched)
}

/// Parts of one grid whose points are not read yet, highest bound first.
struct Pending<'a, T> {
    index: &'a PointIndex,
    base: T,
    /// Each part's cells, and a bound on what its points add to the base.
    parts: Vec<(Cells, f64)>,
    /// The parts' points together, as a share of the grid's.
    share: f64,
}

impl<'a, T> Pending<'a, T> {
    fn new(bounds: &CellBounds, index: &'a PointIndex, base: T, clusters: &[Cluster]) -> Self {
        let members: usize =
            clusters.iter().map(|cluster| index.count_around(index.layout.reachable(cluster.cells))).sum();
        let parts = clusters.iter().map(|cluster| (cluster.cells, bounds.weight(cluster.units))).collect();
        Self { index, base, parts, share: members.max(1) as f64 / bounds.points as f64 }
    }
}

struct Descent<'a, S> {
    input: &'a Input<'a>,
    shape: &'a S,
    tuning: GridTuning,
}

impl<S> Descent<'_, S> {
    /// The better of `incumbent` and the best position in the part, and the part's index.
    fn descend<T: FixedPoint>(
        &self,
        mut part: Part<'_, T>,
        incumbent: Option<Found<T, S::Position>>,
        level: Level,
        unsearched: f64,
    ) -> (Found<T, S::Position>, Locator)
    where
        S: Shape<T>,
    {
        let (reach, blur) = (self.shape.extent().reach(&part.region), part.blur.unwrap_or_default());
        let reach = [0, 1].map(|axis| reach[axis] + blur[axis]);
        part.shrink(reach);
        let spec = GridSpec { region: part.region, reach, is_box: S::Extent::IS_BOX };
        let Some(layout) = level.layout(&spec, part.points.count(), self.tuning) else {
            return (self.solve(part, incumbent, unsearched), Locator::default());
        };
        let (mut bounds, index) = CellBounds::new(self.input, self.shape.extent(), &part, layout);
        let (base, highest) = (part.base, bounds.weight(bounds.highest()));
        drop(part);
        let with_this_grid = unsearched.max(self.input.weight_at_least(base, highest));
        self.input.control.report(None, with_this_grid);

        let mut credit = level.credit - 1.0;
        let best = match incumbent {
            Some(best) if highest * layout.filled_share() <= self.to_beat(best.total, base) => best,
            _ => {
                let probes = bounds.take_probes(self.tuning);
                let probes = Pending::new(&bounds, &index, base, &probes);
                let level = level.below(&layout, credit / 2.0 / probes.share, self.tuning);
                credit -= level.credit * probes.share;
                let (first, _) = self.descend(self.read(&probes, probes.parts[0].0), incumbent, level, with_this_grid);
                self.run_in_waves(&probes, 1, first, level, with_this_grid)
            }
        };

        let threshold = bounds.units_at_most(self.to_beat(best.total, base));
        let rest = Pending::new(&bounds, &index, base, &clusters(&bounds, &index, threshold, self.tuning.tile_points));
        drop(bounds);
        let best = if credit >= ENGINE_COST * rest.share {
            self.run_in_waves(&rest, 0, best, level.below(&layout, credit / rest.share, self.tuning), unsearched)
        } else if rest.parts.is_empty() || self.input.control.should_stop() {
            best
        } else {
            self.solve(self.read(&rest, layout.all_cells()), Some(best), unsearched)
        };
        (best, Locator::new(index))
    }

    /// Searches the parts from `first` on. Those of one wave all start from the same incumbent, so
    /// timing cannot pick among ties.
    fn run_in_waves<T: FixedPoint>(
        &self,
        pending: &Pending<'_, T>,
        first: usize,
        mut best: Found<T, S::Position>,
        level: Level,
        unsearched: f64,
    ) -> Found<T, S::Position>
    where
        S: Shape<T>,
    {
        let Self { input, .. } = self;
        let with_part = |number: usize| {
            pending
                .parts
                .get(number)
                .map_or(unsearched, |&(_, bound)| unsearched.max(input.weight_at_least(pending.base, bound)))
        };
        let (mut numbers, mut wave_size) = (first..pending.parts.len(), 2);
        loop {
            let to_beat = self.to_beat(best.total, pending.base);
            let wave: Vec<_> =
                numbers.by_ref().take(wave_size).filter(|&number| pending.parts[number].1 > to_beat).collect();
            let Some(&leader) = wave.first() else { return best };
            input.control.report(Some(input.scale.weight_at_most(best.total)), with_part(leader));
            let found = parallel::map(input.source.count() >= SHARE_FROM, wave, |number| {
                let others = with_part(if number == leader { leader + 1 } else { leader });
                let part = (!input.control.should_stop()).then(|| self.read(pending, pending.parts[number].0))?;
                Some(self.descend(part, Some(best.clone()), level, others).0)
            });
            best = found.into_iter().flatten().fold(best, Found::or_better);
            if input.control.has_stopped() {
                return best;
            }
            wave_size = (2 * wave_size).min(MAX_WAVE);
        }
    }

    fn read<T: FixedPoint>(&self, pending: &Pending<'_, T>, cells: Cells) -> Part<'static, T>
    where
        S: Shape<T>,
    {
        let (index, layout) = (pending.index, &pending.index.layout);
        let (region, columns) = (layout.region(cells), layout.reachable(cells));
        // A blurred part cannot set aside the points that all its centres cover.
        let interior = self.shape.extent().interior(&region);
        let suits_blur = 16 * self.tuning.leaf_points..=MAX_BLURRED_PER_CELL * columns.area();
        if interior.is_none()
            && suits_blur.contains(&index.count_around(columns))
            && let Some(blocks) = index.blurred(columns)
        {
            return Part::blurred(region, pending.base, blocks, layout.blur());
        }
        Part::read(self.input, region, pending.base, &index.points_in(columns), interior)
    }

    fn solve<T: FixedPoint>(
        &self,
        mut part: Part<'_, T>,
        incumbent: Option<Found<T, S::Position>>,
        unsearched: f64,
    ) -> Found<T, S::Position>
    where
        S: Shape<T>,
    {
        if part.blur.is_some() {
            let mut indices = Vec::new();
            part.points.for_each(|block| indices.extend_from_slice(&block.indices));
            part = Part::read(self.input, part.region, part.base, &indices, None);
        }
        let found = self.shape.solve(
            self.input,
            &part,
            Outside { best: incumbent.as_ref().map(|best| best.total), unsearched, ..Outside::NOTHING },
        );
        match incumbent {
            Some(best) => best.or_better(found),
            None => found,
        }
    }

    /// The weight that points must exceed, on top of `base`, to be worth a search.
    fn to_beat<T: FixedPoint>(&self, best: T, base: T) -> f64 {
        let Input { scale, control, .. } = self.input;
        let best = self.input.rival().map_or(best, |rival| best.max(rival));
        scale.weight_at_most(best - base) + control.allowance(scale.weight_at_most(best))
    }
}
