//! The best position that a search has seen.

use maxrs_core::{Found, Input, resized};

use crate::geometry::position::ExactPosition;

/// The total of a search that found no allowed position. It is below every true one, and its
/// difference from any still fits.
pub const NOWHERE: i128 = i128::MIN / 2;

/// The best position so far.
#[derive(Clone)]
pub struct Incumbent<'a, const D: usize> {
    pub(crate) input: &'a Input<'a>,
    pub(crate) found: Option<Found<i128, ExactPosition<D>>>,
    /// A cell must promise more than this.
    to_beat: i128,
    /// The share by which a position must beat the best to be worth a search.
    roughness: f64,
}

impl<'a, const D: usize> Incumbent<'a, D> {
    pub(crate) fn new(input: &'a Input<'a>, roughness: f64) -> Self {
        debug_assert!(roughness >= 0.0);
        Self {
            input,
            found: None,
            // Without losses, no position is worse than one that captures nothing.
            to_beat: if input.statistics.lightest < 0.0 {
                NOWHERE
            } else {
                0
            },
            roughness,
        }
    }

    /// Whether a cell with this bound is worth searching.
    pub fn may_lose_to(&self, bound: i128) -> bool {
        bound > self.to_beat
    }

    /// The total that a cell must exceed for that.
    pub fn to_beat(&self) -> i128 {
        self.to_beat
    }

    /// Whether the caller wants the search to end. Long exact steps should ask now and then.
    pub fn should_stop(&self) -> bool {
        self.input.control.should_stop()
    }

    /// Whether a position of this weight would be the best so far.
    pub fn would_take(&self, total: i128) -> bool {
        self.found.as_ref().is_none_or(|found| total > found.total)
    }

    /// Takes a position at which regions of at least this weight surely overlap, if it is allowed.
    pub fn offer(&mut self, total: i128, position: impl FnOnce() -> ExactPosition<D>) {
        if self.would_take(total) {
            let position = position();
            let flat = resized(position.rounded(), 0.0);
            if self
                .input
                .confinement
                .is_none_or(|it| it.area.nearly_allows(flat))
            {
                self.merge(Some(Found { total, position }));
            }
        }
    }

    /// Takes an allowed position, such as another thread has found, if that is better.
    pub(crate) fn merge(&mut self, found: Option<Found<i128, ExactPosition<D>>>) {
        if let Some(found) = found.filter(|found| self.would_take(found.total)) {
            self.raise(found.total);
            self.found = Some(found);
        }
    }

    /// From now on, a cell must promise more than this total and its allowance.
    pub(crate) fn raise(&mut self, total: i128) {
        if total == NOWHERE {
            return;
        }
        let allowance = self
            .input
            .control
            .allowance(total as f64)
            .max(self.roughness * total as f64);
        self.to_beat = self.to_beat.max(total.saturating_add(allowance as i128));
    }
}
