//! Sequences of records that are written once and read from the start.
//!
//! A tape's blocks lie in extents that double in size, so that it needs next to no memory to find
//! them. No record crosses the end of a block.

use std::marker::PhantomData;
use std::sync::Arc;

use maxrs_core::Control;

use super::record::MAX_RECORD;
use super::store::MAX_CLASS;
use super::{Decoder, Encoder, Record, Store};

/// Records on a store. Dropping the tape frees their blocks.
pub struct Tape<R> {
    store: Arc<Store>,
    extents: Vec<u64>,
    blocks: u64,
    count: u64,
    records: PhantomData<R>,
}

/// The extent that holds a tape's block, and the block's place in it.
fn locate(block: u64) -> (usize, u64) {
    let class = (block + 1).ilog2().min(MAX_CLASS);
    let beyond = block + 1 - (1 << class);
    (class as usize + (beyond >> class) as usize, beyond % (1 << class))
}

fn class_of(extent: usize) -> u32 {
    extent.min(MAX_CLASS as usize) as u32
}

impl<R: Record> Tape<R> {
    /// Writes some records.
    pub fn of(store: &Arc<Store>, records: impl Iterator<Item = R>) -> Self {
        let mut writer = Writer::new(store);
        records.for_each(|record| writer.push(record));
        writer.finish()
    }

    /// How many records there are.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// All the records, unless the store fails.
    pub fn read(&self) -> Reader<'_, R> {
        Reader {
            tape: self,
            control: None,
            bytes: Vec::new(),
            at: 0,
            blocks: (0..self.blocks).step_by(1),
            left: self.count,
        }
    }

    /// The records until the search is stopped.
    pub fn read_while<'a>(&'a self, control: &'a Control) -> Reader<'a, R> {
        Reader { control: Some(control), ..self.read() }
    }

    /// At most `count` records, spread evenly over at least `places` blocks if there are as many.
    pub fn sample(&self, count: usize, places: usize) -> impl Iterator<Item = R> {
        let needed = (places as u64).max((count as u64 * self.blocks).div_ceil(self.count.max(1)));
        let stride = (self.blocks / needed.max(1)).max(1);
        // Only the count of records says where the last block ends, so skipping must leave it out.
        let blocks = (0..self.blocks - u64::from(stride > 1)).step_by(stride as usize);
        let step = (self.count / stride).div_ceil(count as u64).max(1);
        Reader { blocks, ..self.read() }.step_by(step as usize).take(count)
    }
}

impl<R> Drop for Tape<R> {
    fn drop(&mut self) {
        self.extents.iter().enumerate().for_each(|(extent, &first)| self.store.release(first, class_of(extent)));
    }
}

/// A tape that is being written. It holds one block.
pub struct Writer<R> {
    tape: Tape<R>,
    bytes: Vec<u8>,
    at: usize,
}

impl<R: Record> Writer<R> {
    /// Starts an empty tape.
    pub fn new(store: &Arc<Store>) -> Self {
        let tape = Tape { store: store.clone(), extents: Vec::new(), blocks: 0, count: 0, records: PhantomData };
        Self { tape, bytes: vec![0; store.budget.block], at: 0 }
    }

    /// Adds a record.
    #[inline(always)]
    pub fn push(&mut self, record: R) {
        if self.at + MAX_RECORD > self.bytes.len() {
            self.flush();
        }
        let mut out = Encoder { bytes: &mut self.bytes[self.at..][..MAX_RECORD], len: 0 };
        record.encode(&mut out);
        self.at += out.len;
        self.tape.count += 1;
    }

    /// Writes the last block.
    pub fn finish(mut self) -> Tape<R> {
        if self.at > 0 {
            self.flush();
        }
        self.tape
    }

    #[inline(never)]
    fn flush(&mut self) {
        let Tape { store, extents, blocks, .. } = &mut self.tape;
        let (extent, offset) = locate(*blocks);
        if offset == 0 {
            extents.push(store.allocate(class_of(extent)));
        }
        store.write(extents[extent] + offset, &self.bytes);
        (*blocks, self.at) = (*blocks + 1, 0);
    }
}

/// A pass over a tape. It holds one block.
pub struct Reader<'a, R> {
    tape: &'a Tape<R>,
    control: Option<&'a Control>,
    bytes: Vec<u8>,
    at: usize,
    blocks: std::iter::StepBy<std::ops::Range<u64>>,
    left: u64,
}

impl<R> Reader<'_, R> {
    #[inline(never)]
    fn fetch(&mut self) -> bool {
        let Tape { store, extents, .. } = self.tape;
        self.bytes.resize(store.budget.block, 0);
        self.at = 0;
        let next = self.blocks.next().filter(|_| !self.control.is_some_and(Control::should_stop)).map(locate);
        next.is_some_and(|(extent, offset)| store.read(extents[extent] + offset, &mut self.bytes))
    }
}

impl<R: Record> Iterator for Reader<'_, R> {
    type Item = R;

    #[inline(always)]
    fn next(&mut self) -> Option<R> {
        if self.left == 0 || self.at + MAX_RECORD > self.bytes.len() && !self.fetch() {
            self.left = 0;
            return None;
        }
        let mut from = Decoder { bytes: &self.bytes[self.at..][..MAX_RECORD], len: 0 };
        let record = R::decode(&mut from);
        (self.at, self.left) = (self.at + from.len, self.left - 1);
        Some(record)
    }
}
