//! The aSB-tree (Du, Zhang and Xia, 2005, section 4.3).
//!
//! Departures from the paper: all intervals are known before the sweep, so the tree never splits
//! or merges a node and lives in flat arrays without pointers; and entries do not store where their
//! maximum is, because walking down on the rare improvement is cheaper than maintaining that.

use std::hint::select_unpredictable;
use std::ops::Range;

use maxrs_core::FixedPoint;

/// A row of values, all zero at first, with range add and range maximum in O(log n).
///
/// It trusts its caller: ranges lie in the row, and `T` holds every sum of some of the weights
/// added. `CheckedAsbTree` checks both.
///
/// A greater fan-out trades fewer levels for more entries to touch on each. The default is the
/// fastest in the `tree` benchmark.
#[derive(Clone, Debug)]
pub struct RawAsbTree<T, const FAN_OUT: usize = 4> {
    /// Entries beyond the row, here and in [`AsbNode::max`], hold `T::LOWEST`. No range reaches
    /// them, so they never win.
    leaves: Vec<[T; FAN_OUT]>,
    /// The index nodes, level by level from the lowest.
    nodes: Vec<AsbNode<T, FAN_OUT>>,
    /// Where each level starts in `nodes`.
    levels: Vec<usize>,
    len: usize,
    max: T,
}

#[derive(Clone, Copy, Debug)]
struct AsbNode<T, const FAN_OUT: usize> {
    /// What was added to the whole of each entry's interval, and not passed down.
    full_cover: [T; FAN_OUT],
    /// Each entry's greatest value, with its own full cover and without its ancestors'.
    max: [T; FAN_OUT],
}

/// An entry of a node, and the greatest value below it.
#[derive(Clone, Copy)]
struct EntryMax<T> {
    value: T,
    /// How many levels it lies above the values.
    height: usize,
    /// Its number among the entries of its level.
    entry: usize,
}

impl<T: FixedPoint, const FAN_OUT: usize> RawAsbTree<T, FAN_OUT> {
    /// A tree over `len` values, at least one.
    pub fn new(len: usize) -> Self {
        const { assert!(FAN_OUT >= 2) };
        debug_assert!(len > 0);
        let zeros = [T::ZERO; FAN_OUT];
        let mut entries = len.div_ceil(FAN_OUT);
        let mut leaves = vec![zeros; entries];
        leaves[entries - 1] = last_node(len);
        // Rounding up adds at most one node on each level to the geometric series.
        let height = entries.ilog(FAN_OUT) as usize + 1;
        let mut nodes = Vec::with_capacity(entries / (FAN_OUT - 1) + height);
        let mut levels = Vec::with_capacity(height);
        while entries > 1 {
            levels.push(nodes.len());
            let count = entries.div_ceil(FAN_OUT);
            for _ in 1..count {
                nodes.push(AsbNode {
                    full_cover: zeros,
                    max: zeros,
                });
            }
            nodes.push(AsbNode {
                full_cover: zeros,
                max: last_node(entries),
            });
            entries = count;
        }
        Self {
            leaves,
            nodes,
            levels,
            len,
            max: T::ZERO,
        }
    }

    /// The same tree with every value times `2^shift`, which `U` must hold exactly.
    pub(crate) fn rescaled<U: FixedPoint>(&self, shift: i32) -> RawAsbTree<U, FAN_OUT>
    where
        T: Into<i128>,
    {
        let convert = |from: &[T; FAN_OUT], to: &mut [U; FAN_OUT]| {
            for at in 0..FAN_OUT {
                if from[at] != T::LOWEST {
                    to[at] = U::shifted(from[at].into(), shift);
                }
            }
        };
        let mut tree = RawAsbTree::new(self.len);
        for at in 0..self.leaves.len() {
            convert(&self.leaves[at], &mut tree.leaves[at]);
        }
        for at in 0..self.nodes.len() {
            convert(&self.nodes[at].full_cover, &mut tree.nodes[at].full_cover);
            convert(&self.nodes[at].max, &mut tree.nodes[at].max);
        }
        tree.max = U::shifted(self.max.into(), shift);
        tree
    }

