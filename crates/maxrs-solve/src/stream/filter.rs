//! Discards the centres that a histogram rules out, where an upright window holds many points.
//!
//! Cutting such a piece would copy most of its points to several parts.

use maxrs_core::{Bounds, Number, Packed};
use maxrs_external::{CenterBounds, DiskHistogram, Resolution};
use maxrs_sweep::UprightWindow;

use crate::stream::frames::Frames;
use crate::stream::job::DiskJob;

/// The filter is tried if a window holds one in so many of the points that fit in memory. Cuts
/// around such a window copy more than they save.
const FULL_WINDOW: f64 = 8.0;
/// Fewer points of a sample in one window are no sign of many in the input.
const MIN_SAMPLED: f64 = 32.0;
/// The windows of a sample that are within so many standard deviations of its best may be the best.
const DEVIATIONS: f64 = 4.0;
/// The fine histogram costs about one pass more, as does writing and reading half of the points.
const MAX_KEPT_BY_COARSE: f64 = 0.5;
/// A filter that would keep more than this share of the points has failed.
const MAX_KEPT: f64 = 0.9;

/// The first and the last block of a box, which holds all those between.
type Blocks = [[usize; 2]; 2];

pub(super) enum FilterOutcome {
    /// The windows hold few points, or are too small for a histogram of this piece.
    NotTried,
    /// Too many centres tie.
    Failed,
    /// A best centre lies in one of these boxes, unless none beats the rival. Each has a bound.
    Kept(Vec<(Bounds, Number)>),
}

/// Filters the centres of a job, whose points lie like the sample.
pub(super) fn filter(
    job: &DiskJob<'_>,
    window: &UprightWindow,
    centers: &Bounds,
    sample: &[Packed],
    rival: Option<Number>,
) -> FilterOutcome {
    let spool = job.spool;
    let count = job.points.count();
    let histogram =
        |resolution| DiskHistogram::new(spool, window, centers, (sample, count), resolution);
    let limit = spool.store.budget.fan_out().min(Frames::MAX);
    let kept_share = |boxes: &[(Bounds, Number)]| {
        let frames = Frames::new(window, boxes.iter().map(|&(region, _)| region));
        frames.copies(sample, spool.packing) as f64 / sample.len() as f64
    };
    let least = spool.capacity() as f64 / FULL_WINDOW * sample.len() as f64 / count as f64;
    let Some(coarse) = histogram(Resolution::Coarse) else {
        return FilterOutcome::NotTried;
    };
    let Some(estimate) = coarse.estimate(sample, least.max(MIN_SAMPLED), DEVIATIONS) else {
        return FilterOutcome::NotTried;
    };
    let is_flat = kept_share(&boxes(&estimate, window, None, limit)) > MAX_KEPT_BY_COARSE;
    drop(estimate);
    let histogram = is_flat
        .then(|| histogram(Resolution::Fine))
        .flatten()
        .unwrap_or(coarse);
    let bounds = histogram.bounds(job.points, job.control);
    if job.control.has_stopped() {
        return FilterOutcome::Failed;
    }
    let boxes = boxes(&bounds, window, rival, limit);
    if kept_share(&boxes) > MAX_KEPT {
        FilterOutcome::Failed
    } else {
        FilterOutcome::Kept(boxes)
    }
}

/// At most `limit` boxes that hold every block which may win, each with a bound on those blocks.
///
/// The box with the largest frame is halved and each half shrunk, until the limit. Boxes are then
/// joined wherever that makes the frames no larger.
fn boxes(
    bounds: &CenterBounds,
    window: &UprightWindow,
    rival: Option<Number>,
    limit: usize,
) -> Vec<(Bounds, Number)> {
    let open_in = |[first, last]: Blocks| {
        (first[1]..=last[1])
            .flat_map(move |y| (first[0]..=last[0]).map(move |x| [x, y]))
            .filter(|&block| bounds.may_win(block))
            .filter(move |&block| rival.is_none_or(|rival| bounds.upper_bound(block) > rival))
    };
    let shrunk = |blocks: Blocks| open_in(blocks).map(|block| [block; 2]).reduce(hull);
    let cost = |blocks: Blocks| frame_area(window, &bounds.region(blocks));
    let mut boxes = Vec::from_iter(shrunk([[0; 2], bounds.shape().map(|count| count - 1)]));
    while boxes.len() < limit
        && let Some(largest) = (0..boxes.len())
            .filter(|&at| boxes[at][0] != boxes[at][1])
            .max_by(|&a, &b| cost(boxes[a]).total_cmp(&cost(boxes[b])))
    {
        let [first, last] = boxes.swap_remove(largest);
        let axis = usize::from(last[1] - first[1] > last[0] - first[0]);
        let [mut low, mut high] = [[first, last]; 2];
        low[1][axis] = first[axis].midpoint(last[axis]);
        high[0][axis] = low[1][axis] + 1;
        boxes.extend([low, high].into_iter().filter_map(shrunk));
    }
    let mut joined: Vec<Blocks> = Vec::new();
    while let Some(next) = boxes.pop() {
        let gains = |&other: &Blocks| cost(hull(next, other)) <= cost(next) + cost(other);
        match joined.iter().position(gains) {
            Some(other) => boxes.push(hull(next, joined.swap_remove(other))),
            None => joined.push(next),
        }
    }
    let with_bound = |blocks: Blocks| {
        let bound = open_in(blocks)
            .map(|block| bounds.upper_bound(block))
            .reduce(Number::max)?;
        Some((bounds.region(blocks), bound))
    };
    joined.into_iter().filter_map(with_bound).collect()
}

fn hull(a: Blocks, b: Blocks) -> Blocks {
    [
        [0, 1].map(|axis| a[0][axis].min(b[0][axis])),
        [0, 1].map(|axis| a[1][axis].max(b[1][axis])),
    ]
}

/// The area that some centres of a region cover and others do not, in windows.
fn frame_area(window: &UprightWindow, region: &Bounds) -> f64 {
    let [x, y] =
        [0, 1].map(|axis| (region.max[axis] - region.min[axis]) / window.size()[axis].rounded);
    (1.0 + x) * (1.0 + y) - (1.0 - x).max(0.0) * (1.0 - y).max(0.0)
}
