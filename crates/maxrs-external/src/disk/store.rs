//! The one temporary file, and the only place where it is read and written.
//!
//! All tapes share the file, so a query needs one descriptor. It has no name, so the system
//! removes it however the process ends.
//!
//! A store that has failed stays failed: tapes end early and writes are dropped. Inner loops
//! therefore handle no errors, and whoever uses their outcome calls [`Store::check`] first.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use maxrs_core::{Error, storage_failed};

use super::record::MAX_RECORD;
use super::temporary::temporary_file;

/// An extent has at most `2^MAX_CLASS` blocks. Larger ones trade a shorter list in each tape for
/// more unused blocks at its end.
pub(super) const MAX_CLASS: u32 = 10;

/// The memory that an open tape takes beside its block, with what a search keeps about it. It
/// decides the fan-out only where blocks are tiny.
const TAPE_BYTES: usize = 256;

/// Places in the pair of counts of transfers.
const READ: usize = 0;
const WRITE: usize = 1;

/// Where blocks are kept.
pub trait Device: Read + Write + Seek + Send {}

impl<D: Read + Write + Seek + Send> Device for D {}

/// The sizes of the model, in bytes.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// How much may be in memory at once.
    pub memory: usize,
    /// How much one transfer moves. It is at least 64.
    pub block: usize,
}

impl Budget {
    /// How many tapes may be open together. They take half of the memory.
    pub fn fan_out(self) -> usize {
        (self.memory / 2 / (self.block + TAPE_BYTES)).max(2)
    }

    /// How many things of this size fit in the other half.
    pub fn capacity_for(self, bytes: usize) -> usize {
        (self.memory / 2 / bytes).max(2)
    }
}

/// Numbered blocks, with a count of their transfers.
pub struct Store {
    /// The sizes that users of the store keep to.
    pub budget: Budget,
    folder: PathBuf,
    state: Mutex<StoreState>,
}

struct StoreState {
    device: Box<dyn Device>,
    /// The first block that was never handed out.
    end: u64,
    /// The first blocks of released extents, by class.
    free: [Vec<u64>; MAX_CLASS as usize + 1],
    transfers: [u64; 2],
    fault: Option<Error>,
}

impl Store {
    /// A store in a new file in `folder`.
    pub fn in_folder(folder: &Path, budget: Budget) -> Result<Arc<Self>, Error> {
        let file =
            temporary_file(folder).map_err(|cause| storage_failed("create", folder, cause))?;
        Ok(Self::on(Box::new(file), folder, budget))
    }

    /// A store on any device. Errors name `folder` as its place.
    pub fn on(device: Box<dyn Device>, folder: &Path, budget: Budget) -> Arc<Self> {
        debug_assert!(budget.block >= MAX_RECORD);
        let state = StoreState {
            device,
            end: 0,
            free: Default::default(),
            transfers: [0; 2],
            fault: None,
        };
        Arc::new(Self {
            budget,
            folder: folder.into(),
            state: Mutex::new(state),
        })
    }

    /// The first of `2^class` consecutive blocks that nobody uses.
    pub fn allocate(&self, class: u32) -> u64 {
        debug_assert!(class <= MAX_CLASS);
        let mut state = self.state();
        state.free[class as usize].pop().unwrap_or_else(|| {
            state.end += 1 << class;
            state.end - (1 << class)
        })
    }

    pub(super) fn release(&self, first: u64, class: u32) {
        let mut state = self.state();
        debug_assert!(first + (1 << class) <= state.end);
        state.free[class as usize].push(first);
    }

    /// Reads a block that was written. Returns `false` if the store has failed.
    pub fn read(&self, block: u64, bytes: &mut [u8]) -> bool {
        debug_assert!(bytes.len() <= self.budget.block);
        self.transfer(READ, block, &mut |device| {
            device
                .read_exact(bytes)
                .map_err(|error| match error.kind() {
                    kind @ io::ErrorKind::UnexpectedEof => {
                        io::Error::new(kind, "it is shorter than what was written")
                    }
                    _ => error,
                })
        })
    }

    /// Writes a block.
    pub fn write(&self, block: u64, bytes: &[u8]) {
        debug_assert!(bytes.len() <= self.budget.block);
        self.transfer(WRITE, block, &mut |device| device.write_all(bytes));
    }

    fn transfer(
        &self,
        direction: usize,
        block: u64,
        copy: &mut dyn FnMut(&mut dyn Device) -> io::Result<()>,
    ) -> bool {
        let state = &mut *self.state();
        if state.fault.is_none() {
            state.transfers[direction] += 1;
            let start = SeekFrom::Start(block * self.budget.block as u64);
            let outcome = state
                .device
                .seek(start)
                .and_then(|_| copy(&mut *state.device));
            state.fault = outcome
                .err()
                .map(|cause| storage_failed(["read", "write"][direction], &self.folder, cause));
        }
        state.fault.is_none()
    }

    /// How many blocks were read, and how many written.
    pub fn transfers(&self) -> [u64; 2] {
        self.state().transfers
    }

    /// The first fault, if there was one.
    pub fn check(&self) -> Result<(), Error> {
        self.state().fault.clone().map_or(Ok(()), Err)
    }

    fn state(&self) -> MutexGuard<'_, StoreState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
