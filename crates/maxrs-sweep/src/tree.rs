//! The aSB-tree (Du, Zhang and Xia, 2005, section 4.3).
//!
//! Departures from the paper: all intervals are known before the sweep, so the tree never splits
//! or merges a node and lives in flat arrays without pointers; and entries do not store where their
//! maximum is, because walking down on the rare improvement is cheaper than maintaining that.

use std::ops::Range;

use maxrs_core::FixedPoint;

/// A row of values, all zero at first, with range add and range maximum in O(log n).
///
/// The default fan-out is the fastest in the `tree` benchmark.
#[derive(Debug)]
pub struct AsbTree<T, const FAN_OUT: usize = 4> {
    leaves: Vec<[T; FAN_OUT]>,
    /// The index nodes, level by level from the lowest.
    nodes: Vec<Node<T, FAN_OUT>>,
    /// Where each level starts in `nodes`.
    levels: Vec<usize>,
    max: T,
}

#[derive(Clone, Copy, Debug)]
struct Node<T, const FAN_OUT: usize> {
    /// What was added to the whole of each entry's interval, and not passed down.
    full_cover: [T; FAN_OUT],
    /// Each entry's greatest value, with its own full cover and without its ancestors'.
    max: [T; FAN_OUT],
}

impl<T: FixedPoint, const FAN_OUT: usize> AsbTree<T, FAN_OUT> {
    /// A tree over `len` values, at least one.
    pub fn new(len: usize) -> Self {
        // Unused entries hold the lowest value, and no range reaches them.
        let level = |entries: usize| {
            (0..entries.div_ceil(FAN_OUT)).map(move |node| {
                std::array::from_fn(|at| if node * FAN_OUT + at < entries { T::ZERO } else { T::LOWEST })
            })
        };
        let leaves: Vec<_> = level(len).collect();
        let (mut nodes, mut levels) = (Vec::with_capacity(leaves.len() / (FAN_OUT - 1) + 8), Vec::with_capacity(8));
        let mut entries = leaves.len();
        while entries > 1 {
            levels.push(nodes.len());
            nodes.extend(level(entries).map(|max| Node { full_cover: [T::ZERO; FAN_OUT], max }));
            entries = entries.div_ceil(FAN_OUT);
        }
        Self { leaves, nodes, levels, max: T::ZERO }
    }

    /// Adds `weight` to every value in a range that is not empty.
    #[inline]
    pub fn add(&mut self, range: Range<usize>, weight: T) {
        // The two paths from the range's ends to the root, and the maximum of each one's last node.
        let (mut left, mut right) = (range.start / FAN_OUT, (range.end - 1) / FAN_OUT);
        let mut add_to_leaf = |leaf: usize| {
            add_where_inside(&mut self.leaves[leaf], leaf, &range, weight);
            greatest(&self.leaves[leaf])
        };
        let mut left_max = add_to_leaf(left);
        let mut right_max = if left == right { left_max } else { add_to_leaf(right) };
        let mut levels = self.levels.iter();
        while left != right
            && let Some(&level) = levels.next()
        {
            let between = left + 1..right;
            self.nodes[level + left / FAN_OUT].refresh(left, left_max);
            self.nodes[level + right / FAN_OUT].refresh(right, right_max);
            (left, right) = (left / FAN_OUT, right / FAN_OUT);
            left_max = self.nodes[level + left].cover(left, &between, weight);
            right_max = if left == right { left_max } else { self.nodes[level + right].cover(right, &between, weight) };
        }
        for &level in levels {
            let node = &mut self.nodes[level + left / FAN_OUT];
            node.refresh(left, left_max);
            (left, left_max) = (left / FAN_OUT, greatest(&node.max));
        }
        self.max = left_max;
    }

    /// The greatest value.
    #[inline]
    pub fn max(&self) -> T {
        self.max
    }

    /// The first place that holds the greatest value.
    pub fn position_of_max(&self) -> usize {
        self.first_greatest_below(self.levels.len() + 1, 0)
    }

    /// The greatest value in a range and the first place that holds it; `None` if the range is empty.
    pub fn max_in(&self, range: Range<usize>) -> Option<(T, usize)> {
        let mut best = None;
        self.greatest_entry(self.levels.len(), 0, &range, T::ZERO, &mut best);
        best.map(|(max, height, entry)| (max, self.first_greatest_below(height, entry)))
    }

