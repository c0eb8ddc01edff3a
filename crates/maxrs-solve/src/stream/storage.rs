//! Checks a budget, and opens the temporary file.

use std::path::Path;
use std::sync::Arc;

use maxrs_core::{Error, invalid_option};
use maxrs_external::disk::{Budget, Store};

/// The least must hold the longest record, and the greatest keeps products from overflowing.
const BLOCK_SIZES: std::ops::RangeInclusive<usize> = 64..=1 << 30;
/// A merge or a cut needs a few blocks open at once, and as much again for points.
const MIN_BLOCKS: usize = 16;
/// More blocks allow more pieces in one pass, and larger blocks need fewer system calls.
const USUAL_BLOCKS: usize = 2048;

/// A store in `folder` for a budget of `memory` bytes.
pub fn open_store(
    memory: usize,
    block_size: Option<usize>,
    folder: &Path,
) -> Result<Arc<Store>, Error> {
    let usual = (memory / USUAL_BLOCKS).clamp(512, 64 << 10);
    let block = block_size.unwrap_or(1 << usual.ilog2());
    if !BLOCK_SIZES.contains(&block) {
        return Err(invalid_option(
            "block size",
            block as f64,
            "from 64 bytes to 1 GiB",
        ));
    } else if memory / block < MIN_BLOCKS {
        return Err(invalid_option(
            "memory budget",
            memory as f64,
            "at least 16 blocks, in bytes",
        ));
    }
    Store::in_folder(folder, Budget { memory, block })
}
