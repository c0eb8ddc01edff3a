//! Stopping a search early, and knowing what it has proved by then.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI64};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::error::{Error, invalid_option};
use crate::num::weight::Number;
use crate::run::effort::Effort;

/// The least time between two calls of a progress callback.
const REPORT_INTERVAL: Duration = Duration::from_millis(20);

/// Without a clock, a progress callback hears the first report and then one in this many.
const REPORTS_PER_CALL: u32 = 16;

/// Whether the target surely has a clock. One that was built for threads does; on others, such as
/// `wasm32-unknown-unknown`, reading it may panic.
const HAS_CLOCK: bool = cfg!(feature = "parallel");

/// How far a running search has come. Weights are given as rounded amounts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    weight: f64,
    upper_bound: f64,
    elapsed: Duration,
}

impl Progress {
    /// The best weight found so far. It never falls.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// A weight that no placement exceeds. The search ends when the two meet.
    pub fn upper_bound(&self) -> f64 {
        self.upper_bound
    }

    /// How long the search has run.
    ///
    /// Without the `parallel` feature, only a time limit makes a search read the clock. If there is
    /// none, this is zero, and the callback is paced by counted work instead of by time.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}

/// When a caller wants a search to end, and who wants to hear about it.
#[derive(Clone, Default)]
pub struct Limits {
    /// How long it may run.
    pub time: Option<Duration>,
    /// Ends it when set.
    pub cancel: Option<Arc<AtomicBool>>,
    /// By what share of its weight an answer may fall short of the optimum.
    pub gap: f64,
    /// A weight that is known from elsewhere. If nothing beats it, any placement will do.
    pub rival: f64,
    /// For a part of a query, what the whole has spent.
    pub effort: Option<Arc<Effort>>,
    /// Hears about its progress.
    pub progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl std::fmt::Debug for Limits {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Limits")
            .field("time", &self.time)
            .field("cancel", &self.cancel)
            .field("gap", &self.gap)
            .finish_non_exhaustive()
    }
}

/// The state that all threads of one search share. The default one never stops it.
#[derive(Debug, Default)]
pub struct Control {
    limits: Limits,
    /// Set for a time limit, and for a callback if [`HAS_CLOCK`]. Otherwise no clock is read.
    start: Option<Instant>,
    /// Whether this search, or the one that it is nested in, has a time limit or a callback.
    is_timed_or_heard: bool,
    stopped: Arc<AtomicBool>,
    known: Mutex<Known>,
    pub(crate) effort: Arc<Effort>,
    is_nested: bool,
    /// The steps for ties that are left to a nested search, if it may give up.
    pub(crate) patience: Option<AtomicI64>,
}

#[derive(Debug, Default)]
struct Known {
    weight: Option<f64>,
    bound: Option<f64>,
    gains: Option<f64>,
    /// The callback is not called before this time, nor for so many more reports.
    next_report: Duration,
    reports_to_skip: u32,
}

impl Control {
    /// Checks the limits, and starts the clock if they need it.
    pub fn new(limits: &Limits) -> Result<Self, Error> {
        Self::start(limits, HAS_CLOCK)
    }

    fn start(limits: &Limits, has_clock: bool) -> Result<Self, Error> {
        if !(0.0..=1e9).contains(&limits.gap) {
            let expected = "a share from 0 to 1e9, such as 0.01";
            return Err(invalid_option("gap", limits.gap, expected));
        }
        let is_timed = limits.time.is_some();
        let is_heard = limits.progress.is_some();
        Ok(Self {
            limits: limits.clone(),
            start: (is_timed || is_heard && has_clock).then(Instant::now),
            is_timed_or_heard: is_timed || is_heard,
            effort: limits.effort.clone().unwrap_or_default(),
            ..Self::default()
        })
    }

    /// The limits for a part of the search that starts now, and must beat `rival`.
    pub fn for_part(&self, rival: f64) -> Limits {
        let time = self
            .limits
            .time
            .zip(self.start)
            .map(|(limit, start)| limit.saturating_sub(start.elapsed()));
        Limits {
            time,
            rival,
            progress: None,
            effort: Some(self.effort.clone()),
            ..self.limits.clone()
        }
    }

