//! Lengths under a metric.

use crate::error::{Error, invalid_option};
use crate::geom::metric::Metric;

/// Above this order a power of a length near 1 could overflow, so the measure is the length itself.
const HIGH_ORDER: f64 = 64.0;

/// A measure in this range has not overflowed, and any term of it that underflowed is below
/// `2^-1022 < 1e-27 * 1e-280`, far less than its last bit.
const SAFE_MEASURES: std::ops::Range<f64> = 1e-280..1e280;

/// The Lp norm that a [`Metric`] stands for. Everything below the facade sees only its order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Norm(f64);

impl From<Metric> for Norm {
    fn from(metric: Metric) -> Self {
        match metric {
            Metric::L1 => Self::L1,
            Metric::L2 => Self::L2,
            Metric::LInf => Self::L_INF,
            Metric::Lp(order) => Self(order),
        }
    }
}

impl Norm {
    /// The sum of the magnitudes.
    pub const L1: Self = Self(1.0);
    /// The Euclidean length.
    pub const L2: Self = Self(2.0);
    /// The greatest magnitude.
    pub const L_INF: Self = Self(f64::INFINITY);

    /// Refuses an order below 1, whose balls are not convex.
    pub fn checked(self) -> Result<Self, Error> {
        if self.0 >= 1.0 {
            Ok(self)
        } else {
            Err(invalid_option("metric's order", self.0, "at least 1"))
        }
    }

    /// The `p` of Lp.
    #[inline(always)]
    pub fn order(self) -> f64 {
        self.0
    }

    /// Whether its balls have flat faces.
    pub fn is_polytope(self) -> bool {
        self == Self::L1 || self == Self::L_INF
    }

    /// Runs a loop with a constant for each common norm, so that it does not test the order per
    /// point. The kernel must be marked `#[inline(always)]`.
    #[inline(always)]
    pub fn specialised<R>(self, mut kernel: impl FnMut(Self) -> R) -> R {
        match self {
            Self::L2 => kernel(Self::L2),
            Self::L1 => kernel(Self::L1),
            _ => kernel(self),
        }
    }

    /// A quantity that grows with the length of a vector of magnitudes, and is 1 at length 1.
    #[inline(always)]
    pub fn measure<const D: usize>(self, magnitudes: [f64; D]) -> f64 {
        let fold = |term: fn(f64) -> f64, join: fn(f64, f64) -> f64| {
            let mut all = term(magnitudes[0]);
            for &part in &magnitudes[1..] {
                all = join(all, term(part));
            }
            all
        };
        match self.0 {
            2.0 => fold(|part| part * part, |a, b| a + b),
            1.0 => fold(|part| part, |a, b| a + b),
            f64::INFINITY => fold(|part| part, |a, b| if b > a { b } else { a }),
            3.0 => fold(|part| part * part * part, |a, b| a + b),
            _ => self.measure_by_powers(&magnitudes),
        }
    }

    fn measure_by_powers(self, magnitudes: &[f64]) -> f64 {
        if self.0 <= HIGH_ORDER {
            return magnitudes.iter().map(|part| part.powf(self.0)).sum();
        }
        let largest = magnitudes
            .iter()
            .copied()
            .fold(f64::MIN_POSITIVE, f64::max)
            .min(f64::MAX);
        let powers = magnitudes.iter().map(|part| (part / largest).powf(self.0));
        largest * powers.sum::<f64>().powf(1.0 / self.0)
    }

    /// The length that has this measure.
    #[inline(always)]
    pub fn length_of(self, measure: f64) -> f64 {
        match self.0 {
            2.0 => measure.sqrt(),
            order if order == 1.0 || order > HIGH_ORDER => measure,
            order => measure.powf(1.0 / order),
        }
    }

    /// The length of a vector, without overflow or underflow.
    #[inline]
    pub fn length<const D: usize>(self, vector: [f64; D]) -> f64 {
        // Other orders take a root with a rounded exponent, which is accurate only near 1.
        if self == Self::L2 || self.is_polytope() {
            let measure = self.measure(vector.map(f64::abs));
            if SAFE_MEASURES.contains(&measure) {
                return self.length_of(measure);
            }
        }
        self.scaled_length(vector)
    }

    #[inline(never)]
    fn scaled_length<const D: usize>(self, vector: [f64; D]) -> f64 {
        let largest = vector
            .into_iter()
            .fold(0.0, |largest: f64, part| largest.max(part.abs()));
        if largest == 0.0 {
            return 0.0;
        }
        largest * self.length_of(self.measure(vector.map(|part| part.abs() / largest)))
    }

    /// How fast a length grows with a part that makes up `share` of it.
    #[inline(always)]
    pub fn slope(self, share: f64) -> f64 {
        match self.0 {
            1.0 => 1.0,
            2.0 => share,
            3.0 => share * share,
            order => share.powf(order - 1.0),
        }
    }
}
