//! Sequences of records that are written once and read from the start.
//!
//! A tape's blocks lie in extents that double in size, so that it needs next to no memory to find
//! them. No record crosses the end of a block.

use std::marker::PhantomData;
use std::sync::Arc;

use maxrs_core::Control;

use super::record::{Decoder, Encoder, MAX_RECORD, Record};
use super::store::{MAX_CLASS, Store};

/// Records on a store. Dropping the tape frees their blocks.
pub struct Tape<R> {
    blocks: TapeBlocks,
    count: u64,
    records: PhantomData<R>,
}

/// The blocks of a tape, apart from its records so that their code is compiled once.
struct TapeBlocks {
    store: Arc<Store>,
    extents: Vec<u64>,
    count: u64,
}

/// The extent that holds a tape's block, and the block's place in it.
fn locate(block: u64) -> (usize, u64) {
    let class = (block + 1).ilog2().min(MAX_CLASS);
    let beyond = block + 1 - (1 << class);
    (
        class as usize + (beyond >> class) as usize,
        beyond % (1 << class),
    )
}

fn class_of(extent: usize) -> u32 {
    extent.min(MAX_CLASS as usize) as u32
}

impl TapeBlocks {
    #[inline(never)]
    fn append(&mut self, bytes: &[u8]) {
        let (extent, offset) = locate(self.count);
        if offset == 0 {
            self.extents.push(self.store.allocate(class_of(extent)));
        }
        debug_assert_eq!(extent + 1, self.extents.len());
        self.store.write(self.extents[extent] + offset, bytes);
        self.count += 1;
    }
}

impl Drop for TapeBlocks {
    fn drop(&mut self) {
        for (extent, &first) in self.extents.iter().enumerate() {
            self.store.release(first, class_of(extent));
        }
    }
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
        let cursor = BlockCursor {
            blocks: &self.blocks,
            control: None,
            bytes: Vec::new(),
            next: 0,
            end: self.blocks.count,
            stride: 1,
        };
        Reader {
            cursor,
            at: 0,
            left: self.count,
            records: PhantomData,
        }
    }

    /// The records until the search is stopped.
    pub fn read_while<'a>(&'a self, control: &'a Control) -> Reader<'a, R> {
        let mut reader = self.read();
        reader.cursor.control = Some(control);
        reader
    }

    /// At most `count` records, spread evenly over at least `places` blocks if there are as many.
    pub fn sample(&self, count: usize, places: usize) -> impl Iterator<Item = R> {
        debug_assert!(count > 0);
        let blocks = self.blocks.count;
        let needed = (places as u64).max((count as u64 * blocks).div_ceil(self.count.max(1)));
        let stride = (blocks / needed.max(1)).max(1);
        let mut reader = self.read();
        reader.cursor.stride = stride;
        // Only the count of records says where the last block ends, so skipping must leave it out.
        reader.cursor.end -= u64::from(stride > 1);
        let step = (self.count / stride).div_ceil(count as u64).max(1);
        reader.step_by(step as usize).take(count)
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
        let blocks = TapeBlocks {
            store: store.clone(),
            extents: Vec::new(),
            count: 0,
        };
        Self {
            tape: Tape {
                blocks,
                count: 0,
                records: PhantomData,
            },
            bytes: vec![0; store.budget.block],
            at: 0,
        }
    }

    /// Adds a record.
    #[inline(always)]
    pub fn push(&mut self, record: R) {
        // A reader turns to the next block by the same rule.
        if self.at + MAX_RECORD > self.bytes.len() {
            self.tape.blocks.append(&self.bytes);
            self.at = 0;
        }
        let mut out = Encoder {
            bytes: &mut self.bytes[self.at..][..MAX_RECORD],
            len: 0,
        };
        record.encode(&mut out);
        self.at += out.len;
        self.tape.count += 1;
    }

    /// Writes the last block.
    pub fn finish(mut self) -> Tape<R> {
        if self.at > 0 {
            self.tape.blocks.append(&self.bytes);
        }
        self.tape
    }
}

/// A pass over a tape. It holds one block.
pub struct Reader<'a, R> {
    cursor: BlockCursor<'a>,
    at: usize,
    left: u64,
    records: PhantomData<R>,
}

/// A pass over every `stride`th block of a tape, before `end`.
struct BlockCursor<'a> {
    blocks: &'a TapeBlocks,
    control: Option<&'a Control>,
    bytes: Vec<u8>,
    next: u64,
    end: u64,
    stride: u64,
}

impl BlockCursor<'_> {
    /// Reads the next block, unless there is none, the search was stopped or the store has failed.
    #[inline(never)]
    fn fetch(&mut self) -> bool {
        if self.next >= self.end || self.control.is_some_and(Control::should_stop) {
            return false;
        }
        let TapeBlocks { store, extents, .. } = self.blocks;
        let (extent, offset) = locate(self.next);
        self.next += self.stride;
        self.bytes.resize(store.budget.block, 0);
        store.read(extents[extent] + offset, &mut self.bytes)
    }
}

impl<R: Record> Iterator for Reader<'_, R> {
    type Item = R;

    #[inline(always)]
    fn next(&mut self) -> Option<R> {
        if self.left == 0 {
            return None;
        }
        if self.at + MAX_RECORD > self.cursor.bytes.len() {
            if !self.cursor.fetch() {
                self.left = 0;
                return None;
            }
            self.at = 0;
        }
        let mut from = Decoder {
            bytes: &self.cursor.bytes[self.at..][..MAX_RECORD],
            len: 0,
        };
        let record = R::decode(&mut from);
        self.at += from.len;
        self.left -= 1;
        Some(record)
    }
}
