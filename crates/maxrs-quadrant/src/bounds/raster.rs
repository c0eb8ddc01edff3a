//! Bounds for all the small steps of a cell at once, from a half-space around each crossing region.
//!
//! A cell's plain bound counts every crossing region, although moving towards some means leaving
//! others. On a flat peak that keeps cells alive for many levels. Drawing the half-spaces on a
//! raster costs about one split and is as sharp as four.

use std::array::from_fn;

/// Steers: with fewer crossing regions, splitting is cheaper.
pub(crate) const MIN_REGIONS: usize = 24;

/// Bits after the point in the place of an edge.
const FRACTION: u32 = 16;

/// How far each edge is moved outwards, in steps.
///
/// An edge's place is a sum of at most 16 terms, each cut to [`FRACTION`] bits. The rounding of the
/// floats and of a tangent's slopes adds less than 1e-11: `16 · 2^-16 + 1e-11 < EDGE_MARGIN`.
const EDGE_MARGIN: f64 = 0.01;

/// An edge that starts farther out than this many steps is drawn as if it started here.
///
/// It moves by at most 15 steps over all rows, so it stays outside: `100 - 15 > 16`. Its place
/// fits an `i32`: `(100 + 15) · 2^16 < 2^31`.
const FAR_EDGE: f64 = 100.0;

/// How much of a dead step is kept, so that a trimmed cell still holds all its live steps.
///
/// A new end is within 8u of the cell's width. For up to a million steps, that is below
/// `1e-9 < TRIM_MARGIN` of a step.
const TRIM_MARGIN: f64 = 0.001;

/// A cube from -1 to 1 on each axis, in equal steps.
pub(crate) struct Raster<const D: usize> {
    /// For each axis, the differences along it. A half-space goes to the axis that it is most
    /// across, so that its edge moves by at most a step from row to row.
    differences: [Vec<i32>; D],
    /// The units that every step starts with.
    everywhere: i32,
}

impl<const D: usize> Raster<D> {
    /// Steers: more steps give a sharper bound, and each half-space costs a write for every row.
    const STEPS: usize = if D == 2 { 16 } else { 8 };
    const ROWS: usize = Self::STEPS.pow(D as u32 - 1);

    pub(crate) fn new() -> Self {
        Self {
            differences: from_fn(|_| vec![0; Self::ROWS * (Self::STEPS + 1)]),
            everywhere: 0,
        }
    }

    /// Adds `units` to every step in which `at_middle + slopes · position` may be at most zero.
    #[inline(always)]
    pub(crate) fn add(&mut self, at_middle: f64, slopes: [f64; D], units: i32) {
        let axis = (1..D).fold(0, |most, axis| {
            if slopes[axis].abs() > slopes[most].abs() {
                axis
            } else {
                most
            }
        });
        let steps = Self::STEPS as f64;
        let per_slope = 1.0 / slopes[axis];
        if !per_slope.is_finite() {
            self.everywhere += units;
            return;
        }
        // The edge's place along `axis`, in steps: where it is in the first row, and how it moves.
        let moves: [f64; D] = from_fn(|other| {
            if other + 1 < D {
                -slopes[(axis + 1 + other) % D] * per_slope
            } else {
                0.0
            }
        });
        let middle = (1.0 - at_middle * per_slope) * steps / 2.0
            - moves.iter().sum::<f64>() * (steps - 1.0) / 2.0;
        // Within a row, the edge strays from its place in the middle by half of each move.
        let swing = moves.iter().map(|by| by.abs()).sum::<f64>() / 2.0 + EDGE_MARGIN;
        // A half-space below its edge is drawn as everything, less the steps wholly above.
        let is_below = per_slope > 0.0;
        let (first, change) = if is_below {
            (middle + swing + 1.0, -units)
        } else {
            (middle - swing, units)
        };
        self.everywhere += if is_below { units } else { 0 };
        let fixed = |steps: f64| (steps * f64::from(1 << FRACTION)) as i32;
        let first = fixed(first.clamp(-FAR_EDGE, FAR_EDGE));
        let moves = moves.map(fixed);
        for (row, differences) in self.differences[axis]
            .chunks_exact_mut(Self::STEPS + 1)
            .take(Self::ROWS)
            .enumerate()
        {
            let edge = first
                + (row % Self::STEPS) as i32 * moves[0]
                + (row / Self::STEPS) as i32 * moves[1];
            differences[(edge >> FRACTION).clamp(0, Self::STEPS as i32) as usize] += change;
        }
    }

