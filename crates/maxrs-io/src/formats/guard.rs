//! Turns a panic of another crate's parser into an error about the file.

use std::cell::Cell;

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Whether a panic on this thread will be reported as a damaged file, so no hook need print it.
pub fn is_guarded() -> bool {
    IS_GUARDED.get()
}

/// Nothing that `job` has touched is used after a panic, since reading ends with the error.
#[cfg(any(feature = "excel", feature = "parquet"))]
pub(crate) fn guarded<T>(
    job: impl FnOnce() -> Result<T, crate::error::Fault>,
) -> Result<T, crate::error::Fault> {
    let before = IS_GUARDED.replace(true);
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(job));
    IS_GUARDED.set(before);
    outcome.unwrap_or_else(|_| Err("the file is damaged".into()))
}
