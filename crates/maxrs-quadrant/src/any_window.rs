//! The entry point for equal windows: one type for all that this engine can place.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use maxrs_core::{
    Boundary, Bounds, Capture, Domain, DoubleDouble, Input, Lifted, MeasuredShape, Norm,
    StoredScore, resized,
};
use maxrs_grid::{Extent, Locator};

use crate::balls::window::BallWindow;
use crate::convex::window::ConvexWindow;
use crate::engine::{CERTIFIED_PLANE, PLANE, SPACE};
use crate::geometry::cell::Cell;
use crate::geometry::position::ExactPosition;
use crate::globe::cap::Cap;
use crate::globe::rectangle::GlobeRectangle;
use crate::place::{captures_at, place};
use crate::regions::weighted::WeightedRegions;
use crate::rotation::turning::RotationSpace;
use crate::rotation::window::RotatingRectangle;
use crate::scores::place::place_scored;
use crate::scores::search::Scoring;
use crate::search::search_space::SearchSpace;
use crate::window::Window;

/// A valid window that is not an upright box in the plane.
#[derive(Clone)]
pub struct AnyWindow(Freedom);

/// The search is compiled once for each of these, however many windows there are.
#[derive(Clone)]
enum Freedom {
    Moving(Arc<dyn Window<2, Space = WeightedRegions<2>>>),
    MovingInSpace(Arc<dyn Window<3, Space = WeightedRegions<3>>>),
    /// A shape whose third axis is the arc that it turns through, at this radius.
    Turning(Arc<dyn Window<3, Space = WeightedRegions<3>>>, f64),
    Rotating(Arc<dyn Window<2, Space = RotationSpace>>),
}

macro_rules! with_window {
    ($any:expr, $window:ident => $body:expr) => {
        match &$any.0 {
            Freedom::Moving($window) => $body,
            Freedom::MovingInSpace($window) | Freedom::Turning($window, _) => $body,
            Freedom::Rotating($window) => $body,
        }
    };
}

impl AnyWindow {
    /// A ball in the plane.
    pub fn circle(norm: Norm, radius: f64, boundary: Boundary) -> Self {
        let ball = BallWindow::new(PLANE, norm, radius, boundary);
        Self(Freedom::Moving(Arc::new(ball)))
    }

    /// The same with every tie left to the certified slack, as the border of an area needs it.
    pub fn certified_circle(norm: Norm, radius: f64, boundary: Boundary) -> Self {
        let ball = BallWindow::new(CERTIFIED_PLANE, norm, radius, boundary);
        Self(Freedom::Moving(Arc::new(ball)))
    }

    /// A ball in three dimensions.
    pub fn sphere(norm: Norm, radius: f64, boundary: Boundary) -> Self {
        let ball = BallWindow::new(SPACE, norm, radius, boundary);
        Self(Freedom::MovingInSpace(Arc::new(ball)))
    }

    /// A circle on the globe, with its radius in degrees.
    pub fn cap(radius: f64, boundary: Boundary) -> Self {
        Self(Freedom::Moving(Arc::new(Cap::new(radius, boundary))))
    }

    /// A north-aligned rectangle on the globe, with its sides in degrees of a great circle.
    pub fn globe_rectangle(sides: [f64; 2], boundary: Boundary) -> Self {
        Self(Freedom::Moving(Arc::new(GlobeRectangle::new(
            sides, boundary,
        ))))
    }

    /// A rectangle that may turn, whose sides differ by at most the factor
    /// [`MAX_ASPECT`](crate::MAX_ASPECT).
    pub fn rotating_rectangle(sides: [f64; 2], boundary: Boundary) -> Self {
        Self(Freedom::Rotating(Arc::new(RotatingRectangle::new(
            sides, boundary,
        ))))
    }

    /// Any convex shape.
    pub fn convex(shape: Arc<MeasuredShape>, rotates: bool, boundary: Boundary) -> Self {
        let radius = shape.radius;
        let window = Arc::new(ConvexWindow {
            shape,
            boundary,
            rotates,
        });
        Self(if rotates {
            Freedom::Turning(window, radius)
        } else {
            Freedom::Moving(window)
        })
    }