    /// Improves on `best` with the entries of one node that make up its part of the range. Its ancestors' full
    /// covers add up to `above`. Only the two entries at the range's ends are opened.
    fn greatest_entry(
        &self,
        height: usize,
        node: usize,
        range: &Range<usize>,
        above: T,
        best: &mut Option<(T, usize, usize)>,
    ) {
        let (width, first) = (FAN_OUT.pow(height as u32), node * FAN_OUT);
        let entries = (range.start / width).max(first)..range.end.div_ceil(width).min(first + FAN_OUT);
        for entry in entries.filter(|_| !range.is_empty()) {
            let inner = height.checked_sub(1).map(|level| &self.nodes[self.levels[level] + node]);
            let value = above + inner.map_or_else(|| &self.leaves[node], |inner| &inner.max)[entry - first];
            if best.is_some_and(|(max, ..)| value <= max) {
                continue;
            }
            match inner.filter(|_| entry * width < range.start || range.end < (entry + 1) * width) {
                Some(inner) => {
                    self.greatest_entry(height - 1, entry, range, above + inner.full_cover[entry - first], best)
                }
                None => *best = Some((value, height, entry)),
            }
        }
    }

    /// The first place of the greatest value below an entry that is `height` levels above the values.
    fn first_greatest_below(&self, height: usize, entry: usize) -> usize {
        (0..height).rfold(entry, |node, level| {
            let values = level
                .checked_sub(1)
                .map_or_else(|| &self.leaves[node], |level| &self.nodes[self.levels[level] + node].max);
            let max = greatest(values);
            node * FAN_OUT + values.iter().take_while(|&&value| value < max).count()
        })
    }
}

impl<T: FixedPoint, const FAN_OUT: usize> Node<T, FAN_OUT> {
    #[inline]
    fn refresh(&mut self, entry: usize, max_below: T) {
        self.max[entry % FAN_OUT] = self.full_cover[entry % FAN_OUT] + max_below;
    }

    /// Adds to those of its level's `entries` that this node holds, and returns its maximum.
    #[inline]
    fn cover(&mut self, node: usize, entries: &Range<usize>, weight: T) -> T {
        add_where_inside(&mut self.full_cover, node, entries, weight);
        add_where_inside(&mut self.max, node, entries, weight);
        greatest(&self.max)
    }
}

/// Touches every entry, because the ends of a range are too irregular for branches.
#[inline]
fn add_where_inside<T: FixedPoint, const FAN_OUT: usize>(
    values: &mut [T; FAN_OUT],
    node: usize,
    entries: &Range<usize>,
    weight: T,
) {
    let offset = (node * FAN_OUT).wrapping_sub(entries.start);
    for (at, value) in values.iter_mut().enumerate() {
        let inside = offset.wrapping_add(at) < entries.end - entries.start;
        *value = *value + std::hint::select_unpredictable(inside, weight, T::ZERO);
    }
}

#[inline]
fn greatest<T: FixedPoint, const FAN_OUT: usize>(values: &[T; FAN_OUT]) -> T {
    values[1..].iter().fold(values[0], |max, &value| std::hint::select_unpredictable(value > max, value, max))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    fn behaves_like_a_plain_row<const FAN_OUT: usize>() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(FAN_OUT as u64);
        let first_max =
            |row: &[i64], range: Range<usize>| range.rev().map(|at| (row[at], at)).max_by_key(|&(value, _)| value);
        for len in (1..70).chain([255, 256, 257, 1000]) {
            let (mut tree, mut row) = (AsbTree::<i64, FAN_OUT>::new(len), vec![0; len]);
            for _ in 0..100 {
                let (start, weight) = (rng.random_range(0..len), rng.random_range(-5..=5));
                let range = start..rng.random_range(start + 1..=len);
                row[range.clone()].iter_mut().for_each(|value| *value += weight);
                tree.add(range, weight);
                assert_eq!(Some((tree.max(), tree.position_of_max())), first_max(&row, 0..len));
                let query = rng.random_range(0..=len)..rng.random_range(0..=len);
                assert_eq!(tree.max_in(query.clone()), first_max(&row, query));
            }
        }
    }

    #[test]
    fn every_fan_out_behaves_like_a_plain_row() {
        behaves_like_a_plain_row::<2>();
        behaves_like_a_plain_row::<3>();
        behaves_like_a_plain_row::<4>();
        behaves_like_a_plain_row::<16>();
    }
}
