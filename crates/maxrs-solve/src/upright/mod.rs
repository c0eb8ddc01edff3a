//! An upright window among points, behind the trait of all windows.

mod boxes;

use maxrs_core::{Bounds, Capture, Control, Domain, DoubleDouble, Input, ScoreIncumbent};
use maxrs_grid::{Extent, GridTuning};
use maxrs_place::{Placer, ScoreBound, Scored, Scoring, best_scored};
use maxrs_sweep::UprightWindow;

use self::boxes::BoxWindow;
use crate::problem::algorithm::Algorithm;

/// The sweep places it under a sum. Under an aggregate the quadrant search comes first.
pub(crate) struct Upright {
    window: UprightWindow,
    /// Whether the sweep takes all the points, without a filter.
    sweeps_all: bool,
}

impl Upright {
    pub(crate) fn new(window: UprightWindow, algorithm: Algorithm) -> Self {
        let sweeps_all = algorithm == Algorithm::PlaneSweep;
        Self {
            window: window.with_grid((!sweeps_all).then(GridTuning::default)),
            sweeps_all,
        }
    }
}

impl Placer for Upright {
    fn extent(&self) -> &dyn Extent {
        &self.window
    }

    fn place(&self, input: &Input<'_>, _: &Bounds<3>, domain: &Domain) -> Capture {
        let window = (self.window).confined(&input.statistics.extent, domain.corners());
        window.place(input)
    }

    fn place_scored(
        &self,
        input: &Input<'_>,
        _: &Bounds<3>,
        domain: &Domain,
        scoring: Scoring<'_, '_>,
    ) -> Scored {
        let extent = input.statistics.extent;
        let window = self.window.confined(&extent, domain.corners());
        let (mut input, unlimited) = (*input, Control::default());
        let (mut region, mut bound) = (Bounds::around(window.within), None);
        if scoring.bound != ScoreBound::Unknown && !self.sweeps_all {
            // Moving a window into the points' box loses none of them, and twice its reach from
            // there it has none.
            let beyond = if scoring.is_monotone() { 0.0 } else { 2.0 };
            let beyond = window.reach(&region).map(|reach| reach * beyond);
            let cell = extent.grown(beyond).clamped(region).into();
            let position;
            (position, bound) = best_scored(&input, &BoxWindow(window), &cell, scoring);
            // The search has rounded its position, so the sweep finds it again, even after a stop.
            let (here, reach) = (position.flat_bounds(), window.reach(&region));
            region = here.grown([0, 1].map(|axis| here.tolerance(axis, reach[axis])));
            input.control = &unlimited;
        }
        let reached = region.grown(window.reach(&region));
        let covered = window.always_covered(&region).unwrap_or(Bounds::EMPTY);
        let [mut sure, mut maybe] = [Vec::new(), Vec::new()];
        input.batch().for_each(|block| {
            block.for_each_in(&reached, |index, position, _| {
                match covered.contains(position) {
                    true => sure.push(input.source.original(index)),
                    false => maybe.push(index),
                }
            })
        });
        let mut best = ScoreIncumbent::new(None);
        let sure = scoring.empty.extended(&sure);
        window.offer_all(&input, &region, &maybe, &*sure, &mut best);
        let anywhere = [0, 1].map(|axis| window.allowed(axis).start);
        let center = best.position.unwrap_or(anywhere);
        (window.capture_unweighted(&input, center), bound)
    }

    fn captures_at(
        &self,
        input: &Input<'_>,
        centers: &[[DoubleDouble; 3]],
        _: f64,
    ) -> Vec<Capture> {
        let extent = &input.statistics.extent;
        let pinned = |&[x, y, _]: &[_; 3]| self.window.confined(extent, Some([[x, y]; 2]));
        centers.iter().map(|at| pinned(at).place(input)).collect()
    }
}
