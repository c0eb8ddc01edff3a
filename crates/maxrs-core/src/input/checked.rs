//! Checked input: the one validation, and exact arithmetic on its weights.

use crate::area::allowed::Confinement;
use crate::error::{AXIS_NAMES, Error};
use crate::expansion;
use crate::input::batch::Batch;
use crate::input::source::Source;
use crate::input::statistics::InputStatistics;
use crate::num::double_double::DoubleDouble;
use crate::num::fixed_point::{FixedPoint, Scale};
use crate::num::weight::Number;
use crate::ranges::{EXACT_BELOW, MAX_COORDINATE, MAX_POINTS};
use crate::run::control::Control;
use crate::run::parallel::SHARE_FROM;

/// About how many points one task measures. Input that is just large enough to share makes two
/// tasks; smaller ones would balance better, and cost more to hand out.
const POINTS_PER_TASK: usize = SHARE_FROM / 2;

/// Points that passed validation.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// The points.
    pub source: &'a dyn Source,
    /// Their extent and weight.
    pub statistics: InputStatistics,
    /// How weights become totals during a search.
    pub scale: Scale,
    /// When to stop.
    pub control: &'a Control,
    /// The allowed centres, unless a box alone says which they are.
    pub confinement: Option<Confinement<'a>>,
    /// Float weights count at most this much.
    pub(crate) ceiling: f64,
    pub(crate) integer_weights: bool,
}

impl<'a> Input<'a> {
    /// Checks every point.
    pub fn new(source: &'a dyn Source, control: &'a Control) -> Result<Self, Error> {
        let count = source.count();
        if count == 0 {
            return Err(Error::NoPoints);
        } else if count > MAX_POINTS {
            return Err(Error::TooManyPoints { count });
        }
        let statistics = match source.prepared() {
            Some(prepared) => prepared.statistics,
            None => measure(source)?,
        };
        control.budget_for(count);
        let integer_weights = source.has_integer_weights();
        statistics.require_addable(integer_weights)?;
        Ok(Self {
            source,
            statistics,
            scale: Scale::WHOLE,
            control,
            confinement: None,
            ceiling: f64::INFINITY,
            integer_weights,
        })
    }

    /// The same points with their weights taken as floats, so that they can be scaled.
    pub fn with_float_weights(self) -> Self {
        Self {
            integer_weights: false,
            ..self
        }
    }

    /// A point's position in `D` dimensions, given the first two.
    #[inline]
    pub fn position<const D: usize>(&self, index: u32, flat: [f64; 2]) -> [f64; D] {
        std::array::from_fn(|axis| {
            flat.get(axis)
                .copied()
                .unwrap_or_else(|| self.source.coordinate(index, axis).rounded)
        })
    }

