//! An integer that holds any sum of `f64`s exactly, for weights that 128 bits cannot tell apart.

use std::cmp::Ordering;
use std::ops::{Add, Sub};

use crate::num::fixed_point::FixedPoint;

/// The 2,098 bit places of `f64`, the carries of 2^64 terms and a sign take 2,163 ≤ 34 · 64 bits.
const LIMBS: usize = 34;

/// Two's complement, lowest limb first.
///
/// Its loops are never inlined: few queries need them, and every engine would hold many copies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wide([u64; LIMBS]);

impl Wide {
    fn add_limbs(mut self, other: [u64; LIMBS], mut carry: u128) -> Self {
        for (limb, addend) in self.0.iter_mut().zip(other) {
            carry += u128::from(*limb) + u128::from(addend);
            *limb = carry as u64;
            carry >>= 64;
        }
        self
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline(never)]
    fn add(self, other: Self) -> Self {
        self.add_limbs(other.0, 0)
    }
}

impl Sub for Wide {
    type Output = Self;

    #[inline(never)]
    fn sub(self, other: Self) -> Self {
        self.add_limbs(other.0.map(|limb| !limb), 1)
    }
}

impl Ord for Wide {
    #[inline(never)]
    fn cmp(&self, other: &Self) -> Ordering {
        let top = |wide: &Self| wide.0[LIMBS - 1] as i64;
        top(self)
            .cmp(&top(other))
            .then_with(|| self.0.iter().rev().cmp(other.0.iter().rev()))
    }
}

impl PartialOrd for Wide {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl FixedPoint for Wide {
    const ZERO: Self = Self([0; LIMBS]);
    const LOWEST: Self = {
        let mut limbs = [0; LIMBS];
        limbs[LIMBS - 1] = 1 << 63;
        Self(limbs)
    };

    #[inline(never)]
    fn shifted(value: i128, shift: i32) -> Self {
        Self(std::array::from_fn(|limb| {
            i128::shifted(value, shift - 64 * limb as i32) as u64
        }))
    }

    fn lowest_bits(self) -> u64 {
        self.0[0]
    }

    #[inline(never)]
    fn leading(self) -> (i128, i32) {
        let sign_fill = (self.0[LIMBS - 1] as i64 >> 63) as u64;
        let significant =
            |&limb: &usize| self.0[limb] != sign_fill || (self.0[limb - 1] ^ sign_fill) >> 63 != 0;
        let top = (1..LIMBS).rev().find(significant).unwrap_or(1);
        (
            i128::from(self.0[top] as i64) << 64 | i128::from(self.0[top - 1]),
            64 * (top as i32 - 1),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Scale;

    #[test]
    fn floats_survive_the_finest_scale() {
        for weight in [0.0, 5e-324, 1e-310, 1e-3, 1.0, 1e15, 1e300, f64::MAX] {
            for weight in [weight, -weight] {
                assert_eq!(
                    Scale::FINEST.weight_at_most(Scale::FINEST.total::<Wide>(weight)),
                    weight
                );
            }
        }
    }

    #[test]
    fn wide_totals_cancel_exactly_and_keep_their_order() {
        let total = |weight| Scale::FINEST.total::<Wide>(weight);
        assert_eq!(total(1e300) + total(-1e-300) - total(1e300), total(-1e-300));
        let rising = [-1e300, -1.0, -5e-324, 0.0, 5e-324, 1.0, 1e300].map(total);
        assert!(Wide::LOWEST < rising[0] && rising.is_sorted_by(|a, b| a < b));
        assert_eq!(
            Scale::FINEST.weight_at_most(total(1.0) - total(1e-300)),
            1.0_f64.next_down()
        );
    }
}
