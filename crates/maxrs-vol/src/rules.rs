//! What an index answers, and how.

use std::ops::{Add, Sub};

use maxrs_core::{Boundary, Corners, DoubleDouble};

/// What an index answers.
#[derive(Clone, Copy, Debug)]
pub struct IndexRules {
    /// The metric's axes.
    pub axes: IndexAxes,
    /// Whether a buffer holds its edge.
    pub boundary: Boundary,
    /// For MaxRS, the window's sides. It needs the upright axes, a partition, and no sites.
    pub window: Option<[DoubleDouble; 2]>,
    /// For MaxRS, the allowed centres.
    pub within: Option<Corners>,
    /// How to search.
    pub method: IndexMethod,
    /// The sizes of the nodes.
    pub tuning: PartitionTuning,
}

/// The axes `u` and `v` in which the buffers are upright squares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndexAxes {
    /// `2x` and `2y`, for L∞ and for windows, whose half sides then need no halving.
    Upright,
    /// `x + y` and `y - x`, in which L1 is L∞.
    Turned,
}

impl IndexAxes {
    #[inline]
    pub(crate) fn apply<N: Clone + Add<Output = N> + Sub<Output = N>>(self, x: N, y: N) -> [N; 2] {
        match self {
            Self::Upright => [x.clone() + x, y.clone() + y],
            Self::Turned => [x.clone() + y.clone(), y - x],
        }
    }
}

/// How the deepest position is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndexMethod {
    /// Retrieve and sweep all the buffers that meet the query box.
    RTree,
    /// A partition that stores its pieces.
    OlTree,
    /// A partition that retrieves them.
    VolTree,
}

/// Sizes that change the speed and never the weight found. Tests shrink them to reach deep levels.
#[derive(Clone, Copy, Debug)]
pub struct PartitionTuning {
    /// A node that at most this many squares cross is a leaf. Larger leaves mean fewer nodes to
    /// store and to update, and longer sweeps.
    pub leaf_load: usize,
    /// In a VOL-tree, a square crosses about this many leaves at most. More copies mean smaller
    /// leaves and so faster queries, and a build that takes longer in proportion.
    pub copies: f32,
    /// The most pieces that an OL-tree stores, at four bytes each. It may need quadratically many.
    pub max_pieces: usize,
}

impl Default for PartitionTuning {
    fn default() -> Self {
        Self {
            leaf_load: 96,
            copies: 3.0,
            max_pieces: 50_000_000,
        }
    }
}
