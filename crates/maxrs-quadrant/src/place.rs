//! The best place for one window among points: its position, a centre well inside, and the count.

use maxrs_core::{Bounds, Capture, Input, resized};
use maxrs_grid::Locator;

use crate::geometry::cell::Cell;
use crate::geometry::position::ExactPosition;
use crate::globe::zones::allowed_near;
use crate::nearby::Nearby;
use crate::positioner::Positioner;
use crate::search::best_first::search;
use crate::search::search_space::SearchSpace;
use crate::window::Window;

/// Steers: recentring seldom moves a window by more than this share of its reach. If it does, the
/// points around it are gathered a second time.
const USUAL_MOVE: f64 = 0.03;

/// The best placement with its centre in `within`, for points whose weights are not negative.
pub(crate) fn place<S: SearchSpace<D>, const D: usize>(
    input: &Input<'_>,
    extent: &Bounds<3>,
    window: &dyn Window<D, Space = S>,
    within: &Cell<D>,
) -> Capture {
    debug_assert!(input.statistics.lightest >= 0.0);
    let positioner = Positioner {
        window,
        cap_radius: window.cap_radius(),
        is_uniform: true,
        search: &|input, points, task| {
            search(input, &window.space(points.positions, points.weights), task)
        },
    };
    let (position, is_useful, locator) = positioner.best(input, extent, within);
    if !is_useful && input.confinement.is_none() {
        return captures_at(input, window, &locator, &[position]).swap_remove(0);
    }
    centered(input, window, &locator, position, within)
}

/// What the window covers at a float centre deep in the position's region, or else at the position.
pub(crate) fn centered<S: SearchSpace<D>, const D: usize>(
    input: &Input<'_>,
    window: &dyn Window<D, Space = S>,
    locator: &Locator,
    position: ExactPosition<D>,
    within: &Cell<D>,
) -> Capture {
    let within = if window.is_on_globe() {
        allowed_near(within, position.center)
    } else {
        *within
    };
    let near = position.flat_bounds();
    let near = near.grown(window.reach(&near).map(|reach| reach * USUAL_MOVE));
    let (nearby, space) = around(input, window, locator, &near);
    let (position, held) = space.recentered(position, &within, input.confinement.map(|it| it.area));
    let moved = position.flat_bounds();
    if near.contains(moved.min) && near.contains(moved.max) {
        return nearby.capture(
            input,
            &held,
            resized(position.rounded(), 0.0),
            position.angle,
        );
    }
    drop((nearby, space));
    // The new centre may reach points that the old one did not.
    captures_at(input, window, locator, &[position]).swap_remove(0)
}

/// What the window covers at each position.
pub(crate) fn captures_at<S: SearchSpace<D>, const D: usize>(
    input: &Input<'_>,
    window: &dyn Window<D, Space = S>,
    locator: &Locator,
    positions: &[ExactPosition<D>],
) -> Vec<Capture> {
    let centers = positions.iter().map(ExactPosition::flat_bounds);
    let (nearby, space) = around(
        input,
        window,
        locator,
        &centers.fold(Bounds::EMPTY, Bounds::union),
    );
    let capture = |position: &ExactPosition<D>| {
        nearby.capture(
            input,
            &space.holding(position),
            resized(position.rounded(), 0.0),
            position.angle,
        )
    };
    positions.iter().map(capture).collect()
}

/// The points near some centres, and their regions with a weight of 1 if theirs is positive.
fn around<S: SearchSpace<D>, const D: usize>(
    input: &Input<'_>,
    window: &dyn Window<D, Space = S>,
    locator: &Locator,
    centers: &Bounds,
) -> (Nearby, S) {
    let nearby = Nearby::new(input, window, locator, centers);
    let points = nearby.weighed(input, |_, weight| i128::from(weight > 0.0));
    (nearby, window.space(points.positions, points.weights))
}
