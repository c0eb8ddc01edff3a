//! One window at given centres: the weight at each, or the best of them.
//!
//! A window's extent settles nearly all the points for whole boxes of centres. Only those within a
//! hair of its edge go to its engine, so every weight is that of `score`.

use std::sync::{Mutex, PoisonError};

use maxrs_core::expansion::ExpansionSum;
use maxrs_core::parallel::SHARE_FROM;
use maxrs_core::{
    Bounds, Capture, DoubleDouble, Error, Input, Limits, Number, Source, Subset, resized, sort,
};
use maxrs_grid::{Chain, Doubtful, PlaceTest, for_each_bit, visit_places};
use maxrs_place::AnyWindow;

use crate::answer::{Answer, renumber};
use crate::problem::checked::{Problem, check_place};
use crate::problem::combinations::Feature;
use crate::problem::objective::Objective;

/// Covers the rounding of a bound, as a share of all magnitudes. A sum of 10^9 terms errs by less.
const BOUND_ROUNDING: f64 = 2e-7;

/// Integers whose magnitudes add up to less are added exactly as floats, with room for the rounding
/// of that total.
const EXACT_SUMS: f64 = (1_u64 << 52) as f64;

type Center = [DoubleDouble; 3];

/// The points that a box of centres surely covers, and those that it may.
#[derive(Default)]
struct Tally {
    /// The weight of the first, in the field for its kind, and roughly.
    integers: i128,
    floats: ExpansionSum,
    rough: f64,
    count: usize,
    /// It stays empty unless the points are to be listed.
    listed: Chain,
    doubtful: Doubtful,
    /// Roughly the gains among those.
    gains: f64,
}

struct WindowTest<'a> {
    problem: &'a Problem,
    window: AnyWindow,
    input: &'a Input<'a>,
    places: &'a [Center],
    lists: bool,
    /// If only the best place is wanted, the greatest weight so far.
    best: Option<Mutex<Option<f64>>>,
}

impl Problem {
    /// What the window covers at each of some valid centres, and how many points.
    pub(crate) fn captures_at_each(
        &self,
        points: &dyn Source,
        places: &[Center],
        lists: bool,
    ) -> Result<Vec<(Capture, usize)>, Error> {
        self.run(points, |input, _| {
            let outcomes = WindowTest::new(self, input, places, lists)?.visit();
            outcomes.into_iter().map(|(_, outcome)| outcome).collect()
        })
    }

    pub(crate) fn check_places(&self, places: &[Center]) -> Result<(), Error> {
        let check = |place: &Center| {
            check_place(
                self.domain.geometry(),
                "coordinate of a place",
                place.map(|at| at.rounded),
            )
        };
        places.iter().try_for_each(check)
    }

    /// The first of the best candidates.
    pub(crate) fn best_candidate(
        &self,
        input: &Input<'_>,
        places: &[Center],
    ) -> Result<Answer, Error> {
        let test = WindowTest {
            best: Some(Mutex::default()),
            ..WindowTest::new(self, input, places, false)?
        };
        let mut best: Option<(usize, Number)> = None;
        for (place, outcome) in test.visit() {
            let weight = outcome?.0.weight;
            best = best
                .filter(|&(_, best)| best >= weight)
                .or(Some((place, weight)));
        }
        let (winner, _) = best.ok_or(Error::NoAllowedCenter)?;
        let placed = self.capture_at(input.source, places[winner])?;
        let upper_bound = if input.control.has_stopped() {
            input.gains().max(placed.weight)
        } else {
            placed.weight
        };
        Ok(Answer {
            placed,
            upper_bound,
        })
    }

    /// For weights as the engines see them.
    fn capture_at(&self, points: &dyn Source, center: Center) -> Result<Capture, Error> {
        let mut pinned = self.piece(None, Limits::default());
        (pinned.domain, pinned.objective) = (self.domain.only(center), Objective::Sum);
        let capture = if self.features.has(Feature::Rotating) {
            pinned.answer(points)?.placed
        } else {
            pinned.capture_in_place(points, 0.0)?
        };
        Ok(Capture {
            center: center.map(|at| at.rounded),
            ..capture
        })
    }
}

impl<'a> WindowTest<'a> {
    fn new(
        problem: &'a Problem,
        input: &'a Input<'a>,
        places: &'a [Center],
        lists: bool,
    ) -> Result<Self, Error> {
        Ok(Self {
            problem,
            window: problem.window_among(input)?,
            input,
            places,
            lists,
            best: None,
        })
    }

