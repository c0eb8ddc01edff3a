//! What the tests share.

use maxrs::Boundary;
use num_bigint::BigInt;
use proptest::prelude::Strategy;
use proptest::test_runner::{Config, RngSeed};
use rand::RngExt;
use rand_pcg::Pcg64;

/// The same cases on every run. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override that.
pub(crate) fn seeded(cases: u32) -> Config {
    let mut config = Config {
        failure_persistence: None,
        ..Config::default()
    };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if std::env::var_os("PROPTEST_RNG_SEED").is_none() {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

pub(crate) fn boundaries() -> impl Strategy<Value = Boundary> {
    proptest::sample::select(vec![Boundary::Closed, Boundary::Open])
}

/// What a brute force in floats adds to a size of small integer input to get the boundary rule.
pub(crate) fn nudge(boundary: Boundary) -> f64 {
    if boundary == Boundary::Closed {
        1e-6
    } else {
        -1e-6
    }
}

/// No box, or a small one that is often a line or a point.
pub(crate) fn boxes<const D: usize>() -> impl Strategy<Value = Option<[[i32; D]; 2]>> {
    let sides = proptest::array::uniform::<_, D>((-3..3, 0..3));
    proptest::option::of(sides.prop_map(|sides| {
        [
            sides.map(|(low, _)| low),
            sides.map(|(low, length)| low + length),
        ]
    }))
}

/// Weighted points in a square of side 1,000, half of them in a few clusters.
pub(crate) fn clustered_points(rng: &mut Pcg64, count: usize) -> Vec<(f64, f64, u32)> {
    let towns: Vec<[f64; 2]> = (0..5)
        .map(|_| [0, 1].map(|_| rng.random_range(60.0..940.0)))
        .collect();
    let point = |number: usize| {
        let (center, spread) = towns
            .get(number % 10)
            .map_or(([500.0; 2], 500.0), |&town| (town, 50.0));
        let [x, y] = center.map(|at| at + rng.random_range(-spread..spread));
        (x, y, rng.random_range(1..20))
    };
    (0..count).map(point).collect()
}

pub(crate) fn on_threads<R: Send>(threads: usize, job: impl FnOnce() -> R + Send) -> R {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap()
        .install(job)
}

/// A number as an exact multiple of 2^-1080, which leaves room to halve any float a few times.
pub(crate) trait Fixed: Copy {
    fn fixed(self) -> BigInt;
}

impl Fixed for f64 {
    fn fixed(self) -> BigInt {
        let mut whole = self;
        let mut shift = 1080;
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
