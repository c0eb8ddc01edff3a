//! Bounds for all the small steps of a cell at once, from a quadric around each crossing region.
//!
//! A cell's plain bound counts every crossing region, although moving towards some means leaving
//! others. On a flat peak that keeps cells alive for many levels. Drawing the regions on a raster
//! costs about one split and is as sharp as four.
//!
//! A quadric is a sum of one term for each axis. So a step meets it if its column's term is at most
//! its row's limit: one comparison of `f32`s, eight of which run side by side.

use std::array::from_fn;

use maxrs_core::vectorised;

use crate::bounds::quadric::{AxisTerms, BATCH, BatchValues, Quadrics};

/// Steers: with fewer crossing regions, splitting is cheaper.
pub const MIN_REGIONS: usize = 24;

/// Steers: from this many on, the deepest step is probed. With fewer, the search soon finds it.
pub const MIN_HINTED: usize = 128;

/// A batch is padded to a multiple of this, so that no loop has a scalar tail.
const PADDING: usize = 16;

/// How many steps of a row are summed side by side, each in a register of its own.
const SIDE: usize = 8;

/// Describes a batch of regions, or returns `false` to give up.
type Fill<'a, const D: usize> = dyn Fn(&[u32], &mut Quadrics<D>) -> bool + 'a;

/// A cube from -1 to 1 on each axis, in equal steps, and the units of weight in each.
#[derive(Clone)]
pub(crate) struct Raster<const D: usize> {
    /// The steps along each axis: [`SIDE`], or twice that.
    pub(crate) steps: usize,
    /// Along x first.
    depths: Vec<i32>,
}

impl<const D: usize> Raster<D> {
    /// Steers: from this many regions on, a flat raster has twice the steps. That gives a sharper
    /// bound, at four times the comparisons.
    const FINE_FROM: usize = 64;

    /// An empty raster for so many regions.
    pub(crate) fn new(regions: usize) -> Self {
        let is_fine = D == 2 && regions >= Self::FINE_FROM;
        let steps = if is_fine { 2 * SIDE } else { SIDE };
        Self {
            steps,
            depths: vec![0; steps.pow(D as u32)],
        }
    }

    /// Adds each region's gain to every step that its quadric may meet, and a loss to those that
    /// surely lie in it. Returns whether `fill` described them all.
    pub(crate) fn draw(&mut self, regions: &[u32], gains: &[i32], fill: &Fill<'_, D>) -> bool {
        let mut quadrics = Quadrics::BLANK;
        let mut units = [0; BATCH];
        let mut terms = [AxisTerms::BLANK; D];
        let mut values = [[0.0; BATCH]; 4 * SIDE];
        for (batch, gains) in regions.chunks(BATCH).zip(gains.chunks(BATCH)) {
            if !fill(batch, &mut quadrics) {
                return false;
            }
            // A loss counts everywhere, and is given back outside its region.
            let losses: i32 = gains.iter().map(|&gain| gain.min(0)).sum();
            if losses < 0 {
                self.depths.iter_mut().for_each(|depth| *depth += losses);
                let losing = (0..gains.len()).filter(|&at| gains[at] < 0);
                losing.for_each(|at| quadrics.complement(at));
            }
            (units.iter_mut().zip(gains)).for_each(|(units, gain)| *units = gain.abs());
            let count = batch.len().next_multiple_of(PADDING);
            units[batch.len()..count].fill(0);
            vectorised(
                #[inline(always)]
                || quadrics.scaled(count, &mut terms),
            );
            add(
                &mut self.depths,
                self.steps,
                &terms,
                &units[..count],
                &mut values,
            );
        }
        true
    }

    /// Adds another raster with the same steps.
    pub(crate) fn merge(&mut self, other: &Self) {
        for (depth, other) in self.depths.iter_mut().zip(&other.depths) {
            *depth += other;
        }
    }

    /// The steps with more units than `threshold`, and their units.
    pub(crate) fn steps_above(&self, threshold: i32) -> Vec<([usize; D], i32)> {
        let bits = self.steps.ilog2() as usize;
        let mut live = Vec::new();
        for (number, depths) in self.depths.as_chunks::<SIDE>().0.iter().enumerate() {
            // Most steps are dead, and a test without an early exit vectorises.
            if depths
                .iter()
                .fold(false, |any, &depth| any | (depth > threshold))
            {
                for (&depth, at) in depths
                    .iter()
                    .zip(number * SIDE..)
                    .filter(|step| *step.0 > threshold)
                {
                    live.push((
                        from_fn(|axis| at >> (bits * axis) & (self.steps - 1)),
                        depth,
                    ));
                }
            }
        }
        live
    }
}

