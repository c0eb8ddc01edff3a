//! Runs a search with as few bits as give the promised accuracy.
//!
//! Float weights become fixed-point integers. A second run is needed only where huge weights cancel
//! or are out of reach, so that the dropped bits decide.

use crate::num::wide::Wide;
use crate::{Input, Scale, FixedPoint};

/// How far a float answer may fall short of the optimum, relatively. The promise is 1e-9.
const FLOAT_ACCURACY: f64 = 1e-10;

/// Up to this many float weights of one sign, 64 bits reach that accuracy.
const NARROW_FLOATS: usize = 8192;

/// A place and the weight that it captures.
#[derive(Clone, Copy, Debug)]
pub struct Found<T, S> {
    /// The captured weight.
    pub total: T,
    /// The place, in the form that its engine needs to stay exact.
    pub position: S,
}

impl<T: Ord, S> Found<T, S> {
    /// The better of the two. This one wins a tie.
    pub fn or_better(self, other: Self) -> Self {
        if other.total > self.total { other } else { self }
    }
}

/// A search that can add weights in any [`FixedPoint`].
pub trait Solver {
    /// Where the best place is.
    type Position;

    /// Finds the best place.
    fn solve<T: FixedPoint>(&self, input: &Input<'_>) -> Found<T, Self::Position>;
}

impl Scale {
    /// Whether the bits dropped from `count` weights are too few to matter beside `weight`.
    pub fn is_accurate(self, weight: f64, count: f64) -> bool {
        self.unit() * count <= FLOAT_ACCURACY * weight.abs()
    }
}

impl Input<'_> {
    /// The total that a place must exceed to beat the caller's rival, if there is one.
    pub fn rival<T: FixedPoint>(&self) -> Option<T> {
        self.rival_in(self.scale)
    }

    fn rival_in<T: FixedPoint>(&self, scale: Scale) -> Option<T> {
        // Beside negative weights, a poor place would say nothing about the bits that are needed.
        let rival = self.control.rival().min(self.statistics.magnitude).min(self.ceiling / 2.0);
        (rival > 0.0 && self.statistics.lightest >= 0.0).then(|| scale.total(rival))
    }

    /// Runs a solver on weights of any sign.
    pub fn solve<S: Solver>(&self, solver: &S) -> S::Position {
        if self.integer_weights {
            return if self.statistics.is_narrow() {
                solver.solve::<i64>(self).position
            } else {
                solver.solve::<i128>(self).position
            };
        }
        let narrow =
            (self.source.count() <= NARROW_FLOATS).then(|| self.try_bits(61, |input| solver.solve::<i64>(input)));
        narrow
            .and_then(Result::ok)
            .or_else(|| self.try_bits(125, |input| solver.solve::<i128>(input)).ok())
            .unwrap_or_else(|| solver.solve::<Wide>(&Self { scale: Scale::FINEST, ..*self }).position)
    }

    /// Runs a search in 128 bits on weights that are not negative.
    pub fn solve_gains<S>(&self, mut search: impl FnMut(&Input<'_>) -> Found<i128, S>) -> S {
        if self.integer_weights {
            return search(self).position;
        }
        let mut input = *self;
        loop {
            match input.try_bits(125, &mut search) {
                Ok(position) => return position,
                // A point that outweighs the optimum is out of reach, so capping it changes nothing.
                Err(optimum) => input.ceiling = 2.0 * (optimum + self.control.allowance(optimum)),
            }
        }
    }

    /// Searches with weights cut to `bits` bits. If the dropped bits might have mattered, returns
    /// a bound on the true weight of an optimum instead.
    fn try_bits<T: FixedPoint, S>(&self, bits: i32, search: impl FnOnce(&Input<'_>) -> Found<T, S>) -> Result<S, f64> {
        let count = self.source.count() as f64;
        let scale = Scale::fitting(self.statistics.magnitude.min(self.ceiling * count), bits);
        let found = search(&Self { scale, ..*self });
        let is_lossless = || {
            let survives =
                |&weight: &f64| weight >= self.ceiling || scale.weight_at_most(scale.total::<T>(weight)) == weight;
            let mut lossless = true;
            self.batch().for_each(|block| lossless = lossless && block.weights.iter().all(survives));
            lossless
        };
        let weight = scale.weight_at_most(self.rival_in(scale).map_or(found.total, |rival| found.total.max(rival)));
        if scale.is_accurate(weight, count) || self.control.has_stopped() || is_lossless() {
            Ok(found.position)
        } else {
            Err(weight + scale.unit() * count)
        }
    }
}
