//! Stopping a search early, and knowing what it has proved by then.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::error::Error;
use crate::num::weight::Number;
use crate::run::effort::Effort;

/// The least time between two calls of a progress callback.
const REPORT_INTERVAL: Duration = Duration::from_millis(20);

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
    /// The clock is read only if a limit or a callback needs it; some targets have none.
    start: Option<Instant>,
    stopped: Arc<AtomicBool>,
    known: Mutex<Known>,
    pub(crate) effort: Arc<Effort>,
    is_nested: bool,
}

#[derive(Debug, Default)]
struct Known {
    weight: Option<f64>,
    bound: Option<f64>,
    gains: Option<f64>,
    next_report: Duration,
}

impl Control {
    /// Starts the clock.
    pub fn new(limits: &Limits) -> Result<Self, Error> {
        if !(0.0..=1e9).contains(&limits.gap) {
            return Err(Error::InvalidOption {
                name: "gap",
                value: limits.gap,
                exact: None,
                expected: "a share from 0 to 1e9, such as 0.01",
            });
        }
        let start = (limits.time.is_some() || limits.progress.is_some()).then(Instant::now);
        Ok(Self {
            limits: limits.clone(),
            start,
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

    /// For a search inside this one whose weights mean something else. Both stop together.
    pub fn nested(&self) -> Self {
        let limits = Limits {
            time: self.limits.time,
            cancel: self.limits.cancel.clone(),
            ..Limits::default()
        };
        Self {
            limits,
            start: self.start,
            stopped: self.stopped.clone(),
            effort: self.effort.clone(),
            is_nested: true,
            ..Self::default()
        }
    }

    /// Whether it came from [`Self::nested`].
    pub fn is_nested(&self) -> bool {
        self.is_nested
    }

    /// Grants the work that a query on so many points may need.
    pub fn budget_for(&self, points: usize) {
        self.effort.points.fetch_max(points, Relaxed);
    }

    /// Keeps the bounds that a progress callback hears at or below `gains()`, all the positive
    /// weight.
    pub fn cap_progress(&self, gains: impl FnOnce() -> f64) {
        if self.limits.progress.is_some() {
            self.known
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .gains = Some(gains());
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
    }

    /// How much more than `weight` a place must promise to be worth searching.
    pub fn allowance(&self, weight: f64) -> f64 {
        weight.abs() * self.limits.gap * (1.0 - 1e-12)
    }

    /// Whether anyone has a use for [`Self::report`].
    pub fn is_watched(&self) -> bool {
        self.start.is_some() || self.limits.cancel.is_some() || self.limits.gap > 0.0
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
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        // The margin covers the rounding of the sums that make up a bound.
        let unsearched = unsearched + unsearched.abs().min(f64::MAX) * 1e-14;
        let bound = known
            .bound
            .map_or(unsearched, |bound| bound.min(unsearched));
        known.bound = Some(bound);
        known.weight = known.weight.into_iter().chain(weight).reduce(f64::max);
        if let (Some(callback), Some(start), Some(weight)) =
            (&self.limits.progress, self.start, known.weight)
        {
            let elapsed = start.elapsed();
            if elapsed >= known.next_report {
                // The callback runs unlocked, since it may start work that reports too; no other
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
                self.known
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .next_report = start.elapsed() + REPORT_INTERVAL;
            }
        }
    }

    /// A bound on the optimum, given the weight of the final answer.
    pub fn upper_bound(&self, weight: Number) -> Number {
        let reported = self
            .known
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .bound
            .unwrap_or(f64::MAX);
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
}
