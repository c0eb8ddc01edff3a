//! One trait for every window that is the same at all centres, and the search behind it.

use std::f64::consts::PI;
use std::sync::Arc;

use maxrs_core::{AnyScore, Bounds, Capture, Domain, DoubleDouble, Input, resized};
use maxrs_grid::{Extent, Locator};
use maxrs_quadrant::{Cell, ExactPosition, WeightedRegions, WindowSpace, search};

use crate::centering::Counter;
use crate::positioner::Positioner;
use crate::scores::roots::best_scored;
use crate::scores::scoring::Scoring;
use crate::twins::merge_twins;
use crate::window::Window;

/// A window and the engine that places it.
pub type AnyWindow = Arc<dyn Placer>;

/// A placement, and a bound on the scores that a limit or the gap left unsearched.
pub type Scored = (Capture, Option<AnyScore>);

/// What can be asked of any window, among objects in `extent`.
pub trait Placer: Send + Sync {
    /// How far it reaches.
    fn extent(&self) -> &dyn Extent;

    /// The placement with the greatest sum.
    fn place(&self, input: &Input<'_>, extent: &Bounds<3>, domain: &Domain) -> Capture;

    /// The same for an aggregate, on an input of unit weights.
    fn place_scored(
        &self,
        input: &Input<'_>,
        extent: &Bounds<3>,
        domain: &Domain,
        scoring: Scoring<'_, '_>,
    ) -> Scored;

    /// What it captures at each of some centres that lie close together, turned by `angle` radians.
    fn captures_at(
        &self,
        input: &Input<'_>,
        centers: &[[DoubleDouble; 3]],
        angle: f64,
    ) -> Vec<Capture>;
}

/// A window that the quadrant search places.
pub struct Searched<S, const D: usize>(pub Box<dyn Window<D, Space = S>>);

/// A window that only moves, in the plane or on the globe. The search for all such is compiled
/// here.
pub fn moving(window: Box<dyn Window<2, Space = WeightedRegions<2>>>) -> AnyWindow {
    Arc::new(Searched(window))
}

/// The same with a third axis.
pub fn moving_in_space(window: Box<dyn Window<3, Space = WeightedRegions<3>>>) -> AnyWindow {
    Arc::new(Searched(window))
}

impl<S: WindowSpace<D>, const D: usize> Searched<S, D> {
    /// Allowed centres that include a best one. If more objects may be worse, or an area is in the
    /// way, that one may lie beyond the objects and hold none of them.
    fn centers(
        &self,
        input: &Input<'_>,
        extent: &Bounds<3>,
        domain: &Domain,
        may_lose: bool,
    ) -> Cell<D> {
        let mut extent = *extent;
        if may_lose || input.confinement.is_some() {
            let [width, height] = self.0.reach(&input.statistics.extent);
            extent = extent.grown([2.0 * width.max(height); 3]);
        }
        if let Some(confinement) = input.confinement {
            extent = extent.union(confinement.area.hull().resized());
        }
        (self.0).centers(&extent.resized(), domain.corners().map(Cell::from))
    }

    fn counter<'a>(&'a self, input: &'a Input<'a>, locator: Locator) -> Counter<'a, S, D> {
        Counter {
            input,
            window: &*self.0,
            locator,
        }
    }
}

impl<S: WindowSpace<D>, const D: usize> Placer for Searched<S, D> {
    fn extent(&self) -> &dyn Extent {
        &*self.0
    }

    fn place(&self, input: &Input<'_>, extent: &Bounds<3>, domain: &Domain) -> Capture {
        let window = &*self.0;
        let has_losses = input.statistics.lightest < 0.0;
        let within = self.centers(input, extent, domain, has_losses);
        let positioner = Positioner {
            window,
            // The grid around a pole relies on a part's count being too low where it is wrong.
            cap_radius: window.cap_radius().filter(|_| !has_losses),
            search: &|input, nearby, mut task| {
                let total = |index, weight| input.total(index, weight);
                let mut objects = nearby.weighed(input, window.shares(), total);
                drop(nearby);
                if has_losses && input.statistics.heaviest > 0.0 {
                    merge_twins(input, &mut objects);
                }
                // A loss counts everywhere, and is given back in its region.
                task.base += objects.weights.iter().map(|&it| it.min(0)).sum::<i128>();
                search(input, &window.space(input, objects), task)
            },
        };
        let (position, is_useful, locator) = positioner.best(input, extent, &within);
        let counter = self.counter(input, locator);
        let capture = if is_useful || input.confinement.is_some() {
            counter.centered(position, &within)
        } else {
            counter.captures_at(&[position]).swap_remove(0)
        };
        normalised(capture, domain)
    }

    fn place_scored(
        &self,
        input: &Input<'_>,
        extent: &Bounds<3>,
        domain: &Domain,
        scoring: Scoring<'_, '_>,
    ) -> Scored {
        let within = self.centers(input, extent, domain, !scoring.is_monotone());
        let (position, bound) = best_scored(input, &*self.0, &within, scoring);
        let counter = self.counter(input, Locator::default());
        let capture = if scoring.is_monotone() {
            counter.centered(position, &within)
        } else {
            counter.centered_alike(position, &within)
        };
        (normalised(capture, domain), bound)
    }

    fn captures_at(
        &self,
        input: &Input<'_>,
        centers: &[[DoubleDouble; 3]],
        angle: f64,
    ) -> Vec<Capture> {
        let turned = |&center: &[DoubleDouble; 3]| {
            let mut position = ExactPosition::from(resized(center, DoubleDouble::from(0.0)));
            position.angle = angle % PI;
            position
        };
        let positions = Vec::from_iter(centers.iter().map(turned));
        let counter = self.counter(input, Locator::default());
        counter.captures_at(&positions)
    }
}

fn normalised(mut capture: Capture, domain: &Domain) -> Capture {
    capture.center[0] = domain.normalised_x(capture.center[0]);
    capture
}
