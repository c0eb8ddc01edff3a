//! Run-time choice of vector instructions, so that a plain release build uses them.

/// Runs a kernel with AVX2 if the processor has it. The results do not depend on that, because
/// Rust neither reorders nor fuses operations on floats.
///
/// In the landscape benchmark, circles take about an eighth longer without this.
///
/// Only code that is inlined into the kernel gains, so keep it to plain loops.
#[inline(always)]
pub fn vectorised<R>(kernel: impl FnOnce() -> R) -> R {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if x86_v3::is_available() {
        // SAFETY: `run` is safe code, whose one condition is that the processor has the features
        // that it is compiled with. `is_available` has just confirmed each of them: the macro
        // below writes both functions from one list.
        #[allow(
            unsafe_code,
            reason = "safe code cannot call a `target_feature` function"
        )]
        return unsafe { x86_v3::run(kernel) };
    }
    kernel()
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod x86_v3 {
    use std::sync::LazyLock;

    macro_rules! with_features {
        ($($feature:tt),*) => {
            #[inline]
            pub(super) fn is_available() -> bool {
                // Kernels are short, so they pay for one look-up and not for one per feature.
                static AVAILABLE: LazyLock<bool> =
                    LazyLock::new(|| $(std::arch::is_x86_feature_detected!($feature))&&*);
                *AVAILABLE
            }

            #[inline]
            $(#[target_feature(enable = $feature)])*
            pub(super) fn run<R>(kernel: impl FnOnce() -> R) -> R {
                kernel()
            }
        };
    }

    with_features!(
        "sse", "sse2", "fxsr", "sse3", "ssse3", "sse4.1", "sse4.2", "popcnt", "avx", "avx2",
        "bmi1", "bmi2", "fma", "lzcnt"
    );
}