    /// Adds `weight` to every value in a range that is not empty.
    #[inline]
    pub fn add(&mut self, range: Range<usize>, weight: T) {
        debug_assert!(range.start < range.end && range.end <= self.len);
        // The two paths from the range's ends to the root, and the maximum of each one's last node.
        let mut left = range.start / FAN_OUT;
        let mut right = (range.end - 1) / FAN_OUT;
        let mut add_to_leaf = |leaf: usize| {
            add_where_inside(&mut self.leaves[leaf], leaf, &range, weight);
            greatest(&self.leaves[leaf])
        };
        let mut left_max = add_to_leaf(left);
        let mut right_max = if left == right {
            left_max
        } else {
            add_to_leaf(right)
        };
        let mut levels = self.levels.iter();
        while left != right
            && let Some(&level) = levels.next()
        {
            let between = left + 1..right;
            self.nodes[level + left / FAN_OUT].refresh(left, left_max);
            self.nodes[level + right / FAN_OUT].refresh(right, right_max);
            left /= FAN_OUT;
            right /= FAN_OUT;
            left_max = self.nodes[level + left].cover(left, &between, weight);
            right_max = if left == right {
                left_max
            } else {
                self.nodes[level + right].cover(right, &between, weight)
            };
        }
        for &level in levels {
            let node = &mut self.nodes[level + left / FAN_OUT];
            node.refresh(left, left_max);
            left /= FAN_OUT;
            left_max = greatest(&node.max);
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

    /// The greatest value in a range and the first place that holds it; `None` for an empty range.
    pub fn max_in(&self, range: Range<usize>) -> Option<(T, usize)> {
        if range.is_empty() {
            return None;
        }
        debug_assert!(range.end <= self.len);
        let mut best = None;
        self.greatest_entry(self.levels.len(), 0, &range, T::ZERO, &mut best);
        let best = best?;
        Some((
            best.value,
            self.first_greatest_below(best.height, best.entry),
        ))
    }

    /// Improves on `best` with the entries of one node that make up its part of the range. Its
    /// ancestors' full covers add up to `above`. Only the entries at the range's ends are opened.
    fn greatest_entry(
        &self,
        height: usize,
        node: usize,
        range: &Range<usize>,
        above: T,
        best: &mut Option<EntryMax<T>>,
    ) {
        let width = FAN_OUT.pow(height as u32);
        let first = node * FAN_OUT;
        let maxima = self.maxima(height, node);
        for entry in
            (range.start / width).max(first)..range.end.div_ceil(width).min(first + FAN_OUT)
        {
            // The maximum of the whole entry bounds that of its part in the range.
            let value = above + maxima[entry - first];
            if matches!(best, Some(best) if value <= best.value) {
                continue;
            }
            if range.start <= entry * width && (entry + 1) * width <= range.end {
                *best = Some(EntryMax {
                    value,
                    height,
                    entry,
                });
            } else {
                debug_assert!(height > 0, "a single value is in the range or out of it");
                let cover = self.nodes[self.levels[height - 1] + node].full_cover[entry - first];
                self.greatest_entry(height - 1, entry, range, above + cover, best);
            }
        }
    }

    /// The first place of the greatest value below an entry that is `height` levels above them.
    fn first_greatest_below(&self, mut height: usize, mut entry: usize) -> usize {
        while height > 0 {
            height -= 1;
            let maxima = self.maxima(height, entry);
            let max = greatest(maxima);
            let mut at = 0;
            while at + 1 < FAN_OUT && maxima[at] < max {
                at += 1;
            }
            entry = entry * FAN_OUT + at;
        }
        debug_assert!(entry < self.len);
        entry
    }

    /// The greatest values of a node's entries. Leaves have height 0.
    #[inline]
    fn maxima(&self, height: usize, node: usize) -> &[T; FAN_OUT] {
        if height == 0 {
            &self.leaves[node]
        } else {
            &self.nodes[self.levels[height - 1] + node].max
        }
    }
}

impl<T: FixedPoint, const FAN_OUT: usize> AsbNode<T, FAN_OUT> {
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

/// The last node of a level that has so many entries.
fn last_node<T: FixedPoint, const FAN_OUT: usize>(entries: usize) -> [T; FAN_OUT] {
    let mut node = [T::LOWEST; FAN_OUT];
    for value in &mut node[..(entries - 1) % FAN_OUT + 1] {
        *value = T::ZERO;
    }
    node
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
        *value = *value + select_unpredictable(inside, weight, T::ZERO);
    }
}

#[inline]
fn greatest<T: FixedPoint, const FAN_OUT: usize>(values: &[T; FAN_OUT]) -> T {
    let mut max = values[0];
    for &value in &values[1..] {
        max = select_unpredictable(value > max, value, max);
    }
    max
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    fn behaves_like_a_plain_row<const FAN_OUT: usize>() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(FAN_OUT as u64);
        let first_max = |row: &[i64], range: Range<usize>| {
            range
                .rev()
                .map(|at| (row[at], at))
                .max_by_key(|&(value, _)| value)
        };
        for len in (1..70).chain([255, 256, 257, 1000]) {
            let mut tree = RawAsbTree::<i64, FAN_OUT>::new(len);
            let mut row = vec![0; len];
            for _ in 0..100 {
                let start = rng.random_range(0..len);
                let weight = rng.random_range(-5..=5);
                let range = start..rng.random_range(start + 1..=len);
                row[range.clone()]
                    .iter_mut()
                    .for_each(|value| *value += weight);
                tree.add(range, weight);
                assert_eq!(
                    Some((tree.max(), tree.position_of_max())),
                    first_max(&row, 0..len)
                );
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
