//! From a first window that holds enough to the proof that none smaller does.

use maxrs_core::{
    Bounds, Error, Input, Limits, Spread, Subset, Target, invalid_option, least_total,
};

use super::shrink::LAST_STEP;
use super::sizing::{Fit, Sizing};
use crate::answer::Solution;

/// No window that is smaller by this share holds enough. Shrinking goes on to a quarter of it.
pub(super) const PRECISION: f64 = 8e-10;
/// A sample of about so many points gives the first window, to this share, if there are far more.
const SAMPLE: usize = 8192;
const SAMPLE_PRECISION: f64 = 4e-3;
/// After so many searches over all centres, every second one halves the range of sizes.
const HOPEFUL_SEARCHES: usize = 4;

impl Sizing<'_> {
    /// The window that a sample finds.
    pub(super) fn guess(&self) -> Result<Option<Fit>, Error> {
        let count = self.input.source.count();
        if count < 4 * SAMPLE {
            return Ok(None);
        }
        // An odd stride does not follow the rows of a raster whose side is a round number.
        let sample = Subset::new(
            self.input.source,
            &Vec::from_iter((0..count as u32).step_by((count / SAMPLE) | 1)),
        );
        let input = &Input::new(&sample, self.input.control)?;
        let share = self.need.rounded() / self.input.gains().rounded();
        let Ok(need) = least_total(Target::share(share), input.gains()) else {
            return Ok(None);
        };
        // The sample must have enough points in its window to say anything.
        let sizing = (share * SAMPLE as f64 >= 64.0).then(|| Sizing {
            input,
            points: input.batch().into(),
            need,
            ..*self
        });
        Ok(sizing
            .and_then(|sizing| sizing.search(SAMPLE_PRECISION, None).ok())
            .map(|(fit, _)| fit))
    }

    /// The smallest window to some precision, and whether that is proven.
    pub(super) fn search(&self, precision: f64, guess: Option<Fit>) -> Result<(Fit, bool), Error> {
        let source = self.input.source;
        let [mut low, largest] = self.range;
        let mut best = self.first_fit(guess, largest)?;
        let precision = precision.max(self.options.limits.gap / (1.0 + self.options.limits.gap));
        for round in 0.. {
            best = self.shrunk(best, low, precision / 4.0)?;
            let next = best.size * (1.0 - precision);
            if next <= low || self.input.control.should_stop() {
                break;
            }
            let size = if round >= HOPEFUL_SEARCHES && round % 2 == 0 {
                low.max(next / 4.0).midpoint(next)
            } else {
                next
            };
            match self.reaching(size, None, source, self.need, self.limits(0.0))? {
                Some(placed) => {
                    best = Fit {
                        center: placed.flat_center(),
                        size,
                    }
                }
                None if self.input.control.should_stop() => break,
                None => low = size,
            }
        }
        Ok((best, best.size * (1.0 - PRECISION) <= low))
    }

    /// Any window that holds enough. This much is done whatever the limits.
    fn first_fit(&self, guess: Option<Fit>, largest: f64) -> Result<Fit, Error> {
        if let Some(Fit { center, size }) = guess {
            for size in [1.01, 1.04, 1.2, 2.0].map(|factor| (size * factor).min(largest)) {
                let here = Bounds {
                    min: center,
                    max: center,
                };
                if self
                    .reaching(
                        size,
                        Some(here),
                        self.input.source,
                        self.need,
                        Limits::default(),
                    )?
                    .is_some()
                {
                    return Ok(Fit { center, size });
                }
            }
        }
        let placed = self.reaching(
            largest,
            None,
            self.input.source,
            self.need,
            Limits::default(),
        )?;
        let placed = placed.ok_or(self.out_of_reach())?;
        Ok(Fit {
            center: placed.flat_center(),
            size: largest,
        })
    }

    /// The size and the placement, counted among all the points. A round size wins a tie.
    pub(super) fn finish(&self, fit: Fit, is_proven: bool) -> Result<(f64, Solution), Error> {
        let source = self.input.source;
        let round = format!("{:.8e}", fit.size)
            .parse()
            .ok()
            .filter(|&round: &f64| round <= fit.size && round >= fit.size * (1.0 - PRECISION));
        // By slack or rounding, a size that passed on some of the points may fail on all.
        let larger = (0..40)
            .map(|doublings| fit.size * (1.0 + (2_f64.powi(doublings) - 1.0) * PRECISION / 8.0));
        let centers = self.around(fit, LAST_STEP / 64.0)?;
        for size in round.into_iter().chain(larger) {
            if let Some(capture) =
                self.reaching(size, Some(centers), source, self.need, Limits::default())?
            {
                let position = |&point: &usize| {
                    [0, 1, 2].map(|axis| {
                        (axis < self.options.dimensions)
                            .then(|| source.coordinate(point as u32, axis))
                    })
                };
                let is_one_point = capture
                    .covered
                    .iter()
                    .all(|point| position(point) == position(&capture.covered[0]));
                let is_none =
                    fit.size <= self.range[0] && (is_one_point || source.spread() != Spread::NONE);
                let bound = (!is_proven).then_some(capture.weight);
                return Ok((
                    if is_none { 0.0 } else { size },
                    Solution {
                        bound,
                        ..Solution::optimal(capture)
                    },
                ));
            }
        }
        Err(self.out_of_reach())
    }

    fn out_of_reach(&self) -> Error {
        let need = self.need.rounded();
        invalid_option("weight to reach", need, "at most all the weight")
    }
}
