//! All that the facade has released, as another crate sees it.
//!
//! These tests only ever grow. A change that needs one of them edited breaks somebody's program.

#[expect(
    dead_code,
    reason = "it is type-checked and never instantiated, to cost no build time"
)]
#[expect(clippy::type_complexity, reason = "signatures are spelled out")]
mod api;
mod constants;
mod features;
mod implementors;
#[cfg(feature = "serde")]
mod stored;
