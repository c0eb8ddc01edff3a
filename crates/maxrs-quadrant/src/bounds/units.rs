//! Weights in few bits, for bounds that add many of them.

use crate::search::node::Node;

/// The bits that the total takes in units. Rounding up adds less than one unit for each of at most
/// 10^9 weights, and `2^30 + 10^9 < 2^31`, so every sum fits an `i32`.
const TOTAL_BITS: u32 = 30;

/// Converts weights to 31-bit units, rounding up. Small integers, and so their ties, stay exact.
#[derive(Clone, Copy, Debug)]
pub struct Units {
    base: i128,
    total: i128,
    shift: u32,
}

impl Units {
    /// For weights that add up to `total`, on top of `base`.
    pub fn new(base: i128, total: i128) -> Self {
        debug_assert!(total >= 0);
        Self {
            base,
            total,
            shift: (128 - total.leading_zeros()).saturating_sub(TOTAL_BITS),
        }
    }

    pub(crate) fn for_node<C>(node: &Node<C>, weights: &[i128]) -> Self {
        Self::new(node.base, node.crossing_weight(weights))
    }

    /// What the weights add up to.
    pub(crate) fn total(self) -> i128 {
        self.total
    }

    /// The units of a weight, rounded up so that a sum of units never understates.
    #[inline(always)]
    pub fn of(self, weight: i128) -> i32 {
        ((weight - 1) >> self.shift) as i32 + 1
    }

    /// The base and the most that these units stand for.
    pub fn bound(self, units: i32) -> i128 {
        self.base + (i128::from(units) << self.shift)
    }

    /// The most units whose bound does not exceed `to_beat`.
    pub fn threshold(self, to_beat: i128) -> i32 {
        ((to_beat - self.base) >> self.shift).clamp(-1, i32::MAX.into()) as i32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_threshold_is_the_most_units_that_cannot_win() {
        for (total, to_beat) in [(90, 57), (1 << 50, 1 << 45)] {
            let units = Units::new(7, total);
            let threshold = units.threshold(to_beat);
            assert!((units.bound(threshold)..units.bound(threshold + 1)).contains(&to_beat));
        }
    }
}
