//! A weight that some places must reach.

use crate::error::{Error, invalid_option};
use crate::num::weight::{Number, Weight, number_of};

/// A share such as 0.1 is no float, and a sum of floats rounds. A target is lower by this share, so
/// that three of thirty equal weights are a tenth.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A share of integers is taken exactly if it is a whole number of parts in so many.
const DECIMAL: i128 = 10_i128.pow(15);

/// A weight to reach, or a share of all the weight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target {
    amount: Number,
    is_share: bool,
}

impl Target {
    /// This weight, which must be positive.
    pub fn weight(weight: impl Weight) -> Self {
        Self {
            amount: number_of(weight),
            is_share: false,
        }
    }

    /// This share of all the weight, above 0 and up to 1.
    pub fn share(share: f64) -> Self {
        Self {
            amount: Number::Float(share),
            is_share: true,
        }
    }
}

/// The least total that reaches a target, as a number of the same kind as `all`.
pub fn least_total(target: Target, all: Number) -> Result<Number, Error> {
    let value = target.amount.rounded();
    if !(value > 0.0 && value <= if target.is_share { 1.0 } else { f64::MAX }) {
        let (name, expected) = if target.is_share {
            ("share to reach", "above 0 and at most 1")
        } else {
            ("weight to reach", "positive and finite")
        };
        return Err(invalid_option(name, value, expected));
    }
    let digits = (value * DECIMAL as f64).round() as i128;
    Ok(match (target.amount, all) {
        (_, Number::Integer(all)) if target.is_share && digits as f64 / DECIMAL as f64 == value => {
            Number::Integer(
                all / DECIMAL * digits + (all % DECIMAL * digits + DECIMAL - 1) / DECIMAL,
            )
        }
        (Number::Integer(_), Number::Integer(_)) => target.amount,
        (_, Number::Integer(_)) if !target.is_share => Number::Integer(value.ceil() as i128),
        (_, Number::Integer(_)) => {
            Number::Integer((value * all.rounded() * (1.0 - ROUNDING)).ceil() as i128)
        }
        (_, Number::Float(all)) => {
            Number::Float(value * if target.is_share { all } else { 1.0 } * (1.0 - ROUNDING))
        }
    })
}
