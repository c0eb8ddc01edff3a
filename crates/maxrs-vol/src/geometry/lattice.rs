//! Coordinates and weights as integers, without loss.
//!
//! Every coordinate is a multiple of [`STEP`]. The integers in between stand for what lies between
//! coordinates: one more is an infinitesimal more, and half a step more is a value from a query box
//! that the lattice does not hold. Open and closed boxes are then both closed ranges of integers.

use maxrs_core::{DoubleDouble, Dyadic, Error, FixedPoint, Number, Scale, expansion};
use maxrs_sweep::{BitSpan, LOWEST_FLOAT_BIT, total_of, weight_of};

/// A step leaves space for the half step, and for the few infinitesimals on either side of it that
/// a sum of two edges gathers. More bits would only be lost to the coordinates.
const STEP_BITS: i32 = 4;
const STEP: i128 = 1 << STEP_BITS;

/// In 128 bits, query boxes are cut off at `2^LIMIT_BITS`. Tests add two such bounds, so all
/// values stay within `2^125`.
const LIMIT_BITS: i32 = 124;

/// Let `|x|, |y| < C`. In either axes a centre is below `2C` and a radius below `4C`, so an edge is
/// below `8C`. With `C = 2^(LIMIT_BITS - 6)` that is half the horizon, a quarter of the limit.
const COORDINATE_BITS: i32 = LIMIT_BITS - 6 - STEP_BITS;

/// Of the other 37 bits, 30 are for a billion weights. The last 7 are for upper bounds: they count
/// every update since a leaf was built, which is at most a few times as many as its squares.
const WEIGHT_BITS: i32 = 90;

/// The limit in the widest integers. A valid coordinate is below `2^499`, or `2^1577` units, so
/// edges stay far inside the horizon. The limit itself stands for `2^622`, which is still a float.
const WIDE_LIMIT_BITS: i32 = 1700;

/// The bits of all the coordinates and all the weights that an index has seen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InputBits {
    coordinates: BitSpan,
    weights: BitSpan,
    integer_weights: bool,
}

impl InputBits {
    pub(crate) fn new(integer_weights: bool) -> Self {
        Self {
            coordinates: BitSpan::EMPTY,
            weights: BitSpan::EMPTY,
            integer_weights,
        }
    }

    pub(crate) fn include(&mut self, position: [DoubleDouble; 2], weight: Number) {
        for at in &position {
            self.coordinates.include(Number::Float(at.rounded));
            self.coordinates.include(Number::Float(at.residual));
        }
        self.weights.include(weight);
    }

    /// A lattice in 128 bits, if one will do.
    pub(crate) fn narrow(self) -> Option<Lattice> {
        Some(Lattice {
            unit_bit: self.coordinates.centered_in(COORDINATE_BITS)? - STEP_BITS,
            weight_bit: self.weights.weight_bit(WEIGHT_BITS, self.integer_weights)?,
            limit_bit: LIMIT_BITS,
            integer_weights: self.integer_weights,
        })
    }

    /// The lattice that holds every valid number, in the widest integers.
    pub(crate) fn wide(self) -> Lattice {
        Lattice {
            unit_bit: LOWEST_FLOAT_BIT - STEP_BITS,
            weight_bit: if self.integer_weights {
                0
            } else {
                LOWEST_FLOAT_BIT
            },
            limit_bit: WIDE_LIMIT_BITS,
            integer_weights: self.integer_weights,
        }
    }

    pub(crate) fn fits_narrow(self, lattice: Lattice) -> bool {
        self.coordinates
            .fits(lattice.unit_bit + STEP_BITS, COORDINATE_BITS)
            && self.weights.fits(lattice.weight_bit, WEIGHT_BITS)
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
        let value = scale.total::<T>(at.rounded) + scale.total(at.residual);
        debug_assert!(step_below(value) == value);
        value
    }

    /// An integer that compares with every edge as the exact `a + sign * b` does.
    #[inline(never)]
    pub(crate) fn comparable_sum<T: FixedPoint>(
        self,
        a: DoubleDouble,
        sign: f64,
        b: DoubleDouble,
    ) -> T {
        debug_assert!(sign.abs() == 1.0);
        let step = Scale::of_bit(self.unit_bit + STEP_BITS);
        let mut terms = vec![a.rounded, a.residual, sign * b.rounded, sign * b.residual];
        let mut sum = T::ZERO;
        loop {
            let part = expansion::sum(terms.iter().copied());
            if part == 0.0 {
                return sum;
            } else if part.abs() >= self.rounded(self.horizon::<T>()) {
                return if part > 0.0 {
                    self.limit()
                } else {
                    T::ZERO - self.limit()
                };
            }
            sum = sum + step_below(Scale::of_bit(self.unit_bit).total::<T>(part));
            if step.weight_at_most(step.total::<T>(part)) != part {
                // The later parts are below this one's last bit, and cannot reach the next step.
                return sum + T::shifted(STEP / 2, 0);
            }
            terms.push(-part);
        }
    }

    /// A float that never falls as the integer rises. It is off by less than `EPSILON` of the
    /// value, plus the least subnormal.
    #[inline]
    pub(crate) fn rounded(self, value: impl FixedPoint) -> f64 {
        Scale::of_bit(self.unit_bit).weight_at_most(value)
    }

    /// The coordinate of a multiple of the step.
    #[inline(never)]
    pub(crate) fn exact<T: FixedPoint>(self, mut value: T) -> Dyadic {
        // Such a value is a sum of floats, so the loop ends.
        debug_assert!(step_below(value) == value);
        let mut sum = Dyadic::ZERO;
        while value != T::ZERO {
            let part = self.rounded(value);
            value = value - Scale::of_bit(self.unit_bit).total(part);
            sum = sum + Dyadic::from(part);
        }
        sum
    }

    /// A weight that the lattice holds.
    #[inline]
    pub(crate) fn weight<T: FixedPoint>(self, weight: Number) -> T {
        total_of(weight, self.weight_bit)
    }

    /// The weight that a total stands for. Floats round once.
    pub(crate) fn number<T: FixedPoint>(self, total: T) -> Result<Number, Error> {
        weight_of(total, self.weight_bit, self.integer_weights)
    }

    /// How far a coordinate and a weight of another lattice shift to the left in this one.
    pub(crate) fn shifts_from(self, other: Self) -> [i32; 2] {
        [
            other.unit_bit - self.unit_bit,
            other.weight_bit - self.weight_bit,
        ]
    }
}

/// The greatest coordinate of the lattice that is not above `value`.
pub(crate) fn step_below<T: FixedPoint>(value: T) -> T {
    value - T::shifted(i128::from(value.lowest_bits()) % STEP, 0)
}

/// The least one that is not below it.
pub(crate) fn step_above<T: FixedPoint>(value: T) -> T {
    T::ZERO - step_below(T::ZERO - value)
}
