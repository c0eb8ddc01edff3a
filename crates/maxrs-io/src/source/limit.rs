//! The one limit on what a packed file may unpack to.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Any file may unpack to so many bytes.
const FREE_BYTES: u64 = 64 << 20;
/// And to so many more for each of its own. Tables of points seldom pass 30, and the most that
/// deflate can reach is 1,032.
const MAX_RATIO: u64 = 250;

pub(crate) const TOO_LARGE: &str = "it unpacks to more than the limit of 64 MiB plus 250 times \
    its size; if that is right, unpack it or save it as plain CSV first";

/// What a point counts for, in a format whose unpacked bytes say little about its points.
#[cfg(any(feature = "parquet", feature = "raster"))]
pub(crate) const POINT_BYTES: u64 = 16;

/// Counts the bytes of a file that have been read.
#[derive(Clone, Default)]
pub(crate) struct UnpackLimit(Arc<AtomicU64>);

impl UnpackLimit {
    pub(crate) fn add_packed(&self, bytes: u64) {
        self.0.fetch_add(bytes, Relaxed);
    }

    /// How many bytes they may unpack to.
    pub(crate) fn allowed(&self) -> u64 {
        self.0
            .load(Relaxed)
            .saturating_mul(MAX_RATIO)
            .saturating_add(FREE_BYTES)
    }

    pub(crate) fn check(&self, unpacked: u64) -> io::Result<()> {
        if unpacked <= self.allowed() {
            return Ok(());
        }
        Err(io::Error::other(TOO_LARGE))
    }
}

/// A reader that tells a limit of its bytes, as the packed or as the unpacked ones.
pub(crate) struct Metered<R> {
    bytes: R,
    limit: UnpackLimit,
    /// How many it has given, if they are the unpacked ones.
    unpacked: Option<u64>,
}

impl<R> Metered<R> {
    pub(crate) fn packed(bytes: R, limit: &UnpackLimit) -> Self {
        Self {
            bytes,
            limit: limit.clone(),
            unpacked: None,
        }
    }

    pub(crate) fn unpacked(bytes: R, limit: &UnpackLimit) -> Self {
        Self {
            unpacked: Some(0),
            ..Self::packed(bytes, limit)
        }
    }
}

impl<R: io::Read> io::Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        match &mut self.unpacked {
            Some(total) => {
                *total += count as u64;
                self.limit.check(*total)?;
            }
            None => self.limit.add_packed(count as u64),
        }
        Ok(count)
    }
}
