//! The external-memory model: a counted store of blocks, tapes of records on it, and sorting.

mod merge;
mod record;
mod sort;
mod store;
mod tape;
mod temporary;

pub(crate) use merge::merged;
pub(crate) use record::{Decoder, Encoder, Record};
pub use sort::sorted;
pub use store::{Budget, Store};
pub use tape::{Tape, Writer};
