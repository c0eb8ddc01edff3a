//! The plane sweep over some squares in one cell (section 4 of the paper).

use std::ops::ControlFlow;

use maxrs_core::{Control, Found};
use maxrs_sweep::{EdgeRanks, RankedBox, sweep_rows};

use crate::geometry::lattice_box::LatticeBox;
use crate::geometry::lattice_int::LatticeInt;
use crate::geometry::query_box::QueryBox;
use crate::squares::Squares;

/// A sweep looks at the clock once in so many rows, which take about a millisecond.
const ROWS_PER_CHECK: usize = 4096;

/// A weight, and a box that each square holds wholly or not at all.
pub(crate) type Peak<T> = Found<T, LatticeBox<T>>;

/// Whether a total is better than the best so far.
#[inline]
pub(crate) fn beats<T: LatticeInt>(total: T, best: &Option<Peak<T>>) -> bool {
    match best {
        Some(best) => total > best.total,
        None => true,
    }
}

/// The deepest position of `cell` that meets the query box, if any does. If `control` stops
/// the sweep, the result is of no use.
pub(crate) fn deepest_in<T: LatticeInt>(
    squares: &Squares<T>,
    slots: &[u32],
    cell: &LatticeBox<T>,
    query: Option<&QueryBox<T>>,
    control: Option<&Control>,
) -> Option<Peak<T>> {
    debug_assert!(!cell.is_empty());
    let mut edges = [
        Vec::with_capacity(2 * slots.len()),
        Vec::with_capacity(2 * slots.len()),
    ];
    let mut boxes = Vec::with_capacity(slots.len());
    // A query box may hold no peak at all.
    let mut peaks_only = query.is_none();
    for &slot in slots {
        let square = squares.box_of(slot);
        debug_assert!(!square.is_empty());
        if !square.meets(cell) {
            continue;
        }
        let number = 2 * boxes.len() as u32;
        for (axis, edges) in edges.iter_mut().enumerate() {
            if square.min[axis] > cell.min[axis] {
                edges.push((square.min[axis], number));
            }
            if square.max[axis] < cell.max[axis] {
                edges.push((square.max[axis] + T::one(), number + 1));
            }
        }
        let weight = squares.get(slot).weight;
        peaks_only &= weight >= T::ZERO;
        boxes.push(RankedBox {
            columns: 0..0,
            rows: 0..0,
            weight,
        });
    }
    let is_stopped = || slots.len() >= ROWS_PER_CHECK && control.is_some_and(Control::should_stop);
    let [across, up] = edges;
    let columns = rank(across, 0, cell, peaks_only, &mut boxes);
    if is_stopped() {
        return None;
    }
    let rows = rank(up, 1, cell, peaks_only, &mut boxes);

    let mut best = None;
    sweep_rows(
        &boxes,
        [columns.len() as u32, rows.len() as u32],
        |row, tree| {
            if (row as usize).is_multiple_of(ROWS_PER_CHECK) && is_stopped() {
                return ControlFlow::Break(());
            }
            // The maximum of the whole row bounds that of its part in the query box.
            if !beats(tree.max(), &best) {
                return ControlFlow::Continue(());
            }
            let [low, high] = rows[row as usize];
            let found = match query {
                None => Some((tree.max(), tree.position_of_max())),
                Some(query) => match query.across(low, high) {
                    Some([first, last]) => tree.max_in(
                        count_below(&columns, 1, first)..count_below(&columns, 0, last + T::one()),
                    ),
                    None => None,
                },
            };
            if let Some((total, column)) = found
                && beats(total, &best)
            {
                let [left, right] = columns[column];
                best = Some(Found {
                    total,
                    position: LatticeBox {
                        min: [left, low],
                        max: [right, high],
                    },
                });
            }
            ControlFlow::Continue(())
        },
    );
    best
}

/// How many slots have their first place (`end` 0), or their last (`end` 1), below `place`.
fn count_below<T: LatticeInt>(slots: &[[T; 2]], end: usize, place: T) -> usize {
    slots.partition_point(|slot| slot[end] < place)
}

/// Gives the boxes their slots on one axis, and returns each slot's first and last place.
fn rank<T: LatticeInt>(
    mut edges: Vec<(T, u32)>,
    axis: usize,
    cell: &LatticeBox<T>,
    peaks_only: bool,
    boxes: &mut [RankedBox<T>],
) -> Vec<[T; 2]> {
    T::sort_edges(&mut edges);
    // A start never ties with an end, because exactly one of the two carries an infinitesimal.
    debug_assert!(edges.is_sorted_by(|a, b| a.0 < b.0 || a.1 % 2 == b.1 % 2));
    let ranks = EdgeRanks::new(boxes.len(), edges.iter().copied(), peaks_only);
    for (number, ranked) in boxes.iter_mut().enumerate() {
        let slots = if axis == 0 {
            &mut ranked.columns
        } else {
            &mut ranked.rows
        };
        *slots = ranks.slots_of(number);
    }
    let mut places = Vec::with_capacity(ranks.edges_before.len());
    for &before in &ranks.edges_before {
        let next = before as usize;
        let first = if next == 0 {
            cell.min[axis]
        } else {
            edges[next - 1].0
        };
        let last = if next == edges.len() {
            cell.max[axis]
        } else {
            edges[next].0 - T::one()
        };
        places.push([first, last]);
    }
    places
}
