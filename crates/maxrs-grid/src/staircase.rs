//! The columns that a window can touch from one cell, as blocks, and their sums in a table.

use std::ops::Range;

use maxrs_core::Bounds;

use crate::extent::{Extent, Profile};
use crate::histogram::layout::{Cells, Layout};
use crate::histogram::table::SummedAreaTable;

/// Disjoint blocks, at most about `max_blocks`, that hold every point which a centre in the first
/// cell can cover. `blur` is how far the points may be from where the columns have them.
///
/// Each block is a band of rows, as wide as the profile is anywhere in that band. Fewer blocks
/// therefore give a looser bound, never a wrong one.
pub(crate) fn staircase(
    layout: &Layout,
    profile: &Profile<'_>,
    blur: [f64; 2],
    max_blocks: usize,
) -> Vec<Cells> {
    debug_assert!(layout.is_even());
    let [across, up] = &layout.axes;
    let widen = |[low, high]: [f64; 2], by: f64| [low - by, high + by];
    bands(up.span, max_blocks, |rows| {
        let offsets = profile(widen(up.offsets(rows), blur[1]))?;
        Some(across.columns_at(widen(offsets, blur[0])))
    })
}

/// At most about `max_blocks` disjoint blocks of columns whose points every centre in the first
/// cell covers. On the globe that differs between the cells, and there are none.
pub(crate) fn inner_staircase(
    layout: &Layout,
    window: &dyn Extent,
    max_blocks: usize,
) -> Vec<Cells> {
    let origin = Bounds {
        min: [0.0; 2],
        max: [0.0; 2],
    };
    let Some(interior) = window.interior(&origin).filter(|_| !window.is_on_globe()) else {
        return Vec::new();
    };
    let [across, up] = &layout.axes;
    let middle = across.columns_at([interior.middle()[0]; 2]).start;
    let columns = [
        Vec::from_iter((1..=middle).rev()),
        Vec::from_iter(middle..=across.span),
    ];
    bands(up.span, max_blocks, |rows| {
        let ys = up.offsets(rows);
        // The interior is convex, so it holds a column if it holds the corners, and those columns
        // are one run.
        let is_inside = |&column: &usize| {
            let xs = across.offsets(column..column + 1);
            (xs.into_iter()).all(|x| ys.into_iter().all(|y| interior.contains([x, y])))
        };
        let [left, right] = (columns.each_ref()).map(|side| side.partition_point(is_inside));
        is_inside(&middle).then(|| middle + 1 - left..middle + right)
    })
}

/// The blocks for at most about `count` bands of the rows up to `span`, from each one's columns.
fn bands(
    span: usize,
    count: usize,
    columns: impl Fn(Range<usize>) -> Option<Range<usize>>,
) -> Vec<Cells> {
    let band = span.div_ceil(count.max(1));
    let mut blocks: Vec<Cells> = Vec::new();
    for bottom in (1..=span).step_by(band) {
        let top = (bottom + band).min(span + 1);
        let Some(columns) = columns(bottom..top).filter(|columns| !columns.is_empty()) else {
            continue;
        };
        match blocks.last_mut() {
            Some(below)
                if below.end == [columns.end, bottom] && below.start[0] == columns.start =>
            {
                below.end[1] = top
            }
            _ => blocks.push(Cells {
                start: [columns.start, bottom],
                end: [columns.end, top],
            }),
        }
    }
    blocks
}

/// Sums the staircases from every cell of a row.
pub(crate) struct StaircaseSums<'a> {
    pub(crate) gains: &'a SummedAreaTable,
    /// A cell's bound is the greatest sum over any one of these.
    pub(crate) staircases: Vec<Vec<Cells>>,
    /// Or else the sum of these shares of all of them.
    pub(crate) shares: Option<Vec<f64>>,
    /// The negative weights, and the columns in which they surely count.
    pub(crate) losses: Option<(&'a SummedAreaTable, Vec<Cells>)>,
}

