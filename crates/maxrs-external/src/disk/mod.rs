//! The external-memory model: a counted store of blocks, tapes of records on it, and sorting.

mod record;
mod sort;
mod store;
mod tape;

pub(crate) use record::{Decoder, Encoder, Record};
pub(crate) use sort::merged;
pub use sort::sorted;
pub use store::{Budget, Store};
pub use tape::Tape;
pub use tape::Writer;
