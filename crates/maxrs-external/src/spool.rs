//! The checked stream, on disk in its own order.

use std::sync::Arc;

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{
    Control, Error, Input, InputStatistics, Number, Objects, Packed, PackedPoints, Packing,
    renumbered,
};

use crate::disk::{Store, Tape, Writer};

/// What a point costs in memory at worst: itself, the engine's arrays, the next piece and the best
/// answer.
const BYTES_PER_POINT: usize = 320;
/// How many times more that is if the engine has to add in its widest integers.
const WIDE_COST: usize = 6;
/// Floats down to this share of their sum lose no bit in a 128-bit total.
const LOSSLESS_SHARE: f64 = 1e-21;

/// Appends up to so many of a stream's next points, and fewer only at its end.
pub type Pull<'a> = dyn FnMut(&mut Vec<Packed>, usize) -> Result<(), Error> + 'a;

/// All the points, and what is known about them.
pub struct Spool {
    /// Where they are.
    pub store: Arc<Store>,
    /// The points, in the order of the stream.
    pub points: Arc<Tape<Packed>>,
    /// What their integers stand for.
    pub packing: Packing,
    /// Their extent and weight.
    pub statistics: InputStatistics,
    /// The sum of the positive weights. For floats, each chunk rounds it once more.
    pub gains: Number,
    /// The least magnitude of a float weight that is not zero.
    faintest: f64,
}

impl Spool {
    /// Reads the stream to its end, and checks that each point is one of `objects`.
    pub fn fill(
        store: Arc<Store>,
        packing: Packing,
        objects: &Objects,
        pull: &mut Pull<'_>,
    ) -> Result<Self, Error> {
        let none_yet = Arc::new(Writer::new(&store).finish());
        let mut writer = Writer::new(&store);
        let mut spool = Self {
            store,
            points: none_yet,
            packing,
            statistics: InputStatistics::EMPTY,
            gains: packing.sum(std::iter::empty()),
            faintest: f64::MAX,
        };
        let length = spool.chunk_length();
        let mut chunk = Vec::new();
        let mut next = Vec::new();
        let mut count = 0_usize;
        pull(&mut chunk, length)?;
        while count == 0 || !chunk.is_empty() {
            let (added, pulled) = parallel::beside(
                chunk.len() >= SHARE_FROM,
                || {
                    spool
                        .add(&chunk, objects, &mut writer)
                        .map_err(|error| renumbered(error, count))
                },
                || {
                    if chunk.len() == length {
                        pull(&mut next, length)
                    } else {
                        Ok(())
                    }
                },
            );
            added.and(pulled)?;
            count = count.saturating_add(chunk.len());
            std::mem::swap(&mut chunk, &mut next);
            next.clear();
        }
        spool.points = Arc::new(writer.finish());
        spool.store.check().map(|()| spool)
    }

    fn add(
        &mut self,
        chunk: &[Packed],
        objects: &Objects,
        writer: &mut Writer<Packed>,
    ) -> Result<(), Error> {
        let source = PackedPoints(chunk, self.packing);
        let control = Control::default();
        let input = Input::new(&source, &control)?;
        objects.check(&input)?;
        self.statistics = self.statistics.merge(input.statistics);
        self.statistics
            .require_addable(self.packing.integer_weights)?;
        self.gains = match (self.gains, input.gains()) {
            (Number::Integer(before), Number::Integer(added)) => Number::Integer(before + added),
            (before, added) => Number::Float(before.rounded() + added.rounded()),
        };
        if !self.packing.integer_weights {
            let magnitudes = chunk
                .iter()
                .map(|point| self.packing.rounded_weight(point.amount).abs());
            self.faintest = magnitudes
                .filter(|&magnitude| magnitude > 0.0)
                .fold(self.faintest, f64::min);
        }
        chunk.iter().for_each(|&point| writer.push(point));
        self.store.check()
    }

    /// How many points there are.
    pub fn count(&self) -> u64 {
        self.points.count()
    }

    /// Whether 128 bits hold every sum exactly.
    pub(crate) fn is_lossless(&self) -> bool {
        self.faintest >= self.statistics.magnitude * LOSSLESS_SHARE
    }

    /// How many points an in-memory engine may be given.
    pub fn capacity(&self) -> usize {
        let bytes = BYTES_PER_POINT * if self.is_lossless() { 1 } else { WIDE_COST };
        (self.store.budget.memory / bytes).clamp(2, maxrs_core::MAX_POINTS)
    }

    /// How many points a pass handles at a time.
    pub fn chunk_length(&self) -> usize {
        (self.capacity() / 4).clamp(1, 2 * SHARE_FROM)
    }
}
