//! Decides whether a part gets a grid, and how fine.
//!
//! Ties can keep every cell alive at any resolution. Each part therefore has a credit of visits to
//! its points, which it shares among its own parts. That keeps the worst case at a constant
//! multiple of running the exact engine alone. No number in this file affects the weight found.

use crate::extent::Extent;
use crate::histogram::layout::{GridSpec, Layout};

/// The most grids inside one another. More would discard more around near-ties, and hold more
/// indexes in memory at once.
const MAX_DEPTH: u32 = 12;

/// What the exact engine costs, in visits. With less credit, a part is not refined.
pub(crate) const ENGINE_COST: f64 = 3.0;

/// What one grid costs, in visits.
pub(crate) const GRID_COST: f64 = 1.0;

/// The most entries in a table: four megabytes. A finer grid would bound better, and miss the
/// last-level cache.
pub(crate) const MAX_ENTRIES: usize = 1 << 20;

/// The most entries for a large window. Its index numbers squares of 64 in 16 bits.
const MAX_LARGE_ENTRIES: usize = 3 << 20;

/// A window is large from this many cells to its width on.
const LARGE_STEPS: f64 = 32.0;

/// How much finer than its parent's a grid must be. A smaller step would allow smaller tables, each
/// of which discards less.
pub(crate) const REFINEMENT: f64 = 1.5;

/// A grid that leaves more than this share of its cells alive was far too coarse.
const MOSTLY_LIVE: f64 = 0.3;

/// The next is then this much finer. Smaller steps would take more grids that discard nothing.
pub(crate) const BOLD_REFINEMENT: f64 = 3.0;

/// A grid that costs too much is tried again with this share of its steps.
const COARSENING: f64 = 0.85;

/// Laying out one block of a staircase costs as much as summing it in this many cells.
const CELLS_PER_STAIR: usize = 100;

/// If one entry per point makes a grid this much finer than its parent's, that is enough.
const AMPLE_REFINEMENT: f64 = 4.0;

/// Otherwise it gets this many, which bound better and take longer to sum.
const ENTRIES_PER_POINT: usize = 3;

/// Sizes that change the speed and never the weight found. Tests shrink them to reach deep levels.
#[derive(Clone, Copy, Debug)]
pub struct GridTuning {
    /// A part with at most this many points goes to the exact engine.
    pub leaf_points: usize,
    /// A part with more points is cut up, to fit the cache and to occupy the threads.
    pub tile_points: usize,
    /// The fewest entries in a grid.
    pub min_entries: usize,
    /// The share of a part's points that may go into finding a first incumbent.
    pub probed_share: f64,
    /// How often a part and those below it may visit each of its points, on average.
    pub credit: f64,
    /// Beyond this a grid costs more than the exact engine.
    pub max_entries_per_point: usize,
    /// A part whose centres span fewer of the window's reaches goes to the exact engine. Nearly all
    /// its points would matter to every cell, so a grid could discard none.
    pub min_reaches: f64,
}

impl GridTuning {
    /// For an engine that is slower than the sweep, so that more and finer grids pay.
    pub fn curved() -> Self {
        Self {
            credit: 32.0,
            max_entries_per_point: 100,
            min_reaches: 2.0,
            ..Self::default()
        }
    }
}

impl Default for GridTuning {
    fn default() -> Self {
        Self {
            leaf_points: 128,
            tile_points: 65_536,
            min_entries: 256,
            probed_share: 0.01,
            credit: 12.0,
            max_entries_per_point: 24,
            min_reaches: 0.0,
        }
    }
}

/// Where a part stands in the recursion.
#[derive(Clone, Copy)]
pub(crate) struct Level {
    depth: u32,
    /// The visits left for each point.
    pub(crate) credit: f64,
    /// The parent grid's cells to the window's width.
    steps: f64,
    /// How many times as many this part's grid should have.
    refinement: f64,
    input_points: usize,
}

impl Level {
    pub(crate) fn top(tuning: GridTuning, input_points: usize) -> Self {
        Self {
            depth: 0,
            credit: tuning.credit,
            steps: 0.0,
            refinement: REFINEMENT,
            input_points,
        }
    }

    /// The level of the parts of a grid, whose own grids should be so many times finer.
    pub(crate) fn below(
        self,
        layout: &Layout,
        credit: f64,
        refinement: f64,
        tuning: GridTuning,
    ) -> Self {
        Self {
            depth: self.depth + 1,
            credit: credit.min(tuning.credit),
            steps: layout.steps,
            refinement,
            ..self
        }
    }

    /// The most entries in a table, for a window that is about so many steps wide.
    ///
    /// A large window shares most of its points with every tile beside it, so on a large input one
    /// table that misses the cache is cheaper than several that do not.
    pub(crate) fn max_entries(self, steps: f64) -> usize {
        if steps < LARGE_STEPS {
            MAX_ENTRIES
        } else {
            (self.input_points / 2).clamp(MAX_ENTRIES, MAX_LARGE_ENTRIES)
        }
    }

    /// A grid that promises to discard more than its parent did, at less than the engine's cost.
    pub(crate) fn layout(
        self,
        spec: &GridSpec,
        window: &dyn Extent,
        points: usize,
        tuning: GridTuning,
    ) -> Option<Layout> {
        let is_narrow = |axis: usize| {
            spec.region.max[axis] - spec.region.min[axis] < tuning.min_reaches * spec.reach[axis]
        };
        if points <= tuning.leaf_points
            || self.depth == MAX_DEPTH
            || self.credit < ENGINE_COST + GRID_COST
            || is_narrow(0) && is_narrow(1)
        {
            return None;
        }
        let steps = if self.depth == 0 && points > 2 * MAX_ENTRIES {
            Layout::fitting(spec, MAX_ENTRIES).steps
        } else {
            self.steps
        };
        let entries = |per_point: usize| {
            points
                .saturating_mul(per_point)
                .clamp(tuning.min_entries, self.max_entries(steps))
        };
        // A second histogram, and with it a second thread, is affordable only for the lean grid.
        let mut layout = Layout::fitting(spec, entries(1));
        if layout.steps < self.steps * AMPLE_REFINEMENT {
            layout = Layout::fitting(spec, entries(ENTRIES_PER_POINT));
        }
        let whole = |steps: f64| if steps > 1.0 { steps.ceil() } else { steps };
        let wanted = whole(self.steps * self.refinement);
        if layout.steps < wanted {
            layout = Layout::new(spec, wanted);
        }
        loop {
            // A staircase with one block for every two rows is nearly as good as any.
            let blocks = window.profile_count(layout.steps) as f64 * (layout.steps / 2.0 + 1.0);
            let summed = blocks * (layout.all_cells().area() + CELLS_PER_STAIR) as f64;
            if layout.entries() <= entries(tuning.max_entries_per_point)
                && (spec.is_box || summed <= window.blocks_per_point() as f64 * points as f64)
            {
                return (layout.all_cells().area() > 1).then_some(layout);
            }
            let coarser = layout.steps * COARSENING;
            if coarser < self.steps * REFINEMENT || layout.all_cells().area() <= 1 {
                return None;
            }
            layout = Layout::new(spec, coarser);
        }
    }
}

/// How much finer the next grids should be, if this share of a grid's cells may still win.
pub(crate) fn refinement_for(live_share: f64) -> f64 {
    if live_share > MOSTLY_LIVE {
        BOLD_REFINEMENT
    } else {
        REFINEMENT
    }
}
