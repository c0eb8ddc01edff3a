//! What the tests share.

use num_bigint::BigInt;
use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override that.
pub(crate) fn seeded(cases: u32) -> Config {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if std::env::var_os("PROPTEST_RNG_SEED").is_none() {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

pub(crate) fn on_threads<R: Send>(threads: usize, job: impl FnOnce() -> R + Send) -> R {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(job)
}

/// A number as an exact multiple of 2^-1080, which leaves room to halve any float a few times.
pub(crate) trait Fixed: Copy {
    fn fixed(self) -> BigInt;
}

impl Fixed for f64 {
    fn fixed(self) -> BigInt {
        let (mut whole, mut shift) = (self, 1080);
        while whole.fract() != 0.0 {
            (whole, shift) = (whole * 2.0, shift - 1);
        }
        while whole.abs() > 1e30 {
            (whole, shift) = (whole / 2.0, shift + 1);
        }
        BigInt::from(whole as i128) << shift
    }
}

impl Fixed for f32 {
    fn fixed(self) -> BigInt {
        f64::from(self).fixed()
    }
}

macro_rules! fixed_integers {
    ($($type:ty),*) => {$(
        impl Fixed for $type {
            fn fixed(self) -> BigInt {
                BigInt::from(self) << 1080
            }
        }
    )*};
}

fixed_integers!(i32, i64, i128, u8, u32, u64, usize);