/// Draws one batch. `values` is room for each axis's terms in each step, and for one more column.
fn add(
    depths: &mut [i32],
    steps: usize,
    terms: &[AxisTerms],
    units: &[i32],
    values: &mut [BatchValues; 4 * SIDE],
) {
    let count = units.len().min(BATCH);
    let width = 2.0 / steps as f32;
    vectorised(
        #[inline(always)]
        || {
            for (axis, (terms, values)) in terms.iter().zip(values.chunks_mut(steps)).enumerate() {
                for (step, values) in values.iter_mut().enumerate() {
                    // An `f32` holds the ends of the steps exactly.
                    let start = step as f32 * width - 1.0;
                    terms.least(
                        [start, start + width],
                        if axis == 0 { 1.0 } else { -1.0 },
                        &mut values[..count],
                    );
                }
            }
            let (columns, rest) = values.split_at_mut(steps);
            let (rows, layers) = rest.split_at_mut(steps);
            for (number, depths) in depths.chunks_exact_mut(steps).enumerate() {
                let mut limits = &rows[number & (steps - 1)];
                if let Some((sums, layers)) = layers.split_last_mut() {
                    for ((sum, row), layer) in sums[..count]
                        .iter_mut()
                        .zip(limits)
                        .zip(&layers[number / SIDE])
                    {
                        *sum = row + layer;
                    }
                    limits = sums;
                }
                for (depths, columns) in depths
                    .as_chunks_mut()
                    .0
                    .iter_mut()
                    .zip(columns.as_chunks().0)
                {
                    add_to_row(depths, columns, limits, &units[..count]);
                }
            }
        },
    );
}

/// Adds each region's units to the steps in which its column's term is at most its limit.
#[inline(always)]
fn add_to_row(
    depths: &mut [i32; SIDE],
    columns: &[BatchValues; SIDE],
    limits: &BatchValues,
    units: &[i32],
) {
    let mut sums = [0; SIDE];
    for at in 0..units.len().min(BATCH) {
        for step in 0..SIDE {
            sums[step] += units[at] & -i32::from(columns[step][at] <= limits[at]);
        }
    }
    for (depth, sum) in depths.iter_mut().zip(sums) {
        *depth += sum;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    fn marks_the_steps_that_a_quadric_meets<const D: usize>(blank: &Raster<D>) {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(4);
        for _ in 0..1000 {
            let at_middle = f64::from(rng.random_range(-32..32)) / 16.0;
            let slopes: [f64; D] = from_fn(|_| f64::from(rng.random_range(-8..=8)) / 8.0);
            let curvatures: [f64; D] =
                from_fn(|_| [0.0, 0.25, 2.0, -0.25, -2.0][rng.random_range(0..5)]);
            let scale = [1e-200, 1.0, 1e200][rng.random_range(0..3)];
            let mut raster = blank.clone();
            raster.draw(&[0], &[1], &|_, quadrics| {
                let [slopes, curvatures] =
                    [slopes, curvatures].map(|parts| parts.map(|part| part * scale));
                quadrics.set(0, at_middle * scale, slopes, curvatures);
                true
            });
            let depths = raster.steps_above(-1);
            assert_eq!(depths.len(), raster.steps.pow(D as u32));
            for (step, depth) in depths {
                // Every vertex is a multiple of 1/32, and so among these places.
                let least = |axis: usize| {
                    let places = (0..=8)
                        .map(|at| (step[axis] * 8 + at) as f64 / (4 * raster.steps) as f64 - 1.0);
                    places
                        .map(|t| (slopes[axis] + curvatures[axis] * t) * t)
                        .fold(f64::MAX, f64::min)
                };
                let least = at_middle + (0..D).map(least).sum::<f64>();
                let is_constant = slopes == [0.0; D] && curvatures == [0.0; D];
                assert_eq!(
                    depth,
                    i32::from(least <= 0.0 || is_constant),
                    "{at_middle} {slopes:?} {step:?}"
                );
            }
        }
    }

    #[test]
    fn in_two_and_three_dimensions() {
        marks_the_steps_that_a_quadric_meets::<2>(&Raster::new(1));
        marks_the_steps_that_a_quadric_meets::<2>(&Raster::new(1000));

        marks_the_steps_that_a_quadric_meets::<3>(&Raster::new(1));
    }
}
