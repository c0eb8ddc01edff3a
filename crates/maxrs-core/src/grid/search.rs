//! The recursion over ever finer grids.
//!
//! Ties can keep every cell alive at any resolution. Each part therefore has a credit of visits to
//! its points, which it shares among its own parts. That keeps the worst case at a constant
//! multiple of running the exact engine alone.

use super::cell_bounds::CellBounds;
use super::cluster::{Cluster, clusters};
use super::index::Index;
use super::layout::{Cells, Layout};
use super::locator::Locator;
use super::part::Part;
use crate::parallel::{self, SHARE_FROM};
use crate::{Bounds, Found, Input, Total};

const MAX_DEPTH: u32 = 12;
/// How often a part and those below it may visit each of its points, on average.
const MAX_CREDIT: f64 = 12.0;
/// What the exact engine costs, in visits. With less credit, a part is not refined.
const ENGINE_COST: f64 = 3.0;
/// Four megabytes, which the last-level cache holds.
const MAX_ENTRIES: usize = 1 << 20;
/// How much finer than its parent's a grid must be to be worth building.
const REFINEMENT: f64 = 1.5;
/// A grid this much finer than its parent's gets one entry per point, and others get more.
const AMPLE_REFINEMENT: f64 = 4.0;
const ENTRIES_PER_POINT: usize = 3;
/// Beyond this a grid costs more than the exact engine.
const MAX_ENTRIES_PER_POINT: usize = 24;
/// With more points to a cell, the next grid would be about as fine as the blur.
const MAX_BLURRED_PER_CELL: usize = 32;
const MAX_WAVE: usize = 128;

/// What the grid needs to know about the thing being placed.
pub trait Shape: Sync {
    /// An exact position.
    type Spot: Copy + Send + Sync;

    /// Half the shape's extent on each axis, rounded up.
    fn reach(&self) -> [f64; 2];

    /// A box of points that every centre in `region` covers.
    fn always_covered(&self, region: &Bounds) -> Option<Bounds>;

    /// The best position in a part, exactly.
    fn solve<T: Total>(&self, input: &Input<'_>, part: &Part<'_, T>) -> Found<T, Self::Spot>;
}

/// Sizes that change the speed and never the weight found. Tests shrink them to reach deep levels.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// A part with at most this many points goes to the exact engine.
    pub leaf_points: usize,
    /// A part with more points is cut up, to fit the cache and to occupy the threads.
    pub tile_points: usize,
    /// The fewest entries in a grid.
    pub min_entries: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { leaf_points: 128, tile_points: 65_536, min_entries: 256 }
    }
}

/// The best position with its centre in `region`, and a quick way to the points around it.
/// The position does not depend on the threads.
pub fn search<T: Total, S: Shape>(
    input: &Input<'_>,
    shape: &S,
    region: Bounds,
    tuning: Tuning,
) -> Found<T, (S::Spot, Locator)> {
    let search = Search { input, shape, tuning };
    let (Found { total, spot }, locator) = search.descend(
        Part::whole(input, region),
        None,
        Level { depth: 0, credit: MAX_CREDIT, steps: 0.0 },
    );
    Found { total, spot: (spot, locator) }
}

/// What the way down to a part has used up.
#[derive(Clone, Copy)]
struct Level {
    depth: u32,
    /// The visits left for each point.
    credit: f64,
    /// The parent grid's cells to the shape's width.
    steps: f64,
}

/// Parts of one grid whose points are not read yet, highest bound first.
struct Pending<'a, T> {
    index: &'a Index,
    base: T,
    /// Each part's cells, and a bound on what its points add to the base.
    parts: Vec<(Cells, f64)>,
}

struct Search<'a, S> {
    input: &'a Input<'a>,
    shape: &'a S,
    tuning: Tuning,
}

