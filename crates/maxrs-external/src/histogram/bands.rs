//! The histogram's rows, in memory or on tapes, and the rows of its summed-area table.

use std::borrow::Cow;
use std::collections::VecDeque;

use crate::disk::{Decoder, Encoder, Record, Tape};

/// A point's weight, and its bin's place in its band.
#[derive(Clone, Copy)]
pub(super) struct Binned {
    pub(super) bin: usize,
    pub(super) units: i64,
}

impl Record for Binned {
    #[inline(always)]
    fn encode(&self, out: &mut Encoder<'_>) {
        out.count(self.bin as u64);
        out.amount(self.units.into(), false);
    }

    #[inline(always)]
    fn decode(from: &mut Decoder<'_>) -> Self {
        let bin = from.count() as usize;
        Self {
            bin,
            units: from.amount().0 as i64,
        }
    }
}

/// Bins, row by row. A row has the gains of all its columns, and then the losses if there are any.
pub(super) enum Bands {
    InMemory(Vec<i64>),
    /// Each tape has the points of so many rows.
    OnDisk(Vec<Tape<Binned>>, usize),
}

/// A pass over the rows of the summed-area table. Entry `x` of row `y` is the sum of the bins
/// before place `x` in the rows before `y`.
pub(super) struct SummedRows<'a> {
    bands: &'a Bands,
    width: usize,
    band: Cow<'a, [i64]>,
    /// The rows that are still needed. The last one has the number `last`.
    kept: VecDeque<Vec<i64>>,
    last: usize,
}

impl<'a> SummedRows<'a> {
    /// Starts a pass over rows of `width` bins.
    pub(super) fn new(bands: &'a Bands, width: usize) -> Self {
        Self {
            bands,
            width,
            band: match bands {
                Bands::InMemory(bins) => Cow::Borrowed(bins),
                Bands::OnDisk(_, rows) => Cow::Owned(vec![0; rows * width]),
            },
            kept: VecDeque::from([vec![0; width + 1]]),
            last: 0,
        }
    }

    /// Makes the rows from `first` to `last` available. No later call may start before `first`.
    pub(super) fn advance(&mut self, first: usize, last: usize) {
        while self.last < last {
            let oldest = self.last + 1 - self.kept.len();
            let spare = (oldest < first.min(self.last)).then(|| self.kept.pop_front());
            let mut next = spare.flatten().unwrap_or_else(|| vec![0; self.width + 1]);
            let start = self.load(self.last);
            let bins = &self.band[start..][..self.width];
            let mut sum = 0;
            for ((slot, above), bin) in next[1..]
                .iter_mut()
                .zip(&self.row(self.last)[1..])
                .zip(bins)
            {
                sum += bin;
                *slot = above + sum;
            }
            self.kept.push_back(next);
            self.last += 1;
            debug_assert!(self.kept.len() <= 8, "a cell's ranges end close together");
        }
    }

    pub(super) fn row(&self, number: usize) -> &[i64] {
        &self.kept[self.kept.len() - 1 - (self.last - number)]
    }

    /// Where a row starts in the band, which is read if this is its first row.
    fn load(&mut self, row: usize) -> usize {
        let Bands::OnDisk(tapes, rows) = self.bands else {
            return row * self.width;
        };
        if row.is_multiple_of(*rows) {
            let bins = self.band.to_mut();
            bins.fill(0);
            for Binned { bin, units } in tapes[row / rows].read() {
                bins[bin] += units;
            }
        }
        row % rows * self.width
    }
}
