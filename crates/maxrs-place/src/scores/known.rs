//! What the search for an aggregate knows of one node, and what it has found.

use std::cmp::Ordering;
use std::sync::Arc;

use maxrs_core::{AnyScore, BoxedState, ScoreIncumbent};
use maxrs_quadrant::{ExactPosition, Memo, WindowSpace};

use super::gains::Totals;
use super::objects::PartObjects;

/// What a node knows of the aggregate.
pub(super) struct Sure<'s, 'a, S, const D: usize> {
    pub(super) objects: Arc<PartObjects<'s, S, D>>,
    /// The state of the points that the whole cell covers.
    pub(super) state: BoxedState<'a>,
    /// A score that no position in the cell exceeds.
    pub(super) bound: AnyScore,
    /// What the node's base and bound stand for, if there are gains.
    pub(super) totals: Option<Totals>,
    /// Once the node is tight, the gain of each crossing point.
    pub(super) gains: Vec<i32>,
    /// The share of the crossing points that the probe covers.
    pub(super) probed_share: f64,
    /// Whether gains on top of this state were far too high to rule anything out.
    pub(super) is_loose: bool,
}

impl<S: WindowSpace<D>, const D: usize> Memo for Sure<'_, '_, S, D> {
    /// The size of a state is unknown, and this only decides when the search goes depth-first.
    const BYTES: usize = 320;

    fn compare((first, _): (&Self, i128), (second, _): (&Self, i128)) -> Ordering {
        first.bound.cmp(&second.bound)
    }
}

/// What a search has found.
pub(super) struct Finds<'s, S, const D: usize> {
    /// The best position whose score is certain.
    pub(super) incumbent: ScoreIncumbent<ExactPosition<D>>,
    /// Positions that seem better, each with that score. A point that a cell has dropped may still
    /// be listed there by the slack, so all points are asked before one is taken.
    pub(super) leads: Vec<(AnyScore, ExactPosition<D>, Arc<PartObjects<'s, S, D>>)>,
    /// The highest bound of a node that the gap or a limit left unsearched.
    pub(super) unsearched: Option<AnyScore>,
}

impl<S, const D: usize> Clone for Finds<'_, S, D> {
    /// One for another job, with the same score to beat.
    fn clone(&self) -> Self {
        Self::new(self.incumbent.score.clone())
    }
}

impl<S, const D: usize> Finds<'_, S, D> {
    pub(super) fn new(to_beat: Option<AnyScore>) -> Self {
        Self {
            incumbent: ScoreIncumbent::new(to_beat),
            leads: Vec::new(),
            unsearched: None,
        }
    }

    /// Notes a node that is left unsearched.
    pub(super) fn give_up(&mut self, bound: &AnyScore) {
        self.unsearched = self.unsearched.take().max(Some(bound.clone()));
    }
}