    /// For a search inside this one whose weights mean something else. Both stop together. With a
    /// `patience`, it also stops alone after so many steps for ties.
    pub fn nested(&self, patience: Option<i64>) -> Self {
        let limits = Limits {
            time: self.limits.time,
            cancel: self.limits.cancel.clone(),
            ..Limits::default()
        };
        Self {
            limits,
            start: self.start,
            is_timed_or_heard: self.is_timed_or_heard,
            stopped: self.stopped.clone(),
            effort: self.effort.clone(),
            is_nested: true,
            patience: patience.map(AtomicI64::new),
            ..Self::default()
        }
    }

    /// Whether it came from [`Self::nested`].
    pub fn is_nested(&self) -> bool {
        self.is_nested
    }

    /// Grants the work that a query on so many points may need.
    pub fn budget_for(&self, points: usize) {
        self.effort.points.fetch_max(points as u64, Relaxed);
    }

    /// The most points that the whole query has had at once.
    pub fn query_points(&self) -> u64 {
        self.effort.points.load(Relaxed)
    }

    /// Caps the bounds that a progress callback hears at `gains()`, all the positive weight.
    pub fn cap_progress(&self, gains: impl FnOnce() -> f64) {
        if self.limits.progress.is_some() {
            self.known().gains = Some(gains());
        }
    }

    /// Returns whether this call stopped the search.
    pub(crate) fn stop_unless_timed(&self) -> bool {
        self.limits.time.is_none() && !self.stopped.swap(true, Relaxed)
    }

    /// An error if the search was stopped because it would take too long.
    pub fn check(&self) -> Result<(), Error> {
        self.effort.check()
    }

    pub(crate) fn rival(&self) -> f64 {
        self.limits.rival
    }

    /// Whether to give up now. Ask only if there is work left: a yes marks the result as unproven.
    pub fn should_stop(&self) -> bool {
        let is_late = || {
            self.limits
                .time
                .zip(self.start)
                .is_some_and(|(limit, start)| start.elapsed() >= limit)
        };
        if self
            .limits
            .cancel
            .as_ref()
            .is_some_and(|cancel| cancel.load(Relaxed))
            || is_late()
        {
            self.stopped.store(true, Relaxed);
        }
        self.has_stopped()
    }

    /// Whether the clock ends the search, and no count of its work.
    pub fn has_time_limit(&self) -> bool {
        self.limits.time.is_some()
    }

    /// Whether work was given up.
    pub fn has_stopped(&self) -> bool {
        self.stopped.load(Relaxed)
            || self
                .patience
                .as_ref()
                .is_some_and(|it| it.load(Relaxed) < 0)
    }

    /// How much more than `weight` a place must promise to be worth searching.
    ///
    /// It takes no weight past zero, or a poor incumbent would rule out more than a better one.
    pub fn allowance(&self, weight: f64) -> f64 {
        let gap = self.limits.gap;
        weight.abs() * if weight < 0.0 { gap.min(1.0) } else { gap } * (1.0 - 1e-12)
    }

    /// Whether an answer may fall short of the optimum by a share.
    pub fn has_gap(&self) -> bool {
        self.limits.gap > 0.0
    }

    /// Whether the gap lets a search pass over a bound, if that and the best are numbers.
    pub fn is_within_gap(&self, best: Option<f64>, bound: Option<f64>) -> bool {
        (best.zip(bound)).is_some_and(|(best, bound)| bound < best + self.allowance(best))
    }

    /// Whether anyone has a use for [`Self::report`].
    pub fn is_watched(&self) -> bool {
        self.is_timed_or_heard || self.limits.cancel.is_some() || self.limits.gap > 0.0
    }

    /// Whether the search may end with a placement that is not the best.
    pub fn may_fall_short(&self) -> bool {
        self.is_watched() || self.limits.rival > 0.0
    }

