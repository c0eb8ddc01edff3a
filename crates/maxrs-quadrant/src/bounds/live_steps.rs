//! The steps of a cell that may still win, and what can be cut off around them.

use std::array::from_fn;

/// How much of a dead step is kept, so that a trimmed cell still holds all its live steps.
///
/// A new end is within 8u of the cell's width. For up to a million steps, that is below
/// `1e-9 < TRIM_MARGIN` of a step.
const TRIM_MARGIN: f64 = 0.001;

/// The first and the last live step of an axis that has none.
pub const NONE_LIVE: [usize; 2] = [usize::MAX, 0];

/// Widens each axis's first and last live step to include `step`.
pub fn mark_live<const D: usize>(live: &mut [[usize; 2]; D], step: [usize; D]) {
    *live = from_fn(|axis| [live[axis][0].min(step[axis]), live[axis][1].max(step[axis])]);
}

/// The shares of an axis below and above its live steps, less a margin for rounding the new ends.
pub fn dead_ends([first, last]: [usize; 2], steps: usize) -> [f64; 2] {
    let dead = if first > last {
        [0, 0]
    } else {
        [first, steps - 1 - last]
    };
    dead.map(|dead| (dead as f64 - TRIM_MARGIN).max(0.0) / steps as f64)
}

/// The box around some live steps.
#[derive(Clone, Copy)]
pub(crate) struct LiveBox<const D: usize> {
    /// The first and the last step on each axis.
    pub(crate) ends: [[usize; 2]; D],
    /// The most units in one of them.
    pub(crate) depth: i32,
}

impl<const D: usize> LiveBox<D> {
    const EMPTY: Self = Self {
        ends: [NONE_LIVE; D],
        depth: i32::MIN,
    };

    fn add(&mut self, &(step, depth): &([usize; D], i32)) {
        mark_live(&mut self.ends, step);
        self.depth = self.depth.max(depth);
    }

    pub(crate) fn around(live: &[([usize; D], i32)]) -> Self {
        let mut all = Self::EMPTY;
        live.iter().for_each(|step| all.add(step));
        all
    }

    /// Boxes that hold all of `live`, of which this is the box, and are at most half as long as the
    /// cell. That has so many `steps` along each axis, and this `extent`.
    pub(crate) fn divided(
        &self,
        live: &[([usize; D], i32)],
        steps: usize,
        extent: [f64; D],
    ) -> impl Iterator<Item = Self> {
        let longest = extent.into_iter().fold(0.0, f64::max);
        // On each axis, the last step of the lower part.
        let cuts: [usize; D] = from_fn(|axis| {
            let [first, last] = self.ends[axis];
            let is_long = extent[axis] * (last + 1 - first) as f64 > longest * steps as f64 / 2.0;
            if is_long { first.midpoint(last) } else { last }
        });
        let mut parts = [Self::EMPTY; 8];
        for step in live {
            parts[(0..D)
                .map(|axis| usize::from(step.0[axis] > cuts[axis]) << axis)
                .sum::<usize>()]
            .add(step);
        }
        parts.into_iter().filter(|part| part.depth > i32::MIN)
    }
}
