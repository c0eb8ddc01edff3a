//! Decides whether a part gets a grid, and how fine.
//!
//! Ties can keep every cell alive at any resolution. Each part therefore has a credit of visits to
//! its points, which it shares among its own parts. That keeps the worst case at a constant
//! multiple of running the exact engine alone. No number in this file affects the weight found.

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

/// How much finer than its parent's a grid must be. A smaller step would allow smaller tables, each
/// of which discards less.
const REFINEMENT: f64 = 1.5;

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
}

impl GridTuning {
    /// For an engine that is slower than the sweep, so that more and finer grids pay.
    pub fn curved() -> Self {
        Self {
            credit: 32.0,
            max_entries_per_point: 100,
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
}

impl Level {
    pub(crate) fn top(tuning: GridTuning) -> Self {
        Self {
            depth: 0,
            credit: tuning.credit,
            steps: 0.0,
        }
    }

    /// The level of the parts of a grid.
    pub(crate) fn below(self, layout: &Layout, credit: f64, tuning: GridTuning) -> Self {
        Self {
            depth: self.depth + 1,
            credit: credit.min(tuning.credit),
            steps: layout.steps,
        }
    }

    /// A grid that promises to discard more than its parent did, at less than the engine's cost.
    pub(crate) fn layout(
        self,
        spec: &GridSpec,
        points: usize,
        tuning: GridTuning,
    ) -> Option<Layout> {
        if points <= tuning.leaf_points
            || self.depth == MAX_DEPTH
            || self.credit < ENGINE_COST + GRID_COST
        {
            return None;
        }
        let entries = |per_point: usize| {
            points
                .saturating_mul(per_point)
                .clamp(tuning.min_entries, MAX_ENTRIES)
        };
        // A second histogram, and with it a second thread, is affordable only for the lean grid.
        let mut layout = Layout::fitting(spec, entries(1));
        if layout.steps < self.steps * AMPLE_REFINEMENT {
            layout = Layout::fitting(spec, entries(ENTRIES_PER_POINT));
        }
        let needed = self.steps * REFINEMENT;
        if layout.steps < needed {
            layout = Layout::new(spec, if needed > 1.0 { needed.ceil() } else { needed });
        }
        let is_affordable = layout.entries() <= entries(tuning.max_entries_per_point);
        (is_affordable && layout.all_cells().area() > 1).then_some(layout)
    }
}
