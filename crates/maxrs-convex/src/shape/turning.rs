//! A convex shape that turns. The search has the arc that it turns through as a third axis.

use std::f64::consts::TAU;

use maxrs_core::{Bounds, Capture, Domain, DoubleDouble, Input, Lifted};
use maxrs_grid::Extent;
use maxrs_place::{AnyWindow, Placer, Scored, Scoring};

pub(super) struct Turning {
    pub(super) window: AnyWindow,
    /// The arc is measured at this radius.
    pub(super) radius: f64,
}

/// Runs `job` on the points with a third coordinate of zero.
fn lifted<R>(input: &Input<'_>, job: impl FnOnce(&Input<'_>) -> R) -> R {
    let level = Lifted(input.source);
    let mut lifted = *input;
    lifted.source = &level;
    job(&lifted)
}

impl Turning {
    fn lowered(&self, mut capture: Capture) -> Capture {
        capture.angle = std::mem::take(&mut capture.center[2]) / self.radius;
        capture
    }
}

impl Placer for Turning {
    fn extent(&self) -> &dyn Extent {
        self.window.extent()
    }

    fn place(&self, input: &Input<'_>, extent: &Bounds<3>, domain: &Domain) -> Capture {
        self.lowered(lifted(input, |it| self.window.place(it, extent, domain)))
    }

    fn place_scored(
        &self,
        input: &Input<'_>,
        extent: &Bounds<3>,
        domain: &Domain,
        scoring: Scoring<'_, '_>,
    ) -> Scored {
        let place = |input: &Input<'_>| self.window.place_scored(input, extent, domain, scoring);
        let (capture, bound) = lifted(input, place);
        (self.lowered(capture), bound)
    }

    fn captures_at(
        &self,
        input: &Input<'_>,
        centers: &[[DoubleDouble; 3]],
        angle: f64,
    ) -> Vec<Capture> {
        let arc = (angle % TAU * self.radius).into();
        let centers = Vec::from_iter(centers.iter().map(|&[x, y, _]| [x, y, arc]));
        let captures = lifted(input, |it| self.window.captures_at(it, &centers, 0.0));
        captures.into_iter().map(|it| self.lowered(it)).collect()
    }
}
