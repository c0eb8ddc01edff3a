//! Weights in few bits, for bounds that add many of them.

use maxrs_core::UNIT_BITS;

use crate::search::node::Node;

/// What [`WeightUnits`](maxrs_core::WeightUnits) is for weights, for the totals of a search.
#[derive(Clone, Copy, Debug)]
pub struct Units {
    base: i128,
    shift: u32,
}

impl Units {
    /// For weights whose magnitudes add up to `total`, on top of `base`.
    pub fn new(base: i128, total: i128) -> Self {
        debug_assert!(total >= 0);
        Self {
            base,
            shift: (128 - total.leading_zeros()).saturating_sub(UNIT_BITS as u32),
        }
    }

    /// For the weights of a node's crossing regions.
    pub fn for_node<C>(node: &Node<C>) -> Self {
        Self::new(node.base, node.weight)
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
        ((to_beat - self.base) >> self.shift).clamp((-i32::MAX).into(), i32::MAX.into()) as i32
    }
}

/// The gains of a node's crossing regions as a raster takes them, and what they must exceed.
pub struct RasterGains {
    /// In the order of the node's list. A loss is negative.
    pub each: Vec<i32>,
    /// The most that a position which cannot win may have.
    pub threshold: i32,
    /// What they stand for.
    pub units: Units,
    /// Their magnitudes together.
    pub magnitude: i32,
}

impl RasterGains {
    /// For gains that are units already.
    pub fn new(each: Vec<i32>, to_beat: i128) -> Self {
        let units = Units::new(0, 0);
        Self {
            magnitude: each.iter().map(|gain| gain.abs()).sum(),
            each,
            threshold: units.threshold(to_beat),
            units,
        }
    }

    /// For the weights of a node's regions.
    pub fn of_weights<C>(node: &Node<C>, weights: &[i128], to_beat: i128) -> Self {
        let units = Units::for_node(node);
        let each = node
            .crossing
            .iter()
            .map(|&at| units.of(weights[at as usize]));
        Self {
            each: each.collect(),
            threshold: units.threshold(to_beat),
            units,
            magnitude: units.of(node.weight),
        }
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
