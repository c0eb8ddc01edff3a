//! Sorts runs of points by the square of columns that they lie in.

use maxrs_core::{Block, vectorised};

use crate::histogram::layout::{FINE, Layout};

/// The side of a square, in columns. A 64-bit mask describes one.
pub(crate) const SIDE: usize = 8;
/// The side of a square in fine steps: one byte's worth.
pub(crate) const FINE_SIDE: u32 = SIDE as u32 * FINE;
/// The most blocks in a run, whose points are numbered in 16 bits.
pub(crate) const MAX_RUN_BLOCKS: usize = (1 << 16) / Block::CAPACITY;

/// How many squares there are on each axis.
pub(crate) fn squares(layout: &Layout) -> [usize; 2] {
    let squares = layout.axes.map(|axis| axis.columns().div_ceil(SIDE));
    debug_assert!(
        squares[0] * squares[1] < 1 << 16,
        "squares are numbered in 16 bits"
    );
    squares
}

/// A point's number in its run, and its fine position in its square.
#[derive(Clone, Copy)]
pub(crate) struct IndexEntry(pub(crate) u32);

impl IndexEntry {
    #[inline]
    pub(crate) fn number(self) -> u32 {
        self.0 >> 16
    }

    #[inline]
    pub(crate) fn fine(self) -> [u32; 2] {
        [self.0 % FINE_SIDE, self.0 / FINE_SIDE % FINE_SIDE]
    }
}

/// Consecutive blocks of a batch, sorted by square.
pub(crate) struct SortedRun {
    /// Where each square's entries start.
    pub(crate) starts: Vec<u32>,
    pub(crate) entries: Vec<u32>,
    /// If kept, each entry's scaled weight, rounded up by [`bfloat_above`].
    pub(crate) weights: Vec<u16>,
    pub(crate) indices: RunIndices,
}

/// From a point's number in its run to its index in the input.
pub(crate) enum RunIndices {
    /// They count up from this one.
    From(u32),
    Listed(Vec<u32>),
}

impl RunIndices {
    /// Replaces entries by their points' indices.
    pub(crate) fn resolve(&self, entries: &mut [u32]) {
        match self {
            Self::From(first) => entries
                .iter_mut()
                .for_each(|entry| *entry = first + IndexEntry(*entry).number()),
            Self::Listed(indices) => entries
                .iter_mut()
                .for_each(|entry| *entry = indices[IndexEntry(*entry).number() as usize]),
        }
    }
}

/// Collects blocks into runs.
pub(crate) struct Sorter {
    squares: [usize; 2],
    /// Whether the indices count up by one, and so need not be kept.
    consecutive: bool,
    /// The factor for the weights, if they are kept.
    weight_scale: Option<f64>,
    /// Like entries, with the square in place of the number.
    addresses: Vec<u32>,
    weights: Vec<u16>,
    indices: Vec<u32>,
}

impl Sorter {
    pub(crate) fn new(layout: &Layout, consecutive: bool, weight_scale: Option<f64>) -> Self {
        Self {
            squares: squares(layout),
            consecutive,
            weight_scale,
            addresses: Vec::new(),
            weights: Vec::new(),
            indices: Vec::new(),
        }
    }

    pub(crate) fn add(&mut self, block: &Block, [xs, ys]: [&[u32]; 2]) {
        let stride = self.squares[0] as u32;
        let address = move |(x, y): (&u32, &u32)| {
            (y / FINE_SIDE * stride + x / FINE_SIDE) << 16
                | (y % FINE_SIDE * FINE_SIDE + x % FINE_SIDE)
        };
        let done = self.addresses.len();
        self.addresses.resize(done + xs.len(), 0);
        let points = self.addresses[done..].iter_mut().zip(xs.iter().zip(ys));
        vectorised(move || points.for_each(|(slot, point)| *slot = address(point)));
        if let Some(scale) = self.weight_scale {
            let weights = block.weights.iter();
            self.weights
                .extend(weights.map(move |&weight| bfloat_above(weight * scale)));
        }
        if !self.consecutive || self.indices.is_empty() {
            self.indices.extend_from_slice(&block.indices);
        }
    }

    /// Sorts what was added since the last call.
    pub(crate) fn finish(&mut self) -> SortedRun {
        debug_assert!(self.addresses.len() <= MAX_RUN_BLOCKS * Block::CAPACITY);
        let mut starts = vec![0; self.squares[0] * self.squares[1] + 2];
        for_each_preloaded(&self.addresses, |_, address| {
            starts[(address >> 16) as usize + 2] += 1
        });
        let mut sum = 0;
        for count in &mut starts {
            sum += *count;
            *count = sum;
        }
        // Each counter moves from its square's start to the next, which shifts them into place.
        let mut entries = vec![0; self.addresses.len()];
        for_each_preloaded(&self.addresses, |number, address| {
            let slot = &mut starts[(address >> 16) as usize + 1];
            entries[*slot as usize] = (number as u32) << 16 | address & 0xffff;
            *slot += 1;
        });
        let weights = entries[..self.weights.len()]
            .iter()
            .map(|&entry| self.weights[IndexEntry(entry).number() as usize])
            .collect();
        let indices = match self.indices.first() {
            Some(&first) if self.consecutive => RunIndices::From(first),
            _ => RunIndices::Listed(std::mem::take(&mut self.indices)),
        };
        self.addresses.clear();
        self.weights.clear();
        self.indices.clear();
        SortedRun {
            starts,
            entries,
            weights,
            indices,
        }
    }
}

/// The upper half of an `f32` that exceeds the magnitude of `value`.
///
/// The cast loses at most half a unit in the last place, and the next upper half is at least one
/// such unit above the cast.
#[inline(always)]
fn bfloat_above(value: f64) -> u16 {
    (((value as f32).abs().to_bits() >> 16) + 1) as u16
}

/// The number that [`bfloat_above`] stored.
#[inline(always)]
pub(crate) fn from_bfloat(bits: u16) -> f64 {
    f32::from_bits(u32::from(bits) << 16).into()
}

/// Visits each key with its position. Loading several ahead lets the scattered writes that they
/// steer overlap, also on processors that do not let a load pass a store of unknown address.
#[inline]
pub(crate) fn for_each_preloaded(keys: &[u32], mut visit: impl FnMut(usize, u32)) {
    /// More keys would overlap more writes, and no longer fit the registers.
    const AHEAD: usize = 8;
    let (groups, rest) = keys.as_chunks::<AHEAD>();
    for (number, &group) in groups.iter().enumerate() {
        for (at, key) in group.into_iter().enumerate() {
            visit(number * AHEAD + at, key);
        }
    }
    rest.iter()
        .zip(groups.len() * AHEAD..)
        .for_each(|(&key, at)| visit(at, key));
}
