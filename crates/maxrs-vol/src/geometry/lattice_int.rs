//! The two integer types in which an index works.

use std::collections::BinaryHeap;

use maxrs_core::{FixedPoint, Wide};

/// A coordinate or a weight on a lattice.
///
/// Each sort and selection of the standard library is thousands of lines to compile. Only the
/// usual width gets them; the rare one makes do with a heap.
pub(crate) trait LatticeInt: FixedPoint {
    /// Sorts numbered edges by place.
    fn sort_edges(edges: &mut Vec<(Self, u32)>);

    /// The lower median of at least one value.
    fn median(values: Vec<Self>) -> Self;

    #[inline]
    fn one() -> Self {
        Self::shifted(1, 0)
    }
}

impl LatticeInt for i128 {
    fn sort_edges(edges: &mut Vec<(Self, u32)>) {
        edges.sort_unstable_by_key(|&(place, _)| place);
    }

    fn median(mut values: Vec<Self>) -> Self {
        let middle = (values.len() - 1) / 2;
        *values.select_nth_unstable(middle).1
    }
}

impl LatticeInt for Wide {
    fn sort_edges(edges: &mut Vec<(Self, u32)>) {
        *edges = BinaryHeap::from(std::mem::take(edges)).into_sorted_vec();
    }

    fn median(values: Vec<Self>) -> Self {
        let mut edges = Vec::with_capacity(values.len());
        for &value in &values {
            edges.push((value, 0));
        }
        Self::sort_edges(&mut edges);
        edges[(edges.len() - 1) / 2].0
    }
}
