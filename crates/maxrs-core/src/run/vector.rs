//! Run-time choice of vector instructions, so that a plain release build uses them.

/// Runs a kernel with the widest vectors that the processor has. The results do not depend on them.
///
/// Only code that is inlined into the kernel gains, so keep it to plain loops.
#[inline(always)]
pub fn vectorised<R>(kernel: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(kernel)
}
