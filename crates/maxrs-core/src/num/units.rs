//! Weights as small integers, for the bounds that add many of them.

use crate::num::fixed_point::Scale;
use crate::ranges::MAX_POINTS;
use crate::run::vector::vectorised;

/// The bits that all magnitudes together take, in units.
///
/// Each weight rounds up by at most one unit, and `2^30 + MAX_POINTS` is 7e7 below `i32::MAX`. The
/// rounding of the magnitudes' sum adds far less.
pub const UNIT_BITS: i32 = 30;
const _: () = assert!((1 << UNIT_BITS) + MAX_POINTS < i32::MAX as usize);

/// Adding this rounds a smaller float to an integer and leaves that in the low bits. Unlike a
/// cast, it vectorises on every target.
pub const ROUNDER: f64 = (3_u64 << 51) as f64;

/// Covers the relative error of an integer weight that no `f64` holds.
///
/// The weight and its product with the factor round once each: `(1 - ε/2)² (1 + 4ε) > 1` for a
/// gain, and `(1 + ε/2)² (1 - 4ε) < 1` for a loss.
const WEIGHT_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// Turns weights into whole units, rounding up, so that a sum of units fits an `i32` and never
/// understates. A unit is a power of two, so small integers and their ties stay exact.
#[derive(Clone, Copy, Debug)]
pub struct WeightUnits {
    per_unit: f64,
    /// The share by which a weight may differ from the true one.
    error: f64,
}

impl WeightUnits {
    /// For weights whose magnitudes add up to about this.
    pub fn fitting(magnitude: f64) -> Self {
        // The reciprocal of a subnormal unit could overflow.
        let unit = Scale::fitting(magnitude, UNIT_BITS).unit();
        Self {
            per_unit: 1.0 / unit.max(f64::MIN_POSITIVE),
            error: 0.0,
        }
    }

    /// The same for weights that may be rounded integers.
    pub fn for_rounded(self, are_rounded: bool) -> Self {
        let error = if are_rounded { WEIGHT_ROUNDING } else { 0.0 };
        Self { error, ..self }
    }

    /// How many units a weight of one is.
    pub fn per_unit(self) -> f64 {
        self.per_unit
    }

    /// A weight that is not below the true one.
    #[inline(always)]
    pub fn raised(self, weight: f64) -> f64 {
        weight + weight.abs() * self.error
    }

    /// A weight's units.
    #[inline(always)]
    pub fn of(self, weight: f64) -> i32 {
        // A product that underflows must still count.
        let least = if weight > 0.0 { f64::MIN_POSITIVE } else { 0.0 };
        let exact = self.raised(weight) * self.per_unit + least;
        let nearest = exact + ROUNDER;
        (nearest + if nearest - ROUNDER < exact { 1.0 } else { 0.0 }).to_bits() as i32
    }

    /// Writes the units of some weights, once those are clamped to a range.
    #[inline]
    pub fn of_each(self, weights: &[f64], [low, high]: [f64; 2], units: &mut [i32]) {
        vectorised(
            #[inline(always)]
            || {
                for (units, &weight) in units.iter_mut().zip(weights) {
                    let weight = if weight > low { weight } else { low };
                    *units = self.of(if weight < high { weight } else { high });
                }
            },
        );
    }

    /// The weight that some units stand for.
    pub fn weight(self, units: i32) -> f64 {
        f64::from(units) / self.per_unit
    }

    /// The most units that do not exceed a weight, and at least `-i32::MAX`.
    pub fn at_most(self, weight: f64) -> i32 {
        let units = (weight * self.per_unit).floor() as i32;
        // A negative product may have underflowed to zero.
        if weight < 0.0 {
            units.clamp(-i32::MAX, -1)
        } else {
            units
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gains_round_up_and_losses_towards_zero() {
        let unit = WeightUnits::fitting(2e9);
        let weights = [0.0, 5e-324, 2.0, 2.5, 3.5, -5e-324, -2.0, -2.5, -9.5];
        let within = |range| {
            let mut units = [0; 9];
            unit.of_each(&weights, range, &mut units);
            units
        };
        assert_eq!(within([0.0, 9.0]), [0, 1, 1, 2, 2, 0, 0, 0, 0]);
        assert_eq!(within([-7.0, 0.0]), [0, 0, 0, 0, 0, 0, -1, -1, -3]);
        assert_eq!([3.9, -5e-324].map(|it| unit.at_most(it)), [1, -1]);
    }
}