    fn visit(&self) -> Vec<(usize, <Self as PlaceTest>::Outcome)> {
        let count = self.input.source.count();
        let all = Tally {
            doubtful: Doubtful::from(self.input.batch()),
            gains: f64::INFINITY,
            ..Tally::default()
        };
        visit_places(self, all, self.places, count >= SHARE_FROM)
    }
}

impl PlaceTest for WindowTest<'_> {
    type State = Tally;
    type Outcome = Result<(Capture, usize), Error>;

    fn narrowed(&self, outer: &Tally, centers: &Bounds<3>) -> Tally {
        let centers = Bounds {
            min: resized(centers.min, 0.0),
            max: resized(centers.max, 0.0),
        };
        let mut tally = Tally {
            floats: outer.floats.clone(),
            listed: Chain::default(),
            doubtful: Doubtful::default(),
            gains: 0.0,
            ..*outer
        };
        let mut listed = Vec::new();
        let all = &outer.doubtful;
        let masks = all.masks(self.window.extent(), &centers);
        tally.doubtful = all.select(masks.iter().map(|mask| mask[1]));
        tally.count += masks
            .iter()
            .map(|mask| mask[0].count_ones() as usize)
            .sum::<usize>();
        let is_whole = self.input.source.has_integer_weights();
        let sure = || masks.iter().map(|mask| mask[0]);
        let mut rough = 0.0;
        for_each_bit(sure(), |at| rough += all.weights[at]);
        tally.rough += rough;
        if is_whole && self.input.statistics.magnitude < EXACT_SUMS {
            tally.integers += i128::from(rough as i64);
        } else if is_whole {
            for_each_bit(sure(), |at| {
                tally.integers += self.input.total::<i128>(all.indices[at], all.weights[at])
            });
        } else {
            for_each_bit(sure(), |at| tally.floats.add(all.weights[at]));
        }
        if self.lists {
            for_each_bit(sure(), |at| listed.push(all.indices[at]));
        }
        if self.best.is_some() {
            tally.gains = tally.doubtful.gains();
        }
        tally.listed = outer.listed.with(listed);
        tally
    }

    /// Places that tie with the best are visited, so that the threads do not decide among them.
    fn promise(&self, tally: &Tally) -> Option<f64> {
        let bound = tally.rough + tally.gains + self.input.statistics.magnitude * BOUND_ROUNDING;
        let best = self
            .best
            .as_ref()
            .and_then(|best| *best.lock().unwrap_or_else(PoisonError::into_inner));
        best.is_none_or(|best| bound >= best && !self.input.control.should_stop())
            .then_some(bound)
    }

    fn outcome(&self, mut tally: Tally, place: usize) -> Self::Outcome {
        let center = self.places[place];
        let doubtful = std::mem::take(&mut tally.doubtful.indices);
        let mut capture = if doubtful.is_empty() {
            let weight = self.input.sum(std::iter::empty());
            Capture {
                weight,
                covered: Vec::new(),
                center: center.map(|at| at.rounded),
                angle: 0.0,
            }
        } else {
            self.problem
                .capture_at(&Subset::new(self.input.source, &doubtful), center)?
        };
        let count = tally.count + capture.covered.len();
        renumber(&mut capture, &doubtful);
        capture.weight = match capture.weight {
            Number::Integer(weight) => Number::Integer(tally.integers + weight),
            Number::Float(weight) => {
                // Without rings the terms are the weights themselves, and the sum rounds only once.
                if self.problem.features.has(Feature::Rings) {
                    tally.floats.add(weight);
                } else {
                    capture.covered.iter().for_each(|&index| {
                        tally
                            .floats
                            .add(self.input.source.weight(index as u32).rounded())
                    });
                }
                Number::Float(tally.floats.rounded())
            }
        };
        if self.lists {
            capture.covered.extend(
                tally
                    .listed
                    .sorted()
                    .into_iter()
                    .map(|index| index as usize),
            );
            sort::indices(&mut capture.covered);
        } else {
            capture.covered = Vec::new();
        }
        if let Some(best) = &self.best {
            let mut best = best.lock().unwrap_or_else(PoisonError::into_inner);
            *best = Some(best.unwrap_or(f64::MIN).max(capture.weight.at_most()));
        }
        Ok((capture, count))
    }
}