    /// Runs `job` on the points with as many axes as the search has.
    fn lifted<R>(&self, input: &Input<'_>, job: impl FnOnce(&Input<'_>) -> R) -> R {
        let level = Lifted(input.source);
        let mut lifted = *input;
        if let Freedom::Turning(..) = self.0 {
            lifted.source = &level;
        }
        job(&lifted)
    }

    /// A result with its angle, if the search had that as an axis.
    fn lowered(&self, mut capture: Capture) -> Capture {
        if let Freedom::Turning(_, radius) = self.0 {
            capture.angle = std::mem::take(&mut capture.center[2]) / radius;
        }
        capture
    }

    /// How far it reaches.
    pub fn extent(&self) -> &dyn Extent {
        with_window!(self, window => &**window)
    }

    /// The best placement among points in `extent` whose weights are not negative.
    pub fn place(&self, input: &Input<'_>, extent: &Bounds<3>, domain: &Domain) -> Capture {
        let capture = self.lifted(input, |input| {
            with_window!(self, window => {
                place(input, extent, &**window, &centers(&**window, extent, domain))
            })
        });
        normalised(self.lowered(capture), domain)
    }

    /// The same for an aggregate, on an input of unit weights. If some centres were left
    /// unsearched, also a bound on those.
    pub fn place_scored<'a>(
        &self,
        input: &Input<'_>,
        extent: &Bounds<3>,
        domain: &Domain,
        scoring: Scoring<'_, 'a>,
    ) -> (Capture, Option<StoredScore<'a>>) {
        let [width, height] = self.extent().reach(&input.statistics.extent);
        let mut extent = *extent;
        // The best window may have its centre beyond the points, or hold none of them.
        if !scoring.is_monotone || input.confinement.is_some() {
            extent = extent.grown([2.0 * width.max(height); 3]);
        }
        if let Some(Bounds { min, max }) = input.confinement.map(|it| it.area.hull()) {
            extent = extent.union(Bounds {
                min: resized(min, 0.0),
                max: resized(max, 0.0),
            });
        }
        let (capture, bound) = self.lifted(input, |input| {
            with_window!(self, window => {
                place_scored(input, &**window, &centers(&**window, &extent, domain), scoring)
            })
        });
        (normalised(self.lowered(capture), domain), bound)
    }

    /// What it covers at each of some centres that lie close together, in one pass over the points.
    pub fn captures_at(
        &self,
        input: &Input<'_>,
        centers: &[[DoubleDouble; 3]],
        angle: f64,
    ) -> Vec<Capture> {
        let (centers, angle) = match self.0 {
            Freedom::Turning(_, radius) => (
                centers
                    .iter()
                    .map(|&[x, y, _]| [x, y, (angle % TAU * radius).into()])
                    .collect(),
                0.0,
            ),
            _ => (centers.to_vec(), angle % PI),
        };
        let captures = self.lifted(input, |input| {
            with_window!(self, window => {
                captures_at(input, &**window, &Locator::default(), &turned(&centers, angle))
            })
        });
        captures
            .into_iter()
            .map(|capture| self.lowered(capture))
            .collect()
    }
}

fn normalised(mut capture: Capture, domain: &Domain) -> Capture {
    capture.center[0] = domain.normalised_x(capture.center[0]);
    capture
}

fn centers<S: SearchSpace<D>, const D: usize>(
    window: &dyn Window<D, Space = S>,
    extent: &Bounds<3>,
    domain: &Domain,
) -> Cell<D> {
    let extent = Bounds {
        min: resized(extent.min, 0.0),
        max: resized(extent.max, 0.0),
    };
    window.centers(&extent, domain.corners().map(Cell::from))
}

fn turned<const D: usize>(centers: &[[DoubleDouble; 3]], angle: f64) -> Vec<ExactPosition<D>> {
    let turned = |&center: &[DoubleDouble; 3]| {
        let mut position = ExactPosition::from(resized(center, DoubleDouble::from(0.0)));
        position.angle = angle;
        position
    };
    centers.iter().map(turned).collect()
}
