//! The columns that a shape can touch from one cell, as blocks that a table can sum.

use super::layout::{Cells, Layout};
use super::shape::Profile;

/// Disjoint blocks, at most about `max_blocks`, that hold every point which a centre in the first
/// cell can cover. `blur` is how far the points may be from where the columns have them.
pub(super) fn staircase(layout: &Layout, profile: &Profile<'_>, blur: [f64; 2], max_blocks: usize) -> Vec<Cells> {
    let [across, up] = &layout.axes;
    let widen = |[low, high]: [f64; 2], by: f64| [low - by, high + by];
    let band = up.span.div_ceil(max_blocks.max(1));
    let mut blocks: Vec<Cells> = Vec::new();
    for bottom in (1..=up.span).step_by(band) {
        let top = (bottom + band).min(up.span + 1);
        let Some(offsets) = profile(widen(up.offsets(bottom..top), blur[1])) else { continue };
        let columns = across.columns_at(widen(offsets, blur[0]));
        match blocks.last_mut() {
            _ if columns.is_empty() => {}
            Some(below) if below.end == [columns.end, bottom] && below.start[0] == columns.start => below.end[1] = top,
            _ => blocks.push(Cells { start: [columns.start, bottom], end: [columns.end, top] }),
        }
    }
    blocks
}
