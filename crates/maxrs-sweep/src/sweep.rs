//! The plane sweep (Imai and Asano, 1983) over boxes of any sizes and weights of either sign.
//!
//! It works on ranks: whoever sorts the edges has decided every tie, and no geometry is left here.

use std::ops::{ControlFlow, Range};

use maxrs_core::{Found, FixedPoint};

use crate::AsbTree;

const ROWS_BETWEEN_CHECKS: u32 = 1024;

/// A weighted box on a board of whole columns and rows. It may be empty.
#[derive(Clone, Debug)]
pub struct RankedBox<T> {
    /// The columns that it covers.
    pub columns: Range<u32>,
    /// The rows that it covers.
    pub rows: Range<u32>,
    /// What it adds to each of its squares.
    pub weight: T,
}

/// The heaviest square of a board of `[columns, rows]`, at least one each, in O(n log n + rows).
///
/// Ties go to the lowest row, and then to the lowest column. Now and then `go_on` hears the best
/// total so far, and may end the sweep.
pub fn deepest<T: FixedPoint>(
    boxes: &[RankedBox<T>],
    board: [u32; 2],
    mut go_on: impl FnMut(T) -> bool,
) -> Found<T, [u32; 2]> {
    let mut best = Found { total: T::LOWEST, position: [0, 0] };
    sweep_rows(boxes, board, |row, tree| {
        if tree.max() > best.total {
            best = Found { total: tree.max(), position: [tree.position_of_max() as u32, row] };
        }
        let stops = row % ROWS_BETWEEN_CHECKS == ROWS_BETWEEN_CHECKS - 1 && row + 1 < board[1] && !go_on(best.total);
        if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    best
}

/// Shows `visit` the weights of each row's squares, from the lowest row up.
#[inline]
pub fn sweep_rows<T: FixedPoint>(
    boxes: &[RankedBox<T>],
    [columns, rows]: [u32; 2],
    mut visit: impl FnMut(u32, &AsbTree<T>) -> ControlFlow<()>,
) {
    let (events, row_ends) = events_by_row(boxes, rows);
    let (mut tree, mut done) = (AsbTree::new(columns as usize), 0);
    for (row, end) in (0..rows).zip(row_ends) {
        for &event in &events[done..end as usize] {
            let RankedBox { columns, weight, .. } = &boxes[event as usize / 2];
            tree.add(
                columns.start as usize..columns.end as usize,
                if event % 2 == 0 { *weight } else { T::ZERO - *weight },
            );
        }
        done = end as usize;
        if visit(row, &tree).is_break() {
            break;
        }
    }
}

/// A counting sort. Event `2i` opens box `i` and `2i + 1` closes it. Also returns each row's end.
fn events_by_row<T>(boxes: &[RankedBox<T>], rows: u32) -> (Vec<u32>, Vec<u32>) {
    let solid = || boxes.iter().zip(0..).filter(|(ranked, _)| !ranked.columns.is_empty() && !ranked.rows.is_empty());
    let mut next = vec![0_u32; rows as usize + 1];
    for (ranked, _) in solid() {
        next[ranked.rows.start as usize] += 1;
        next[ranked.rows.end as usize] += 1;
    }
    let mut count = 0;
    for start in &mut next {
        count += std::mem::replace(start, count);
    }
    let mut events = vec![0; count as usize];
    for (ranked, number) in solid() {
        for (row, event) in [(ranked.rows.start, 2 * number), (ranked.rows.end, 2 * number + 1)] {
            events[next[row as usize] as usize] = event;
            next[row as usize] += 1;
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
            let board = [rng.random_range(1..25), rng.random_range(1..25)];
            let boxes: Vec<_> = (0..rng.random_range(0..30))
                .map(|_| {
                    let [columns, rows] = board.map(|len| rng.random_range(0..=len)..rng.random_range(0..=len));
                    RankedBox { columns, rows, weight: rng.random_range(-4..8_i64) }
                })
                .collect();
            let depth = |[x, y]: [u32; 2]| {
                boxes.iter().filter(|b| b.columns.contains(&x) && b.rows.contains(&y)).map(|b| b.weight).sum::<i64>()
            };
            let squares = (0..board[1]).flat_map(|y| (0..board[0]).map(move |x| [x, y]));
            let expected = squares.rev().max_by_key(|&square| depth(square)).unwrap();
            let found = deepest(&boxes, board, |_| true);
            assert_eq!((found.total, found.position), (depth(expected), expected));
        }
    }
}
