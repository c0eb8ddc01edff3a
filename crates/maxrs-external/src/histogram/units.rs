//! Weights as small integers.

use maxrs_core::{Number, Packing, Scale};

use crate::spool::Spool;

/// The bits of all magnitudes together. Below 2^53 an integer weight that is rounded to a float
/// moves by less than a unit.
const BITS: i32 = 50;

#[derive(Clone, Copy)]
pub(super) struct WideUnits {
    packing: Packing,
    /// `None` if the weights are their own units.
    scale: Option<Scale>,
}

impl WideUnits {
    pub(super) fn of(spool: &Spool) -> Self {
        let magnitude = spool.statistics.magnitude;
        let is_small = spool.packing.integer_weights && magnitude < f64::from(BITS).exp2();
        Self {
            packing: spool.packing,
            scale: (!is_small).then(|| Scale::fitting(magnitude, BITS)),
        }
    }

    #[inline]
    pub(super) fn of_amount(self, amount: i128) -> i64 {
        self.scale.map_or(amount as i64, |scale| {
            scale.total(self.packing.rounded_weight(amount))
        })
    }

    /// How far a sum over some of `count` points may be from their weight. Each is rounded to a
    /// float and then down to a unit.
    pub(super) fn error(self, count: u64) -> i64 {
        self.scale.map_or(0, |_| 2 * count as i64)
    }

    /// A weight that is not below so many units.
    pub(super) fn weight_at_least(self, units: i64) -> Number {
        let Some(scale) = self.scale else {
            return Number::Integer(units.into());
        };
        let weight = -scale.weight_at_most(-units);
        if self.packing.integer_weights {
            Number::Integer(weight.ceil() as i128)
        } else {
            Number::Float(weight)
        }
    }
}
