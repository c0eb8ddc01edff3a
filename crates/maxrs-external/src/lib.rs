//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! The external-memory model: [`disk`] has a store of counted blocks, tapes of compact records on
//! it, and the external sort. A [`Spool`] is a checked stream on a tape, and [`best_center`] runs
//! ExactMaxRS, the distribution sweep, on it. A [`DiskHistogram`] bounds its centres. Whatever the
//! number of records, they keep to a budget:
//!
//! ```
//! use maxrs_core::Control;
//! use maxrs_external::disk::{Budget, Store, sorted};
//!
//! let store = Store::in_folder(&std::env::temp_dir(), Budget { memory: 4096, block: 128 })?;
//! let shuffled = (0..10_000_u64).map(|step| step * 7919 % 10_000);
//! let tape = sorted(&store, &Control::default(), shuffled, |&number| number as i64);
//! assert!(tape.read().eq(0..10_000));
//!
//! // Tapes end early if the disk fails, so the store is asked afterwards.
//! store.check()?;
//! let [blocks_read, blocks_written] = store.transfers();
//! assert!(blocks_read > 0 && blocks_written > 0);
//! # Ok::<(), maxrs_core::Error>(())
//! ```

pub mod disk;
mod histogram;
mod spool;
mod sweep;

pub use histogram::{CenterBounds, DiskHistogram, Resolution};
pub use spool::{Pull, Spool};
pub use sweep::exact_max_rs::best_center;
