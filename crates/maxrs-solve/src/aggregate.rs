//! The choice of engine for a score that is not a sum.

use maxrs_core::{
    Bounds, Capture, Error, FoldState, Input, Reweighed, ScoreIncumbent, Source, StoredScore,
    unsupported,
};
use maxrs_quadrant::search_monotone;
use maxrs_sweep::UprightWindow;

use crate::problem::algorithm::Algorithm;
use crate::problem::checked::Problem;
use crate::problem::objective::Objective;
use crate::problem::window::{WindowKind, needs_sites};
use crate::upright_space::UprightSearchSpace;

impl Problem {
    /// The best placement under the aggregate whose state of no points is `empty`. If the search
    /// was stopped, also a bound on the scores that it did not see.
    pub fn solve_aggregate<'a>(
        &self,
        points: &dyn Source,
        empty: &dyn FoldState<'a>,
    ) -> Result<(Capture, Option<StoredScore<'a>>), Error> {
        self.run(&Reweighed::Unit(points), |input, extent| {
            match &self.window {
                WindowKind::Upright(window) => self.upright(
                    input,
                    &window.confined(&input.statistics.extent, self.domain.corners()),
                    empty,
                ),
                WindowKind::Other(window) => {
                    debug_assert_eq!(self.objective, Objective::Aggregate { is_monotone: true });
                    Ok(window.place_monotone(input, extent, &self.domain, empty))
                }
                WindowKind::General(_) => Err(unsupported(
                    "an aggregate for this window",
                    "solve for weights",
                )),
                WindowKind::NearestLocation(_) => Err(needs_sites()),
            }
        })
    }

    fn upright<'a>(
        &self,
        input: &Input<'_>,
        window: &UprightWindow,
        empty: &dyn FoldState<'a>,
    ) -> Result<(Capture, Option<StoredScore<'a>>), Error> {
        let region = Bounds::around(window.within);
        let is_monotone = self.objective == Objective::Aggregate { is_monotone: true };
        let (center, bound) = if is_monotone && self.algorithm == Algorithm::Auto {
            // Moving a window into the points' box loses none of them.
            let cells = vec![input.statistics.extent.grown([0.0; 2]).clamped(region)];
            search_monotone(input, &UprightSearchSpace::new(input, window), cells, empty)
        } else {
            let mut incumbent = ScoreIncumbent(None);
            window.offer_all(
                input,
                &region,
                &Vec::from_iter(0..input.source.count() as u32),
                empty,
                &mut incumbent,
            );
            if input.control.has_stopped() {
                return Err(unsupported(
                    "ending the sweep over all rectangles early",
                    "it has no bound to report, so give it more time",
                ));
            }
            (incumbent.into_position(), None)
        };
        let center = center.unwrap_or([0, 1].map(|axis| window.allowed(axis).start));
        Ok((window.capture_unweighted(input, center), bound))
    }
}
