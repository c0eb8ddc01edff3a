//! Checked input: the one validation, and exact arithmetic on its weights.

use crate::error::AXIS_NAMES;
use crate::parallel::SHARE_FROM;
use crate::wide::Wide;
use crate::{Batch, Error, MAX_COORDINATE, Number, Real, Scale, Source, Survey, Total, expansion};

/// The most points that one in-memory query takes.
pub const MAX_POINTS: usize = 1_000_000_000;

/// Every integer below this is an `f64`.
const EXACT_BELOW: f64 = (1_u64 << 53) as f64;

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
    pub spot: S,
}

/// A search that can add weights in any [`Total`].
pub trait Solver {
    /// Where the best place is.
    type Spot;

    /// Finds the best place.
    fn solve<T: Total>(&self, input: &Input<'_>) -> Found<T, Self::Spot>;
}

/// Points that passed validation.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// The points.
    pub source: &'a dyn Source,
    /// Their extent and weight.
    pub survey: Survey,
    /// How weights become totals, inside a [`Solver`].
    pub scale: Scale,
    integer_weights: bool,
}

impl<'a> Input<'a> {
    /// Checks every point.
    pub fn new(source: &'a dyn Source) -> Result<Self, Error> {
        let count = source.count();
        if count == 0 {
            return Err(Error::NoPoints);
        } else if count > MAX_POINTS {
            return Err(Error::TooManyPoints { count });
        }
        // The pieces do not depend on the threads, so neither does the rounding of the sums.
        let pieces = Batch::Whole(source).fold(
            count / (SHARE_FROM / 2),
            || Survey::EMPTY,
            |survey, block| *survey = survey.merge(Survey::of(block)),
        );
        let survey = pieces.into_iter().fold(Survey::EMPTY, Survey::merge);
        let in_range = survey.extent.min.into_iter().chain(survey.extent.max).all(is_coordinate);
        if survey.doubtful || !in_range || !survey.magnitude.is_finite() {
            first_fault(source)?;
        }
        let integer_weights = source.has_integer_weights();
        // The margin covers the rounding of the survey's sum and the difference of two totals.
        let (limit, weight_type) =
            if integer_weights { (i128::MAX as f64, "i128") } else { (f64::MAX, "f64") };
        if survey.magnitude > limit / 4.0 {
            return Err(Error::TotalOverflow { total: survey.magnitude, weight_type });
        }
        Ok(Self { source, survey, scale: Scale::WHOLE, integer_weights })
    }

    /// Runs a solver in the narrowest total that gives the promised accuracy.
    pub fn solve<S: Solver>(&self, solver: &S) -> S::Spot {
        if self.integer_weights {
            let is_narrow = self.survey.magnitude < (i64::MAX / 4) as f64;
            return if is_narrow {
                solver.solve::<i64>(self).spot
            } else {
                solver.solve::<i128>(self).spot
            };
        }
        // A retry is needed only where huge weights cancel or are out of reach.
        let narrow = (self.source.count() <= NARROW_FLOATS)
            .then(|| self.try_fixed_point::<i64, S>(solver, 61));
        narrow
            .flatten()
            .or_else(|| self.try_fixed_point::<i128, S>(solver, 125))
            .unwrap_or_else(|| solver.solve::<Wide>(&Self { scale: Scale::FINEST, ..*self }).spot)
    }

    /// Solves with weights cut to `bits` bits, unless the dropped bits might have mattered.
    fn try_fixed_point<T: Total, S: Solver>(&self, solver: &S, bits: i32) -> Option<S::Spot> {
        let scale = Scale::fitting(self.survey.magnitude, bits);
        let found = solver.solve::<T>(&Self { scale, ..*self });
        let is_lossless = || {
            let survives = |&weight: &f64| scale.weight_at_most(scale.total::<T>(weight)) == weight;
            let mut lossless = true;
            self.batch()
                .for_each(|block| lossless = lossless && block.weights.iter().all(survives));
            lossless
        };
        let dropped = scale.unit() * self.source.count() as f64;
        (dropped <= FLOAT_ACCURACY * scale.weight_at_most(found.total).abs() || is_lossless())
            .then_some(found.spot)
    }

    /// All the points.
    pub fn batch(&self) -> Batch<'a> {
        Batch::Whole(self.source)
    }

    /// Whether the rounded weights in a block may differ from the true ones.
    pub fn rounds_weights(&self) -> bool {
        self.integer_weights && self.survey.magnitude >= EXACT_BELOW
    }

    /// A point's exact coordinate, given the rounded one.
    #[inline]
    pub fn coordinate(&self, index: u32, axis: usize, rounded: f64) -> Real {
        if rounded.abs() < EXACT_BELOW {
            rounded.into()
        } else {
            self.source.coordinate(index, axis)
        }
    }

    /// A point's weight as a total, given the rounded one.
    #[inline]
    pub fn total<T: Total>(&self, index: u32, rounded: f64) -> T {
        if self.integer_weights {
            T::shifted(self.integer(index, rounded), 0)
        } else {
            self.scale.total(rounded)
        }
    }

    #[inline]
    fn integer(&self, index: u32, rounded: f64) -> i128 {
        if rounded.abs() >= EXACT_BELOW
            && let Number::Integer(weight) = self.source.weight(index)
        {
            return weight;
        }
        (rounded as i64).into()
    }

    /// The sum of some points' weights, from their indices and rounded weights. Floats round once.
    pub fn sum(&self, points: impl Iterator<Item = (u32, f64)>) -> Number {
        if self.integer_weights {
            Number::Integer(points.map(|(index, weight)| self.integer(index, weight)).sum())
        } else {
            Number::Float(expansion::sum(points.map(|(_, weight)| weight)))
        }
    }
}

fn is_coordinate(value: f64) -> bool {
    value.abs() <= MAX_COORDINATE
}

fn first_fault(source: &dyn Source) -> Result<(), Error> {
    for index in 0..source.count() {
        for (number, axis) in AXIS_NAMES.into_iter().enumerate().take(2) {
            let value = source.coordinate(index as u32, number).rounded;
            if !is_coordinate(value) {
                return Err(Error::InvalidCoordinate { index, axis, value });
            }
        }
        let value = source.weight(index as u32).rounded();
        if !value.is_finite() {
            return Err(Error::InvalidWeight { index, value });
        }
    }
    Ok(())
}
