//! The aSB-tree for callers that are not trusted: any range, any weight, and exact sums.

use std::ops::Range;

use maxrs_core::{Error, FixedPoint, Number, Wide, invalid_option, invalid_weight};

use crate::bit_span::{BitSpan, LOWEST_FLOAT_BIT, total_of, weight_of};
use crate::tree::RawAsbTree;

/// Every entry of a tree is a sum of some of the weights added, and must stay above `i128::MIN`,
/// which marks the unused ones. The widest totals have 77 bits beyond all floats, so no count of
/// additions that a `u64` holds overflows them.
const NARROW_BITS: i32 = i128::BITS as i32 - 1;

/// Two trees, each with fewer than two totals for a value.
const TOTALS_PER_VALUE: usize = 4;

/// Refuses a value that the caller's weight type does not hold.
type RequireFit<'a> = &'a dyn Fn(Number) -> Result<(), Error>;

/// A row of values, all zero at first, with range add and range maximum in O(log n).
///
/// Values are exact fixed-point totals, in 128 bits while those hold every sum. Changing the scale
/// or the width takes O(n), and happens fewer than ten times. A failed call changes nothing.
#[derive(Clone, Debug)]
pub struct CheckedAsbTree {
    len: usize,
    /// The bits of all the weights added, and their number.
    weights: BitSpan,
    additions: u64,
    trees: AnyTreePair,
}

#[derive(Clone, Debug)]
enum AnyTreePair {
    Narrow(Box<TreePair<i128>>),
    Wide(Box<TreePair<Wide>>),
}

#[derive(Clone, Debug)]
struct TreePair<T> {
    values: RawAsbTree<T>,
    /// Its maximum gives the least value, which must fit the weight type too.
    negated: RawAsbTree<T>,
    unit_bit: i32,
    integer_weights: bool,
}

impl CheckedAsbTree {
    /// A tree over `len` values, for weights that are all integers or all floats.
    pub fn new(len: usize, integer_weights: bool) -> Result<Self, Error> {
        require_memory(len, size_of::<i128>(), "small enough to fit in memory")?;
        // An empty tree has one value that no valid range reaches.
        let values = RawAsbTree::new(len.max(1));
        let negated = RawAsbTree::new(len.max(1));
        let trees = AnyTreePair::Narrow(Box::new(TreePair {
            values,
            negated,
            unit_bit: 0,
            integer_weights,
        }));
        Ok(Self {
            len,
            weights: BitSpan::EMPTY,
            additions: 0,
            trees,
        })
    }

    /// How many values there are.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Adds a weight to the values in a range, or subtracts it, unless `require_fit` refuses the
    /// greatest or the least value that would result.
    pub fn add(
        &mut self,
        range: Range<usize>,
        weight: Number,
        subtracts: bool,
        require_fit: RequireFit<'_>,
    ) -> Result<(), Error> {
        self.require_inside(&range)?;
        if !weight.rounded().is_finite() {
            return Err(invalid_weight(range.start, weight.rounded()));
        } else if range.is_empty() {
            return Ok(());
        }
        let additions = self.additions.saturating_add(1);
        let mut weights = self.weights;
        weights.include(weight);
        let mut rescaled = self.rescaled_for(weights.of_sums(additions))?;
        match rescaled.as_mut().unwrap_or(&mut self.trees) {
            AnyTreePair::Narrow(trees) => trees.add(range, weight, subtracts, require_fit)?,
            AnyTreePair::Wide(trees) => trees.add(range, weight, subtracts, require_fit)?,
        }
        if let Some(trees) = rescaled {
            self.trees = trees;
        }
        self.weights = weights;
        self.additions = additions;
        Ok(())
    }

    /// The greatest value in a range and the first place that holds it; `None` for an empty range.
    pub fn max_in(&self, range: Range<usize>) -> Result<Option<(Number, usize)>, Error> {
        self.require_inside(&range)?;
        match &self.trees {
            AnyTreePair::Narrow(trees) => trees.max_in(range),
            AnyTreePair::Wide(trees) => trees.max_in(range),
        }
    }

