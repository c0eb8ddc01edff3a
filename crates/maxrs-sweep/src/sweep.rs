//! The plane sweep (Imai and Asano, 1983) over boxes of any sizes and weights of either sign.
//!
//! It works in rank space: whoever sorts the edges has decided every tie, and no geometry is left.

use std::ops::{ControlFlow, Range};

use maxrs_core::{FixedPoint, Found};

use crate::tree::RawAsbTree;

/// Trades the cost of asking whether to go on, which may read the clock, for the delay of a stop.
const ROWS_BETWEEN_CHECKS: u32 = 1024;

/// A weighted box on a grid of whole columns and rows. It may be empty.
#[derive(Clone, Debug)]
pub struct RankedBox<T> {
    /// The columns that it covers.
    pub columns: Range<u32>,
    /// The rows that it covers.
    pub rows: Range<u32>,
    /// What it adds to each of its cells.
    pub weight: T,
}

impl<T> RankedBox<T> {
    #[inline]
    fn is_empty(&self) -> bool {
        self.columns.start >= self.columns.end || self.rows.start >= self.rows.end
    }
}

/// The heaviest cell of a grid of `[columns, rows]`, at least one each, in O(n log n + rows).
///
/// Ties go to the lowest row, and then to the lowest column. Now and then `go_on` is given the best
/// total so far, and may end the sweep.
pub fn deepest<T: FixedPoint>(
    boxes: &[RankedBox<T>],
    grid: [u32; 2],
    mut go_on: impl FnMut(T) -> bool,
) -> Found<T, [u32; 2]> {
    deepest_erased(boxes, grid, &mut go_on)
}

/// Compiled once for each `T`, and not again for each caller's closure.
fn deepest_erased<T: FixedPoint>(
    boxes: &[RankedBox<T>],
    grid: [u32; 2],
    go_on: &mut dyn FnMut(T) -> bool,
) -> Found<T, [u32; 2]> {
    let mut best = Found {
        total: T::LOWEST,
        position: [0, 0],
    };
    sweep_rows(boxes, grid, |row, tree| {
        if tree.max() > best.total {
            best = Found {
                total: tree.max(),
                position: [tree.position_of_max() as u32, row],
            };
        }
        let swept = row + 1;
        if swept % ROWS_BETWEEN_CHECKS == 0 && swept < grid[1] && !go_on(best.total) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    best
}

/// Shows `visit` the weights of each row's cells, from the lowest row up.
#[inline]
pub fn sweep_rows<T: FixedPoint>(
    boxes: &[RankedBox<T>],
    [columns, rows]: [u32; 2],
    mut visit: impl FnMut(u32, &RawAsbTree<T>) -> ControlFlow<()>,
) {
    debug_assert!(columns > 0 && rows > 0);
    let (events, row_ends) = events_by_row(boxes, rows);
    let mut tree = RawAsbTree::new(columns as usize);
    let mut done = 0;
    for row in 0..rows {
        let end = row_ends[row as usize] as usize;
        for &event in &events[done..end] {
            let RankedBox {
                columns, weight, ..
            } = &boxes[event as usize / 2];
            tree.add(
                columns.start as usize..columns.end as usize,
                if event % 2 == 0 {
                    *weight
                } else {
                    T::ZERO - *weight
                },
            );
        }
        done = end;
        if visit(row, &tree).is_break() {
            break;
        }
    }
}

/// A counting sort. Event `2i` opens box `i` and `2i + 1` closes it. Also returns each row's end.
fn events_by_row<T>(boxes: &[RankedBox<T>], rows: u32) -> (Vec<u32>, Vec<u32>) {
    debug_assert!(boxes.len() <= u32::MAX as usize / 2);
    let mut next = vec![0_u32; rows as usize + 1];
    for ranked in boxes {
        if !ranked.is_empty() {
            debug_assert!(ranked.rows.end <= rows);
            next[ranked.rows.start as usize] += 1;
            next[ranked.rows.end as usize] += 1;
        }
    }
    let mut count = 0;
    for start in &mut next {
        count += std::mem::replace(start, count);
    }
    let mut events = vec![0; count as usize];
    let mut enter = |row: u32, event: usize| {
        events[next[row as usize] as usize] = event as u32;
        next[row as usize] += 1;
    };
    for (number, ranked) in boxes.iter().enumerate() {
        if !ranked.is_empty() {
            enter(ranked.rows.start, 2 * number);
            enter(ranked.rows.end, 2 * number + 1);
        }
    }
    (events, next)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn unequal_boxes_match_a_count_of_every_square() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(2);
        for _ in 0..2000 {
            let grid = [rng.random_range(1..25), rng.random_range(1..25)];
            let boxes: Vec<_> = (0..rng.random_range(0..30))
                .map(|_| {
                    let [columns, rows] =
                        grid.map(|len| rng.random_range(0..=len)..rng.random_range(0..=len));
                    RankedBox {
                        columns,
                        rows,
                        weight: rng.random_range(-4..8_i64),
                    }
                })
                .collect();
            let depth = |[x, y]: [u32; 2]| {
                boxes
                    .iter()
                    .filter(|b| b.columns.contains(&x) && b.rows.contains(&y))
                    .map(|b| b.weight)
                    .sum::<i64>()
            };
            let cells = (0..grid[1]).flat_map(|y| (0..grid[0]).map(move |x| [x, y]));
            let expected = cells.rev().max_by_key(|&cell| depth(cell)).unwrap();
            let found = deepest(&boxes, grid, |_| true);
            assert_eq!((found.total, found.position), (depth(expected), expected));
        }
    }
}
