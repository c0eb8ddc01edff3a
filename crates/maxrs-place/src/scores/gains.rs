//! An aggregate's gains as the integers that the search adds.

use maxrs_core::{AnyScore, EXACT_BELOW, FoldState, WeightUnits, expansion, parallel, vectorised};

/// The share by which an aggregate's numbers may be off, unless they are whole. It allows for some
/// thousands of roundings.
const ROUNDING: f64 = 1e-12;

/// A number that is not below the one that an aggregate meant.
#[inline(always)]
fn raised(number: f64) -> f64 {
    let is_whole = (number.abs() < EXACT_BELOW) & (number.trunc() == number);
    number
        + if is_whole {
            0.0
        } else {
            number.abs() * ROUNDING
        }
}

/// The number that a bound must exceed for its score to be above `best`, if that has one.
pub(super) fn number_to_beat(best: Option<&AnyScore>) -> f64 {
    let number = best.and_then(|best| best.number);
    number.map_or(f64::MIN, |number| (-raised(-number)).max(f64::MIN))
}

/// A start, and a gain for each of some points. All are rounded up.
pub(super) struct Gains {
    pub(super) start: f64,
    pub(super) each: Vec<f64>,
    magnitude: f64,
}

impl Gains {
    /// The gains on top of a state, if the aggregate has finite ones. They bound the scores that
    /// are above `best`.
    pub(super) fn new(
        sure: &dyn FoldState<'_>,
        points: impl FnOnce() -> Vec<u32>,
        best: Option<&AnyScore>,
    ) -> Option<Self> {
        let to_beat = best.and_then(|it| it.number).unwrap_or(f64::NEG_INFINITY);
        let start = raised(sure.gains(to_beat, &[], &mut [])?);
        let points = points();
        let mut each = vec![0.0; points.len()];
        let size = parallel::SHARE_FROM;
        let shares = points.chunks(size).zip(each.chunks_mut(size)).collect();
        let magnitudes = parallel::map(true, shares, |(points, gains): (_, &mut [f64])| {
            sure.gains(to_beat, points, gains);
            vectorised(
                #[inline(always)]
                || gains.iter_mut().for_each(|gain| *gain = raised(*gain)),
            );
            gains.iter().map(|gain| gain.abs()).sum::<f64>()
        });
        let magnitude = magnitudes.iter().sum();
        // The factor leaves room for the sums that follow.
        f64::is_finite(8.0 * (start.abs() + magnitude)).then_some(Self {
            start,
            each,
            magnitude,
        })
    }

    /// What totals of these gains stand for.
    pub(super) fn totals(&self) -> Totals {
        Totals {
            start: self.start,
            units: WeightUnits::fitting(self.magnitude),
        }
    }
}

/// Turns numbers into totals of some gains.
#[derive(Clone, Copy)]
pub(super) struct Totals {
    start: f64,
    pub(super) units: WeightUnits,
}

impl Totals {
    /// What the gains must add up to for the start and them to exceed a number, rounded down.
    pub(super) fn needed(self, number: f64) -> f64 {
        -expansion::sum_at_least(self.start, -number)
    }

    /// The same as a total.
    pub(super) fn to_beat(self, best: Option<&AnyScore>) -> i128 {
        self.units.at_most(self.needed(number_to_beat(best))).into()
    }
}