    /// The value at a place.
    pub fn get(&self, place: usize) -> Result<Number, Error> {
        if place < self.len
            && let Some((value, _)) = self.max_in(place..place + 1)?
        {
            return Ok(value);
        }
        Err(invalid_option(
            "place",
            place as f64,
            "below the tree's length",
        ))
    }

    fn require_inside(&self, range: &Range<usize>) -> Result<(), Error> {
        if range.end > self.len {
            Err(invalid_option(
                "range's end",
                range.end as f64,
                "at most the tree's length",
            ))
        } else if range.start > range.end {
            Err(invalid_option(
                "range's start",
                range.start as f64,
                "at most its end",
            ))
        } else {
            Ok(())
        }
    }

    /// A copy of the trees that holds these sums, unless the present ones do.
    fn rescaled_for(&self, sums: BitSpan) -> Result<Option<AnyTreePair>, Error> {
        let trees = match &self.trees {
            AnyTreePair::Narrow(trees) if !sums.fits(trees.unit_bit, NARROW_BITS) => trees,
            _ => return Ok(None),
        };
        if let Some(unit_bit) = sums.weight_bit(NARROW_BITS, trees.integer_weights) {
            return Ok(Some(AnyTreePair::Narrow(trees.rescaled(unit_bit))));
        }
        let expected = "small enough for sums of over 127 bits to fit in memory";
        require_memory(self.len, size_of::<Wide>(), expected)?;
        let unit_bit = if trees.integer_weights {
            0
        } else {
            LOWEST_FLOAT_BIT
        };
        Ok(Some(AnyTreePair::Wide(trees.rescaled(unit_bit))))
    }
}

impl TreePair<i128> {
    fn rescaled<T: FixedPoint>(&self, unit_bit: i32) -> Box<TreePair<T>> {
        Box::new(TreePair {
            values: self.values.rescaled(self.unit_bit - unit_bit),
            negated: self.negated.rescaled(self.unit_bit - unit_bit),
            unit_bit,
            integer_weights: self.integer_weights,
        })
    }
}

impl<T: FixedPoint> TreePair<T> {
    fn add(
        &mut self,
        range: Range<usize>,
        weight: Number,
        subtracts: bool,
        require_fit: RequireFit<'_>,
    ) -> Result<(), Error> {
        debug_assert_eq!(matches!(weight, Number::Integer(_)), self.integer_weights);
        let total: T = total_of(weight, self.unit_bit);
        let change = if subtracts { T::ZERO - total } else { total };
        self.shift(&range, change);
        let outcome = self.require_extremes(require_fit);
        if outcome.is_err() {
            // Integer additions are undone exactly.
            self.shift(&range, T::ZERO - change);
        }
        outcome
    }

    #[inline(never)]
    fn shift(&mut self, range: &Range<usize>, change: T) {
        self.values.add(range.clone(), change);
        self.negated.add(range.clone(), T::ZERO - change);
    }

    fn require_extremes(&self, require_fit: RequireFit<'_>) -> Result<(), Error> {
        require_fit(self.weight(self.values.max())?)?;
        require_fit(self.weight(T::ZERO - self.negated.max())?)
    }

    fn max_in(&self, range: Range<usize>) -> Result<Option<(Number, usize)>, Error> {
        match self.values.max_in(range) {
            Some((total, place)) => Ok(Some((self.weight(total)?, place))),
            None => Ok(None),
        }
    }

    fn weight(&self, total: T) -> Result<Number, Error> {
        weight_of(total, self.unit_bit, self.integer_weights)
    }
}

/// Asks the allocator beforehand, since its refusal to a growing vector would end the process.
fn require_memory(len: usize, total_bytes: usize, expected: &'static str) -> Result<(), Error> {
    let mut trial = Vec::<u8>::new();
    let outcome = trial.try_reserve_exact(len.saturating_mul(TOTALS_PER_VALUE * total_bytes));
    // An allocation that nothing uses may be optimised away, as if it had succeeded.
    std::hint::black_box(&trial);
    outcome.map_err(|_| invalid_option("tree's length", len as f64, expected))
}
