//! The plane sweep over some squares in one cell (section 4 of the paper).

use std::ops::ControlFlow;

use maxrs_core::{Found, FixedPoint};
use maxrs_sweep::{RankedBox, sweep_rows};

use crate::area::Area;
use crate::axes::Zone;
use crate::lattice::one;
use crate::squares::Squares;

/// A weight, and a box that each square holds wholly or not at all.
pub(crate) type Peak<T> = Found<T, Area<T>>;

/// The deepest position of `cell` that meets the zone, if any does. The squares must not be empty.
pub(crate) fn deepest_in<T: FixedPoint>(
    squares: &Squares<T>,
    slots: &[u32],
    cell: &Area<T>,
    zone: Option<&Zone<T>>,
) -> Option<Peak<T>> {
    let mut edges = [Vec::with_capacity(2 * slots.len()), Vec::with_capacity(2 * slots.len())];
    let mut boxes = Vec::with_capacity(slots.len());
    for &slot in slots {
        let (area, number) = (squares.area(slot), 2 * boxes.len() as u32);
        if area.meets(cell) {
            for (axis, edges) in edges.iter_mut().enumerate() {
                edges.extend((area.min[axis] > cell.min[axis]).then_some((area.min[axis], number)));
                edges.extend((area.max[axis] < cell.max[axis]).then(|| (area.max[axis] + one(), number + 1)));
            }
            boxes.push(RankedBox { columns: 0..u32::MAX, rows: 0..u32::MAX, weight: squares.get(slot).weight });
        }
    }
    let peaks_only = zone.is_none() && boxes.iter().all(|ranked| ranked.weight >= T::ZERO);
    let [across, up] = [0, 1].map(|axis| rank(std::mem::take(&mut edges[axis]), axis, cell, peaks_only, &mut boxes));
    let mut best = None::<Peak<T>>;
    sweep_rows(&boxes, [across.len() as u32, up.len() as u32], |row, tree| {
        let ([low, high], beats) = (up[row as usize], |total: T| best.is_none_or(|best| total > best.total));
        let found = match zone {
            _ if !beats(tree.max()) => None,
            None => Some((tree.max(), tree.position_of_max())),
            Some(zone) => zone.across(low, high).and_then(|[first, last]| {
                tree.max_in(
                    across.partition_point(|&[_, end]| end < first)
                        ..across.partition_point(|&[start, _]| start <= last),
                )
            }),
        };
        if let Some((total, column)) = found.filter(|&(total, _)| beats(total)) {
            best = Some(Found { total, position: Area { min: [across[column][0], low], max: [across[column][1], high] } });
        }
        ControlFlow::Continue(())
    });
    best
}

/// Gives the boxes their ranks on one axis, and returns each rank's first and last place. With
/// `peaks_only`, only the stretches from a start to an end get a rank.
fn rank<T: FixedPoint>(
    mut edges: Vec<(T, u32)>,
    axis: usize,
    cell: &Area<T>,
    peaks_only: bool,
    boxes: &mut [RankedBox<T>],
) -> Vec<[T; 2]> {
    fn range<T>(ranked: &mut RankedBox<T>, axis: usize) -> &mut std::ops::Range<u32> {
        if axis == 0 { &mut ranked.columns } else { &mut ranked.rows }
    }
    edges.sort_unstable_by_key(|&(place, _)| place);
    let (mut ranks, mut open) = (Vec::with_capacity(edges.len() + 1), Some(cell.min[axis]));
    for group in edges.chunk_by(|a, b| a.0 == b.0) {
        let (place, has) = (group[0].0, |kind: u32| !peaks_only || group.iter().any(|&(_, number)| number % 2 == kind));
        ranks.extend(open.take_if(|_| has(1)).map(|first| [first, place - one()]));
        open = has(0).then_some(place).or(open);
        for &(_, number) in group {
            let range = range(&mut boxes[number as usize / 2], axis);
            *(if number % 2 == 0 { &mut range.start } else { &mut range.end }) = ranks.len() as u32;
        }
    }
    ranks.extend(open.map(|first| [first, cell.max[axis]]));
    boxes.iter_mut().map(|ranked| range(ranked, axis)).for_each(|range| range.end = range.end.min(ranks.len() as u32));
    ranks
}
