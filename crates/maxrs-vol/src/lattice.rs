//! Coordinates and weights as integers, without loss.
//!
//! Every coordinate is a multiple of [`STEP`]. The integers in between stand for what lies between
//! coordinates: one more is an infinitesimal more, and half a step more is a value from a query box
//! that the lattice does not hold. Open and closed boxes are then both closed ranges of integers.

use maxrs_core::{Dyadic, Error, Number, DoubleDouble, Scale, FixedPoint, expansion, total_overflow};

const STEP_BITS: i32 = 4;
const STEP: i128 = 1 << STEP_BITS;
/// In 128 bits, the first bit that no bound of a query box reaches.
const LIMIT_BITS: i32 = 124;
/// An edge is less than 8 times as far out as any coordinate, and stays well inside the limit.
const COORDINATE_BITS: i32 = LIMIT_BITS - 6 - STEP_BITS;
/// The rest is for a billion weights, and for upper bounds that count some several times.
const WEIGHT_BITS: i32 = 90;

/// The bits that some numbers use: `2^lowest` up to, and without, `2^highest`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Bits {
    lowest: i32,
    highest: i32,
}

impl Bits {
    const NONE: Self = Self { lowest: i32::MAX, highest: i32::MIN };

    #[inline]
    fn add(&mut self, number: Number) {
        let (digits, exponent) = number.digits();
        if digits != 0 {
            self.lowest = self.lowest.min(exponent + digits.trailing_zeros() as i32);
            self.highest = self.highest.max(exponent + 128 - digits.unsigned_abs().leading_zeros() as i32);
        }
    }

    /// The lowest of `count` bits that hold these in their middle, which leaves the most room for later numbers.
    fn centered_in(self, count: i32) -> Option<i32> {
        let Self { lowest, highest } = if self == Self::NONE { Self { lowest: 0, highest: 0 } } else { self };
        (highest - lowest <= count).then(|| (lowest - (count - (highest - lowest)) / 2).max(-1074))
    }

    fn fit(self, lowest: i32, count: i32) -> bool {
        lowest <= self.lowest && self.highest <= lowest + count
    }
}

/// The bits of all the coordinates and all the weights that an index has seen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    coordinates: Bits,
    weights: Bits,
    integer_weights: bool,
}

impl Span {
    pub(crate) fn new(integer_weights: bool) -> Self {
        Self { coordinates: Bits::NONE, weights: Bits::NONE, integer_weights }
    }

    #[inline]
    pub(crate) fn add(&mut self, position: [DoubleDouble; 2], weight: Number) {
        position
            .iter()
            .flat_map(|at| [at.rounded, at.residual])
            .for_each(|part| self.coordinates.add(Number::Float(part)));
        self.weights.add(weight);
    }

    /// A lattice in 128 bits, if one will do.
    pub(crate) fn narrow(self) -> Option<Lattice> {
        let weight_bit = if self.integer_weights {
            self.weights.fit(0, WEIGHT_BITS).then_some(0)
        } else {
            self.weights.centered_in(WEIGHT_BITS)
        };
        let unit_bit = self.coordinates.centered_in(COORDINATE_BITS)? - STEP_BITS;
        Some(Lattice {
            unit_bit,
            weight_bit: weight_bit?,
            limit_bit: LIMIT_BITS,
            integer_weights: self.integer_weights,
        })
    }

    /// The lattice that holds every valid number, in the widest totals.
    pub(crate) fn wide(self) -> Lattice {
        let weight_bit = if self.integer_weights { 0 } else { -1074 };
        Lattice { unit_bit: -1074 - STEP_BITS, weight_bit, limit_bit: 1700, integer_weights: self.integer_weights }
    }

    pub(crate) fn fits_narrow(self, lattice: Lattice) -> bool {
        self.coordinates.fit(lattice.unit_bit + STEP_BITS, COORDINATE_BITS)
            && self.weights.fit(lattice.weight_bit, WEIGHT_BITS)
    }
}

/// What an integer of one stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lattice {
    unit_bit: i32,
    weight_bit: i32,
    limit_bit: i32,
    integer_weights: bool,
}

