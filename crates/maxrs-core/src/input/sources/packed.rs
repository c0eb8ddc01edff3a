//! Points of any type as plain integers, for engines that keep their own copy.

use crate::error::{AXIS_NAMES, Error};
use crate::expansion;
use crate::input::block::Block;
use crate::input::point::Point;
use crate::input::source::Source;
use crate::num::coordinate::Coordinate;
use crate::num::coordinate::sealed::Lossless;
use crate::num::double_double::DoubleDouble;
use crate::num::primitive::sealed::Grain;
use crate::num::weight::sealed::Convert;
use crate::num::weight::{Number, Weight};

/// A point without its types. Its [`Packing`] says what the integers stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packed {
    /// Integers in the order of the coordinates, and no wider than those.
    pub keys: [i64; 2],
    /// An integer amount, or the bits of a float.
    pub amount: i128,
}

impl Packed {
    /// Packs a point whose coordinates keep their type's laws, as those of primitives do.
    #[inline]
    pub fn new(point: &impl Point) -> Self {
        let packed = Self::checked(0, point);
        debug_assert!(packed.is_ok(), "a caller's points need `Packed::checked`");
        packed.unwrap_or(Self {
            keys: [0; 2],
            amount: 0,
        })
    }

    /// Packs the caller's point with this index, unless a coordinate breaks its type's laws.
    #[inline]
    pub fn checked(index: usize, point: &impl Point) -> Result<Self, Error> {
        let keys = both_axes(index, point.position().map(Lossless::key))?;
        let amount = packed_amount(point.weight().to_amount().to_number());
        Ok(Self { keys, amount })
    }

    /// The position in the type that was packed. The index is for the error, if that type refuses.
    pub fn position<C: Coordinate>(&self, index: usize) -> Result<[C; 2], Error> {
        both_axes(index, self.keys.map(C::from_key))
    }
}

/// Both results of a conversion. One that failed counts as NaN, as it does in memory.
#[inline]
fn both_axes<T>(index: usize, converted: [Option<T>; 2]) -> Result<[T; 2], Error> {
    let axis = match converted {
        [Some(x), Some(y)] => return Ok([x, y]),
        [None, _] => AXIS_NAMES[0],
        [_, None] => AXIS_NAMES[1],
    };
    Err(Error::InvalidCoordinate {
        index,
        axis,
        value: f64::NAN,
    })
}

#[inline]
fn packed_amount(weight: Number) -> i128 {
    match weight {
        Number::Integer(amount) => amount,
        Number::Float(amount) => (amount.to_bits() as i64).into(),
    }
}

/// The types that some [`Packed`] points had.
#[derive(Clone, Copy, Debug)]
pub struct Packing {
    grain: Grain,
    /// Whether the amounts are integers.
    pub integer_weights: bool,
}

impl Packing {
    /// The packing of points with these types.
    pub fn of<C: Coordinate, W: Weight>() -> Self {
        Self {
            grain: C::GRAIN,
            integer_weights: W::Amount::IS_INTEGER,
        }
    }

    /// The coordinate that a key stands for.
    #[inline]
    pub fn exact(self, key: i64) -> DoubleDouble {
        self.grain.exact(key)
    }

    /// The nearest `f64` to the coordinate that a key stands for.
    #[inline]
    pub fn rounded(self, key: i64) -> f64 {
        self.grain.rounded(key)
    }

    /// The weight that an amount stands for.
    #[inline]
    pub fn weight(self, amount: i128) -> Number {
        if self.integer_weights {
            Number::Integer(amount)
        } else {
            Number::Float(f64::from_bits(amount as u64))
        }
    }

    /// The amount that stands for a weight of this packing's kind.
    pub fn amount(self, weight: Number) -> i128 {
        debug_assert_eq!(matches!(weight, Number::Integer(_)), self.integer_weights);
        packed_amount(weight)
    }

    /// The nearest `f64` to each coordinate of a point.
    #[inline]
    pub fn position(self, point: &Packed) -> [f64; 2] {
        [self.rounded(point.keys[0]), self.rounded(point.keys[1])]
    }

    /// The nearest `f64` to the weight that an amount stands for.
    #[inline]
    pub fn rounded_weight(self, amount: i128) -> f64 {
        self.weight(amount).rounded()
    }

    /// The same point with the opposite weight.
    #[inline]
    pub fn negated(self, point: Packed) -> Packed {
        Packed {
            amount: packed_amount(-self.weight(point.amount)),
            ..point
        }
    }

    /// The sum of some amounts. Floats round once.
    pub fn sum(self, amounts: impl Iterator<Item = i128>) -> Number {
        if self.integer_weights {
            Number::Integer(amounts.sum())
        } else {
            Number::Float(expansion::sum(
                amounts.map(|amount| self.rounded_weight(amount)),
            ))
        }
    }
}

/// Packed points as a [`Source`].
pub struct PackedPoints<'a>(pub &'a [Packed], pub Packing);

impl PackedPoints<'_> {
    #[inline(always)]
    fn fill<'p>(
        &self,
        points: impl Iterator<Item = &'p Packed>,
        [xs, ys, weights]: [&mut [f64]; 3],
    ) {
        let packing = self.1;
        for (((point, x), y), weight) in points.zip(xs).zip(ys).zip(weights) {
            [*x, *y] = point.keys.map(|key| packing.rounded(key));
            *weight = packing.rounded_weight(point.amount);
        }
    }
}

impl Source for PackedPoints<'_> {
    fn count(&self) -> usize {
        self.0.len()
    }

    fn has_integer_weights(&self) -> bool {
        self.1.integer_weights
    }

    fn read_run(&self, first: usize, block: &mut Block) {
        self.fill(
            self.0[first..].iter(),
            [&mut block.xs, &mut block.ys, &mut block.weights],
        );
    }

    fn read_indexed(&self, block: &mut Block) {
        let points = block.indices.iter().map(|&index| &self.0[index as usize]);
        self.fill(points, [&mut block.xs, &mut block.ys, &mut block.weights]);
    }

    fn coordinate(&self, index: u32, axis: usize) -> DoubleDouble {
        self.1.exact(self.0[index as usize].keys[axis])
    }

    fn weight(&self, index: u32) -> Number {
        self.1.weight(self.0[index as usize].amount)
    }
}