    /// The units in each step, with the first axis changing fastest.
    pub(crate) fn depths(&self) -> Vec<i32> {
        let mut depths = vec![self.everywhere; Self::ROWS * Self::STEPS];
        for (axis, differences) in self.differences.iter().enumerate() {
            let stride = |further: usize| Self::STEPS.pow(((axis + further) % D) as u32);
            let along = stride(0);
            let strides = [stride(1), stride(2)];
            for (row, differences) in differences.chunks_exact(Self::STEPS + 1).enumerate() {
                let start = row % Self::STEPS * strides[0] + row / Self::STEPS * strides[1];
                let mut depth = 0;
                for (step, difference) in differences[..Self::STEPS].iter().enumerate() {
                    depth += difference;
                    depths[start + step * along] += depth;
                }
            }
        }
        depths
    }

    /// On each axis, the shares of the cube below and above all the steps whose depth exceeds
    /// `threshold`.
    pub(crate) fn dead_ends(depths: &[i32], threshold: i32) -> [[f64; 2]; D] {
        let mut live = [NONE_LIVE; D];
        for at in (0..depths.len()).filter(|&at| depths[at] > threshold) {
            mark_live(
                &mut live,
                from_fn(|axis| at / Self::STEPS.pow(axis as u32) % Self::STEPS),
            );
        }
        live.map(|live| dead_ends(live, Self::STEPS))
    }
}

/// The first and the last live step of an axis that has none.
pub(crate) const NONE_LIVE: [usize; 2] = [usize::MAX, 0];

/// Widens each axis's first and last live step to include `step`.
pub(crate) fn mark_live<const D: usize>(live: &mut [[usize; 2]; D], step: [usize; D]) {
    *live = from_fn(|axis| [live[axis][0].min(step[axis]), live[axis][1].max(step[axis])]);
}

/// The shares of an axis below and above its live steps, less a margin for the rounding of the new
/// ends.
pub(crate) fn dead_ends([first, last]: [usize; 2], steps: usize) -> [f64; 2] {
    let dead = if first > last {
        [0, 0]
    } else {
        [first, steps - 1 - last]
    };
    dead.map(|dead| (dead as f64 - TRIM_MARGIN).max(0.0) / steps as f64)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    fn marks_the_steps_that_a_half_space_meets<const D: usize>() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(4);
        let steps = Raster::<D>::STEPS;
        for _ in 0..2000 {
            let at_middle = rng.random_range(-2.0..2.0);
            let slopes: [f64; D] = from_fn(|_| f64::from(rng.random_range(-8..=8)) / 8.0);
            let mut raster = Raster::new();
            raster.add(at_middle, slopes, 1);
            for (at, depth) in raster.depths().into_iter().enumerate() {
                let ends = |axis: usize| {
                    [0, 1].map(|end| {
                        slopes[axis]
                            * (2.0 * (at / steps.pow(axis as u32) % steps + end) as f64
                                / steps as f64
                                - 1.0)
                    })
                };
                let least = at_middle
                    + (0..D)
                        .map(ends)
                        .map(|[low, high]| low.min(high))
                        .sum::<f64>();
                assert!(
                    depth == 1 && (least < 0.01 || slopes == [0.0; D]) || depth == 0 && least > 0.0,
                    "{at_middle} {slopes:?} {at}"
                );
            }
        }
    }

    #[test]
    fn in_two_and_three_dimensions() {
        marks_the_steps_that_a_half_space_meets::<2>();
        marks_the_steps_that_a_half_space_meets::<3>();
    }
}