impl Lattice {
    /// A value beyond all edges, to which query boxes are cut.
    pub(crate) fn limit<T: FixedPoint>(self) -> T {
        T::shifted(1, self.limit_bit)
    }

    /// A value between all edges and the limit.
    pub(crate) fn horizon<T: FixedPoint>(self) -> T {
        T::shifted(1, self.limit_bit - 2)
    }

    /// A coordinate that the lattice holds.
    #[inline]
    pub(crate) fn coordinate<T: FixedPoint>(self, at: DoubleDouble) -> T {
        let scale = Scale::of_bit(self.unit_bit);
        scale.total::<T>(at.rounded) + scale.total(at.residual)
    }

    /// An integer that compares with every edge as the exact sum of `terms` does.
    pub(crate) fn stand_in<T: FixedPoint>(self, terms: [f64; 4]) -> T {
        let (step, mut terms, mut sum) = (Scale::of_bit(self.unit_bit + STEP_BITS), terms.to_vec(), T::ZERO);
        loop {
            let part = expansion::sum(terms.iter().copied());
            if part == 0.0 {
                return sum;
            } else if part.abs() >= self.rough(self.horizon::<T>()) {
                return if part > 0.0 { self.limit() } else { T::ZERO - self.limit() };
            }
            sum = sum + step_below(Scale::of_bit(self.unit_bit).total::<T>(part));
            if step.weight_at_most(step.total::<T>(part)) != part {
                // The later parts are below this one's last bit, and cannot reach the next step.
                return sum + T::shifted(STEP / 2, 0);
            }
            terms.push(-part);
        }
    }

    /// A float that never falls as the integer rises.
    #[inline]
    pub(crate) fn rough(self, value: impl FixedPoint) -> f64 {
        Scale::of_bit(self.unit_bit).weight_at_most(value)
    }

    /// The coordinate of a multiple of the step.
    pub(crate) fn exact<T: FixedPoint>(self, value: T) -> Dyadic {
        floats(value, self.unit_bit).map(Dyadic::from).sum()
    }

    #[inline]
    pub(crate) fn weight<T: FixedPoint>(self, weight: Number) -> T {
        let (digits, exponent) = weight.digits();
        T::shifted(digits, exponent - self.weight_bit)
    }

    /// The weight that a total stands for. Floats round once.
    pub(crate) fn number<T: FixedPoint>(self, total: T) -> Result<Number, Error> {
        let rounded = Scale::of_bit(self.weight_bit).weight_at_most(total);
        match total.leading() {
            (whole, 0) if self.integer_weights => Ok(Number::Integer(whole)),
            _ if self.integer_weights => Err(total_overflow(rounded, "i128")),
            _ if rounded.is_finite() => Ok(Number::Float(expansion::sum(floats(total, self.weight_bit)))),
            _ => Err(total_overflow(rounded, "f64")),
        }
    }

    /// A coordinate and a weight of another lattice in this one, which must hold them.
    pub(crate) fn converters<T: FixedPoint>(self, from: Self) -> [impl Fn(i128) -> T; 2] {
        [from.unit_bit - self.unit_bit, from.weight_bit - self.weight_bit]
            .map(|shift| move |value| T::shifted(value, shift))
    }
}

/// Floats whose exact sum is `value * 2^bit`.
fn floats<T: FixedPoint>(mut value: T, bit: i32) -> impl Iterator<Item = f64> {
    let scale = Scale::of_bit(bit);
    std::iter::from_fn(move || {
        let part = scale.weight_at_most(value);
        value = value - scale.total(part);
        (part != 0.0).then_some(part)
    })
}

#[inline]
pub(crate) fn one<T: FixedPoint>() -> T {
    T::shifted(1, 0)
}

/// The greatest coordinate of the lattice that is not above `value`.
pub(crate) fn step_below<T: FixedPoint>(value: T) -> T {
    value - T::shifted(i128::from(value.lowest_bits()) % STEP, 0)
}

/// The least one that is not below it.
pub(crate) fn step_above<T: FixedPoint>(value: T) -> T {
    T::ZERO - step_below(T::ZERO - value)
}