impl<S: Shape> Search<'_, S> {
    /// The better of `incumbent` and the best position in the part, and the part's index.
    fn descend<T: Total>(
        &self,
        mut part: Part<'_, T>,
        incumbent: Option<Found<T, S::Spot>>,
        level: Level,
    ) -> (Found<T, S::Spot>, Locator) {
        let reach =
            [0, 1].map(|axis| self.shape.reach()[axis] + part.blur.unwrap_or_default()[axis]);
        part.shrink(reach);
        let Some(layout) = self.layout(&part, reach, level) else {
            return (better(incumbent, self.solve(part)), Locator::default());
        };
        let below = |credit: f64| Level {
            depth: level.depth + 1,
            steps: layout.steps,
            credit: credit.min(MAX_CREDIT),
        };
        let mut credit = level.credit - 1.0;
        let (mut bounds, index) = CellBounds::new(self.input, &part, layout);
        let (base, points) = (part.base, part.points.count());
        drop(part);
        let pending = |bounds: &CellBounds, clusters: Vec<Cluster>| {
            let parts = clusters
                .iter()
                .map(|cluster| (cluster.cells, bounds.weight(cluster.units)))
                .collect();
            let members: usize = clusters
                .iter()
                .map(|cluster| index.count_around(layout.reachable(cluster.cells)))
                .sum();
            (Pending { index: &index, base, parts }, members.max(1) as f64 / points as f64)
        };
        let best = match incumbent {
            Some(best)
                if bounds.weight(bounds.highest()) * filled_share(&layout)
                    <= self.to_beat(&best, base) =>
            {
                best
            }
            _ => {
                let probes = bounds.take_probes();
                let (probes, share) = pending(&bounds, probes);
                let level = below(credit / 2.0 / share);
                credit -= level.credit * share;
                let (first, _) =
                    self.descend(self.read(&probes, probes.parts[0].0), incumbent, level);
                self.run_in_waves(&probes, 1, first, level)
            }
        };
        let threshold = bounds.units_at_most(self.to_beat(&best, base));
        let (rest, share) =
            pending(&bounds, clusters(&bounds, &index, threshold, self.tuning.tile_points));
        drop(bounds);
        let best = if credit < ENGINE_COST * share {
            better(Some(best), self.solve(self.read(&rest, layout.all_cells())))
        } else {
            self.run_in_waves(&rest, 0, best, below(credit / share))
        };
        (best, Locator::new(index))
    }

    /// Searches the parts from `first` on. Those of one wave all start from the same incumbent, so
    /// timing cannot pick among ties.
    fn run_in_waves<T: Total>(
        &self,
        pending: &Pending<'_, T>,
        first: usize,
        mut best: Found<T, S::Spot>,
        level: Level,
    ) -> Found<T, S::Spot> {
        let share = self.input.source.count() >= SHARE_FROM;
        let (mut numbers, mut wave_size) = (first..pending.parts.len(), 2);
        loop {
            let to_beat = self.to_beat(&best, pending.base);
            let wave: Vec<_> = numbers
                .by_ref()
                .take(wave_size)
                .filter(|&number| pending.parts[number].1 > to_beat)
                .collect();
            if wave.is_empty() {
                return best;
            }
            let found = parallel::map(share, wave, |number| {
                self.descend(self.read(pending, pending.parts[number].0), Some(best), level).0
            });
            best = found.into_iter().fold(best, |best, found| better(Some(best), found));
            wave_size = (2 * wave_size).min(MAX_WAVE);
        }
    }

    /// A grid that promises to discard more than its parent did, at less than the engine's cost.
    fn layout<T>(&self, part: &Part<'_, T>, reach: [f64; 2], level: Level) -> Option<Layout> {
        let points = part.points.count();
        if points <= self.tuning.leaf_points
            || level.depth == MAX_DEPTH
            || level.credit < ENGINE_COST + 1.0
        {
            return None;
        }
        let entries = |per_point: usize| {
            points.saturating_mul(per_point).clamp(self.tuning.min_entries, MAX_ENTRIES)
        };
        // A second histogram, and with it a second thread, is affordable only for the lean grid.
        let lean = Layout::fitting(&part.region, reach, entries(1));
        let natural = if lean.steps >= level.steps * AMPLE_REFINEMENT {
            lean
        } else {
            Layout::fitting(&part.region, reach, entries(ENTRIES_PER_POINT))
        };
        let needed = level.steps * REFINEMENT;
        let layout = if natural.steps >= needed {
            natural
        } else {
            Layout::new(&part.region, reach, if needed > 1.0 { needed.ceil() } else { needed })
        };
        (layout.entries() <= entries(MAX_ENTRIES_PER_POINT) && layout.all_cells().area() > 1)
            .then_some(layout)
    }

    fn read<T: Total>(&self, pending: &Pending<'_, T>, cells: Cells) -> Part<'static, T> {
        let (index, layout) = (pending.index, &pending.index.layout);
        let (region, columns) = (layout.region(cells), layout.reachable(cells));
        // A blurred part cannot set aside the points that all its centres cover.
        let always_covered = self.shape.always_covered(&region);
        let suits_blur = 16 * self.tuning.leaf_points..=MAX_BLURRED_PER_CELL * columns.area();
        if always_covered.is_none()
            && suits_blur.contains(&index.count_around(columns))
            && let Some(blocks) = index.blurred(columns)
        {
            return Part::blurred(region, pending.base, blocks, layout.blur());
        }
        Part::read(self.input, region, pending.base, &index.points_in(columns), always_covered)
    }

    fn solve<T: Total>(&self, mut part: Part<'_, T>) -> Found<T, S::Spot> {
        if part.blur.is_some() {
            let mut indices = Vec::new();
            part.points.for_each(|block| indices.extend_from_slice(&block.indices));
            part = Part::read(self.input, part.region, part.base, &indices, None);
        }
        self.shape.solve(self.input, &part)
    }

    /// The weight that points must exceed, on top of `base`, to improve on `best`.
    fn to_beat<T: Total>(&self, best: &Found<T, S::Spot>, base: T) -> f64 {
        self.input.scale.weight_at_most(best.total - base)
    }
}

/// How much of the area behind a cell's bound the shape fills.
fn filled_share(layout: &Layout) -> f64 {
    layout
        .axes
        .iter()
        .map(|axis| layout.steps.min(axis.span as f64 - 1.0) / axis.span as f64)
        .product()
}

/// The earlier one wins a tie.
fn better<T: Total, S>(incumbent: Option<Found<T, S>>, found: Found<T, S>) -> Found<T, S> {
    incumbent.filter(|incumbent| incumbent.total >= found.total).unwrap_or(found)
}