    /// Records a weight that was found, if any, and a bound on everything that is still unsearched.
    pub fn report(&self, weight: Option<f64>, unsearched: f64) {
        // After a stop, callers no longer account for the work that was given up.
        if !self.is_watched() || self.has_stopped() {
            return;
        }
        let mut known = self.known();
        // The margin covers the rounding of the sums that make up a bound.
        let unsearched = unsearched + unsearched.abs().min(f64::MAX) * 1e-14;
        let bound = known
            .bound
            .map_or(unsearched, |bound| bound.min(unsearched));
        known.bound = Some(bound);
        known.weight = known.weight.into_iter().chain(weight).reduce(f64::max);
        let (Some(callback), Some(weight)) = (&self.limits.progress, known.weight) else {
            return;
        };
        let elapsed = self.start.map_or(Duration::ZERO, |start| start.elapsed());
        if elapsed < known.next_report {
            return;
        } else if known.reports_to_skip > 0 {
            known.reports_to_skip -= 1;
            return;
        }
        // The callback runs unlocked, since it may start work that reports too; no other call
        // starts meanwhile.
        known.next_report = Duration::MAX;
        let gains = known.gains.unwrap_or(f64::MAX).max(weight);
        drop(known);
        callback(Progress {
            weight,
            upper_bound: bound
                .max(weight + weight.abs() * self.limits.gap)
                .min(gains),
            elapsed,
        });
        let mut known = self.known();
        (known.next_report, known.reports_to_skip) = match self.start {
            Some(start) => (start.elapsed() + REPORT_INTERVAL, 0),
            None => (Duration::ZERO, REPORTS_PER_CALL - 1),
        };
    }

    /// A bound on the optimum, given the weight of the final answer.
    pub fn upper_bound(&self, weight: Number) -> Number {
        let reported = self.known().bound.unwrap_or(f64::MAX);
        let unsearched = if self.has_stopped() {
            reported
        } else {
            f64::MIN
        };
        self.bound_with_gap(weight).max(match weight {
            Number::Integer(_) => Number::Integer(unsearched.floor() as i128),
            Number::Float(_) => Number::Float(unsearched),
        })
    }

    /// The most that a place may weigh which was passed over because of the gap.
    pub fn bound_with_gap(&self, weight: Number) -> Number {
        let allowed = weight.rounded().abs() * self.limits.gap;
        match weight {
            Number::Integer(weight) => Number::Integer(weight.saturating_add(allowed as i128)),
            Number::Float(weight) => Number::Float(weight + allowed),
        }
    }

    fn known(&self) -> MutexGuard<'_, Known> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn without_a_clock_a_callback_is_paced_by_the_count_of_reports() {
        let heard = Arc::new(Mutex::new(Vec::new()));
        let log = heard.clone();
        let limits = Limits {
            progress: Some(Arc::new(move |it: Progress| {
                log.lock().unwrap().push((it.weight(), it.elapsed()));
            })),
            ..Limits::default()
        };
        let control = Control::start(&limits, false).unwrap();
        assert!(control.start.is_none() && control.nested(None).start.is_none());
        assert!(control.is_watched() && control.nested(None).is_watched());
        for report in 0..=2 * REPORTS_PER_CALL {
            control.report(Some(report.into()), 1e9);
        }
        let expected = [0, 1, 2].map(|call| (f64::from(call * REPORTS_PER_CALL), Duration::ZERO));
        assert_eq!(*heard.lock().unwrap(), expected);
    }

    #[test]
    fn the_clock_starts_for_a_time_limit_and_with_threads_for_a_callback() {
        let timed = Limits {
            time: Some(Duration::MAX),
            ..Limits::default()
        };
        let heard = Limits {
            progress: Some(Arc::new(|_| {})),
            ..Limits::default()
        };
        let has_started = |limits: &Limits| Control::new(limits).unwrap().start.is_some();
        assert!(!has_started(&Limits::default()));
        assert!(Control::start(&timed, false).unwrap().start.is_some());
        assert!(Control::start(&heard, true).unwrap().start.is_some());
        assert_eq!(has_started(&heard), cfg!(feature = "parallel"));
    }
}
