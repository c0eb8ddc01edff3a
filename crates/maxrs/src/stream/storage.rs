//! The memory and the disk that a query on a stream may use.

use std::path::PathBuf;
use std::sync::Arc;

use maxrs_core::Error;
use maxrs_solve::{Store, open_store};

/// How much memory a query on a stream may use, and where the rest goes.
///
/// A query makes one temporary file. It has no name, so nothing is left behind, even by a process
/// that is killed.
///
/// ```
/// let storage = maxrs::Storage::new(64 << 20).block_size(4096).folder("/var/tmp");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Storage {
    memory: usize,
    block_size: Option<usize>,
    folder: Option<PathBuf>,
}

impl Storage {
    /// A budget of `memory` bytes, which must hold at least 16 blocks.
    pub fn new(memory: usize) -> Self {
        Self {
            memory,
            block_size: None,
            folder: None,
        }
    }

    /// Sets how many bytes one transfer moves, at least 64. The default is a 2,048th of the budget,
    /// from 512 bytes to 64 KiB.
    pub fn block_size(mut self, bytes: usize) -> Self {
        self.block_size = Some(bytes);
        self
    }

    /// Sets the folder for the temporary file. The default is [`std::env::temp_dir`].
    pub fn folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.folder = Some(folder.into());
        self
    }

    pub(crate) fn open(&self) -> Result<Arc<Store>, Error> {
        open_store(
            self.memory,
            self.block_size,
            &self.folder.clone().unwrap_or_else(std::env::temp_dir),
        )
    }
}
