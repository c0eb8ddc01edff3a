//! The search for one region among weighted circles.

use maxrs_balls::Engine;
use maxrs_core::{Found, Input};
use maxrs_grid::Outside;
use maxrs_quadrant::{Cell, ExactPosition, Task, WeightedRegions};

/// A position and the weight of the circles that hold it.
pub(crate) type Best<const D: usize> = Found<i128, ExactPosition<D>>;

/// The circles, and what the position must differ from.
pub(crate) struct RegionSearch<'a, const D: usize> {
    pub(crate) engine: &'a dyn Engine<D>,
    pub(crate) input: &'a Input<'a>,
    pub(crate) circles: &'a WeightedRegions<D>,
    /// For each region found before, which circles it is in.
    pub(crate) earlier: &'a [Vec<bool>],
    /// A box that holds a best position.
    pub(crate) cell: Cell<D>,
}

impl<const D: usize> RegionSearch<'_, D> {
    /// The quadrant search on some of the circles.
    pub(crate) fn search_among(
        &self,
        circles: &[u32],
        cell: Cell<D>,
        outside: Outside<i128>,
    ) -> Best<D> {
        let earlier: Vec<_> = self
            .earlier
            .iter()
            .map(|set| circles.iter().map(|&circle| set[circle as usize]).collect())
            .collect();
        self.engine.deepest(
            self.input,
            &self.circles.select(circles),
            &earlier,
            Task {
                cell,
                base: 0,
                outside,
            },
        )
    }
}
