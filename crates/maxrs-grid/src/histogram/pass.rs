//! The one pass over a part's points that fills its tables and its index.

use maxrs_core::{Batch, Block, parallel};

use crate::histogram::index::{IndexedWeights, PointIndex};
use crate::histogram::layout::Layout;
use crate::histogram::sorter::{MAX_RUN_BLOCKS, Sorter};
use crate::histogram::table::{Histogram, SummedAreaTable, UnitRounding};

/// All threads' histograms together have at most this many entries for every two points. More would
/// keep more threads busy, and take longer to clear and to merge.
const ENTRIES_PER_TWO_POINTS: u64 = 5;

/// A table for each rounding, and the index.
pub(crate) fn histogram_pass(
    layout: &Layout,
    points: &Batch<'_>,
    roundings: &[UnitRounding],
    weights: Option<IndexedWeights>,
) -> (Vec<SummedAreaTable>, PointIndex) {
    let blocks = points.block_count();
    // Each thread fills histograms of its own, as long as those stay small beside the points.
    let entries = ENTRIES_PER_TWO_POINTS * points.count() as u64 / 2;
    let affordable = (entries / layout.entries() as u64).max(1) as usize;
    let run_blocks = blocks.div_ceil(affordable).clamp(1, MAX_RUN_BLOCKS);
    let runs = blocks.div_ceil(run_blocks);
    let threads = points.threads().min(affordable);
    let weight_scale = if let Some(IndexedWeights::Scaled(scale)) = weights {
        Some(scale)
    } else {
        None
    };
    let shares = parallel::map(threads > 1, (0..threads).collect(), |thread| {
        let mut histograms: Vec<_> = roundings
            .iter()
            .map(|&rounding| Histogram::new(layout, rounding))
            .collect();
        let mut sorter = Sorter::new(layout, matches!(points, Batch::Whole(_)), weight_scale);
        let mut sorted = Vec::new();
        let mut columns = [[0; Block::CAPACITY]; 2];
        for run in thread * runs / threads..(thread + 1) * runs / threads {
            points.visit(
                run * run_blocks..blocks.min((run + 1) * run_blocks),
                &mut |block| {
                    layout.locate(block, &mut columns);
                    let columns = columns
                        .each_ref()
                        .map(|columns| &columns[..block.indices.len()]);
                    histograms
                        .iter_mut()
                        .for_each(|histogram| histogram.add(block, columns));
                    sorter.add(block, columns);
                },
            );
            sorted.push(sorter.finish());
        }
        (histograms, sorted)
    });
    let merged = shares
        .into_iter()
        .reduce(|(mut histograms, mut runs), (others, more)| {
            histograms
                .iter_mut()
                .zip(&others)
                .for_each(|(histogram, other)| histogram.merge(other));
            runs.extend(more);
            (histograms, runs)
        });
    let (histograms, runs) = merged.unwrap_or_default();
    (
        histograms.into_iter().map(Histogram::into_table).collect(),
        PointIndex::new(*layout, weights, runs),
    )
}