    /// All the points.
    pub fn batch(&self) -> Batch<'a> {
        Batch::Whole(self.source)
    }

    /// Whether the rounded weights in a block may differ from the true ones.
    pub fn rounds_weights(&self) -> bool {
        // A float sum of magnitudes is never below one of its terms.
        self.integer_weights && self.statistics.magnitude >= EXACT_BELOW
    }

    /// A weight that is at least `total` and `extra` together, whatever bits the scale dropped.
    ///
    /// Each float weight lost less than one unit. Adding those units rounds to the nearest, as a
    /// reported weight does, and rounding is monotone, so no such weight exceeds the result.
    pub fn weight_at_least<T: FixedPoint>(&self, total: T, extra: f64) -> f64 {
        let dropped = if self.integer_weights {
            0.0
        } else {
            self.scale.unit() * self.source.count() as f64
        };
        let total_at_least = 0.0 - self.scale.weight_at_most(T::ZERO - total);
        expansion::sum_at_least(total_at_least, extra) + dropped
    }

    /// A point's exact coordinate, given the rounded one.
    #[inline]
    pub fn coordinate(&self, index: u32, axis: usize, rounded: f64) -> DoubleDouble {
        if rounded.abs() < EXACT_BELOW {
            rounded.into()
        } else {
            self.source.coordinate(index, axis)
        }
    }

    /// A point's weight as a total, given the rounded one.
    #[inline]
    pub fn total<T: FixedPoint>(&self, index: u32, rounded: f64) -> T {
        if self.integer_weights {
            T::shifted(self.integer(index, rounded), 0)
        } else {
            self.scale.total(rounded.min(self.ceiling))
        }
    }

    #[inline]
    fn integer(&self, index: u32, rounded: f64) -> i128 {
        if rounded.abs() >= EXACT_BELOW
            && let Number::Integer(weight) = self.source.weight(index)
        {
            return weight;
        }
        debug_assert!(
            rounded.fract() == 0.0,
            "an integer weight rounds to a whole number"
        );
        (rounded as i64).into()
    }

    /// The sum of the positive weights, which no placement exceeds.
    pub fn gains(&self) -> Number {
        if self.integer_weights && self.statistics.lightest >= 0.0 && !self.rounds_weights() {
            return Number::Integer(self.statistics.magnitude as i128);
        }
        let mut gains = Vec::new();
        self.batch().for_each(|block| {
            gains.extend(
                block
                    .points()
                    .map(|(index, _, weight)| (index, weight))
                    .filter(|point| point.1 > 0.0),
            );
        });
        self.sum(gains.into_iter())
    }

    /// The lesser of a bound and [`Self::gains`].
    pub fn capped(&self, bound: Number) -> Number {
        debug_assert_eq!(
            matches!(bound, Number::Integer(_)),
            self.integer_weights,
            "only numbers of one kind compare"
        );
        // The measured magnitude is far within a factor of two of the true one.
        if self.statistics.lightest >= 0.0 && bound.rounded() < self.statistics.magnitude / 2.0 {
            return bound;
        }
        let gains = self.gains();
        if gains < bound { gains } else { bound }
    }

    /// The sum of some points' weights, from their indices and rounded weights. Floats round once.
    pub fn sum(&self, points: impl Iterator<Item = (u32, f64)>) -> Number {
        if self.integer_weights {
            Number::Integer(
                points
                    .map(|(index, weight)| self.integer(index, weight))
                    .sum(),
            )
        } else {
            Number::Float(expansion::sum(points.map(|(_, weight)| weight)))
        }
    }
}

/// The statistics of valid points.
fn measure(source: &dyn Source) -> Result<InputStatistics, Error> {
    // The pieces do not depend on the threads, so neither does the rounding of the sums.
    let pieces = Batch::Whole(source).fold(
        source.count() / POINTS_PER_TASK,
        || InputStatistics::EMPTY,
        |statistics, block| *statistics = statistics.merge(InputStatistics::of(block)),
    );
    let statistics = pieces
        .into_iter()
        .fold(InputStatistics::EMPTY, InputStatistics::merge);
    let in_range = statistics
        .extent
        .min
        .into_iter()
        .chain(statistics.extent.max)
        .all(is_coordinate);
    if statistics.doubtful || !in_range || !statistics.magnitude.is_finite() {
        first_fault(source)?;
    }
    Ok(statistics)
}

fn is_coordinate(value: f64) -> bool {
    value.abs() <= MAX_COORDINATE
}

pub(crate) fn checked_coordinate(
    source: &dyn Source,
    index: u32,
    axis: usize,
) -> Result<DoubleDouble, Error> {
    let exact = source.coordinate(index, axis);
    if is_coordinate(exact.rounded) {
        Ok(exact)
    } else {
        Err(Error::InvalidCoordinate {
            index: index as usize,
            axis: AXIS_NAMES[axis],
            value: exact.rounded,
        })
    }
}

fn first_fault(source: &dyn Source) -> Result<(), Error> {
    for index in 0..source.count() as u32 {
        checked_coordinate(source, index, 0)?;
        checked_coordinate(source, index, 1)?;
        let value = source.weight(index).rounded();
        if !value.is_finite() {
            return Err(Error::InvalidWeight {
                index: index as usize,
                value,
            });
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Points;

    #[test]
    fn a_bound_on_huge_integers_rounds_up() {
        let control = Control::default();
        let input = Input::new(&Points(&[[0, 0]]), &control).unwrap();
        assert_eq!(input.weight_at_least(1_i64 << 53, 1.0), EXACT_BELOW + 2.0);
        assert_eq!(input.weight_at_least(5_i64, 1.0), 6.0);
    }
}