impl StaircaseSums<'_> {
    /// Writes the bounds of one row over zeros, and returns the highest.
    #[inline(always)]
    pub(crate) fn fill(&self, row: usize, units: &mut [i32], scratch: &mut [i32]) -> i32 {
        let count = units.len();
        for (number, staircase) in self.staircases.iter().enumerate() {
            let sums = if number == 0 && self.shares.is_none() {
                &mut *units
            } else {
                &mut *scratch
            };
            for &block in staircase {
                for (sum, gain) in sums
                    .iter_mut()
                    .zip(self.gains.sliding_sums(block, row, count))
                {
                    *sum += gain;
                }
            }
            if let Some(shares) = &self.shares {
                // Two units cover the rounding of the product, and the fraction that is cut off.
                for (bound, sum) in units.iter_mut().zip(&mut *scratch) {
                    let sum = std::mem::take(sum);
                    *bound += (f64::from(sum) * shares[number]) as i32 + 2 * i32::from(sum > 0);
                }
            } else if number > 0 {
                for (bound, sum) in units.iter_mut().zip(&mut *scratch) {
                    *bound = std::mem::take(sum).max(*bound);
                }
            }
        }
        for (losses, &covered) in self
            .losses
            .iter()
            .flat_map(|(table, blocks)| blocks.iter().map(move |block| (table, block)))
        {
            units
                .iter_mut()
                .zip(losses.sliding_sums(covered, row, count))
                .for_each(|(bound, loss)| *bound += loss);
        }
        units.iter().copied().fold(i32::MIN, i32::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::extent::Interior;
    use crate::histogram::layout::GridSpec;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn one_block_holds_each_blurred_point_of_a_slanted_band() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(6);
        for _ in 0..300 {
            let blur = rng.random_range(0.0..0.2);
            let slants = [0; 2].map(|_| [-0.4, 0.0, 0.3][rng.random_range(0..3)]);
            let edge = |side: usize, y: f64| slants[side] * y + side as f64 - 0.5;
            let spec = GridSpec {
                region: Bounds {
                    min: [0.0; 2],
                    max: [9.0; 2],
                },
                reach: [1.0 + blur; 2],
                is_box: false,
                only_loses: false,
            };
            let layout = Layout::new(&spec, rng.random_range(2.0..40.0));
            let band: Profile<'_> = Box::new(|[low, high]| {
                Some([
                    edge(0, low).min(edge(0, high)),
                    edge(1, low).max(edge(1, high)),
                ])
            });
            let blocks = staircase(&layout, &band, [blur; 2], rng.random_range(1..50));
            for _ in 0..200 {
                let y = rng.random_range(-1.0..1.0);
                let side = rng.random_range(0..2);
                let moved = |at: f64| {
                    at + rng.random_range(0.0..layout.axes[0].cell_size)
                        + if rng.random() { blur } else { -blur }
                };
                let point = [edge(side, y), y].map(moved);
                let column = layout.columns_of(&Bounds {
                    min: point,
                    max: point,
                });
                assert_eq!(
                    blocks
                        .iter()
                        .filter(|block| block.union(column) == **block)
                        .count(),
                    1
                );
            }
        }
    }

    struct UnitDisc;

    impl Extent for UnitDisc {
        fn reach(&self, _: &Bounds) -> [f64; 2] {
            [1.0; 2]
        }

        fn interior(&self, centers: &Bounds) -> Option<Interior> {
            Interior::disc(centers, 1.0)
        }
    }

    #[test]
    fn a_point_on_the_edge_is_reachable_and_not_surely_covered() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(7);
        for _ in 0..600 {
            let [is_box, only_loses] = rng.random();
            let spec = GridSpec {
                region: Bounds {
                    min: [0.0; 2],
                    max: [9.0; 2],
                },
                reach: [1.0; 2],
                is_box,
                only_loses,
            };
            let layout = Layout::new(&spec, rng.random_range(8.0..40.0));
            let sure = match is_box {
                true => Vec::from_iter(layout.surely_covered()),
                false => inner_staircase(&layout, &UnitDisc, rng.random_range(8..50)),
            };
            let first = Cells::single([0, 0]);
            let holds = |blocks: &[Cells], at| {
                let column = layout.columns_of(&Bounds { min: at, max: at });
                blocks.iter().any(|block| block.union(column) == *block)
            };
            assert!(holds(&sure, [0.0; 2]));
            for _ in 0..100 {
                let (y, x) = rng.random_range(0.0..6.3_f64).sin_cos();
                let length = if is_box { x.abs().max(y.abs()) } else { 1.0 };
                let corner = layout
                    .region(first)
                    .max
                    .map(|at| at * f64::from(rng.random::<bool>()));
                let point = [corner[0] + x / length, corner[1] + y / length];
                assert!(holds(&[layout.reachable(first)], point) && !holds(&sure, point));
            }
        }
    }
}
