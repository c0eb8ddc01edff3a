//! The best place for one window among points: the grid, the search, and the final count.

use maxrs_core::{Bounds, Capture, Found, Input, above_true_sum, resized};
use maxrs_grid::{Extent, GridTuning, Locator, Outside, Part};

use crate::geometry::cell::Cell;
use crate::geometry::position::ExactPosition;
use crate::globe::zones::{Zone, allowed_near, map_zones};
use crate::nearby::Nearby;
use crate::search::best_first::{Task, search};
use crate::search::search_space::SearchSpace;
use crate::window::Window;

/// Divides the allowed centres among the grid and the plain search.
pub(crate) fn zones<const D: usize>(
    input: &Input<'_>,
    window: &dyn Extent,
    within: &Cell<D>,
) -> Vec<Zone<D>> {
    if !window.is_on_globe() {
        return vec![Zone::Gridded(*within)];
    }
    let lifted = |zone| match zone {
        Zone::Gridded(cell) => Zone::Gridded(within.with_shadow(cell)),
        Zone::Plain(cell) => Zone::Plain(within.with_shadow(cell)),
    };
    map_zones(&within.shadow(), &input.statistics.extent, window)
        .into_iter()
        .map(lifted)
        .collect()
}

/// The best placement with its centre in `within`, for points whose weights are not negative.
pub(crate) fn place<S: SearchSpace<D>, const D: usize>(
    input: &Input<'_>,
    window: &dyn Window<D, Space = S>,
    within: &Cell<D>,
) -> Capture {
    debug_assert!(input.statistics.lightest >= 0.0);
    let zones = zones(input, window, within);
    let (position, locator) = input.solve_gains(&mut |input| {
        let mut best = Found {
            total: -1,
            position: within.view().middle.into(),
        };
        let mut locator = Locator::default();
        for (number, &zone) in zones.iter().enumerate() {
            // The later zones cannot hold more than all the weight.
            let unsearched = if number + 1 < zones.len() {
                let all = above_true_sum(input.statistics.magnitude, input.source.count() as u64);
                input.weight_at_least(0_i64, all)
            } else {
                f64::MIN
            };
            let found;
            match zone {
                Zone::Gridded(within) => {
                    let engine = |part: &Part<'_>, base, outside| {
                        search_part(
                            input,
                            window,
                            part,
                            Task {
                                cell: within,
                                base,
                                outside,
                            },
                        )
                    };
                    (found, locator) = maxrs_grid::search(
                        input,
                        window,
                        &engine,
                        within.flat_bounds(),
                        GridTuning::curved(),
                        unsearched,
                    );
                }
                Zone::Plain(cell) => {
                    let nearby = Nearby::new(input, window, &locator, &cell.flat_bounds());
                    let space =
                        nearby.space(input, window, |index, weight| input.total(index, weight));
                    let outside = Outside {
                        best: Some(best.total),
                        unsearched,
                        ..Outside::NOTHING
                    };
                    found = search(
                        input,
                        &space,
                        Task {
                            cell,
                            base: 0,
                            outside,
                        },
                    );
                }
            }
            best = best.or_better(found);
            if input.control.has_stopped() {
                break;
            }
        }
        Found {
            total: best.total,
            position: (best.position, locator),
        }
    });
    centered(input, window, &locator, position, within)
}

/// The search among a part's points, for those of the task's centres that lie over the part.
fn search_part<S: SearchSpace<D>, const D: usize>(
    input: &Input<'_>,
    window: &dyn Window<D, Space = S>,
    part: &Part<'_>,
    task: Task<D>,
) -> Found<i128, ExactPosition<D>> {
    let (positions, weights) = read_part(input, part);
    let cell = task
        .cell
        .with_shadow(part.region.into())
        .clamped(&task.cell);
    search(
        input,
        &window.space(positions, weights),
        Task { cell, ..task },
    )
}

fn read_part<const D: usize>(input: &Input<'_>, part: &Part<'_>) -> (Vec<[f64; D]>, Vec<i128>) {
    let mut positions = Vec::with_capacity(part.points.count());
    let mut weights = Vec::with_capacity(part.points.count());
    part.points.for_each(|block| {
        positions.extend(
            block
                .points()
                .map(|(index, flat, _)| input.position(index, flat)),
        );
        weights.extend(
            block
                .points()
                .map(|(index, _, weight)| input.total::<i128>(index, weight)),
        );
    });
    (positions, weights)
}

/// What the window covers at a float centre deep inside the position's region, or else at the
/// position.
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
    let (_, space) = around(input, window, locator, std::slice::from_ref(&position));
    let (position, _) = space.recentered(position, &within);
    drop(space);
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
    let (nearby, space) = around(input, window, locator, positions);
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

/// The points near some positions, and their regions with a weight of 1 if theirs is positive.
fn around<S: SearchSpace<D>, const D: usize>(
    input: &Input<'_>,
    window: &dyn Window<D, Space = S>,
    locator: &Locator,
    positions: &[ExactPosition<D>],
) -> (Nearby, S) {
    let centers = positions
        .iter()
        .map(|position| Cell::from([position.center; 2]).flat_bounds());
    let nearby = Nearby::new(
        input,
        window,
        locator,
        &centers.fold(Bounds::EMPTY, Bounds::union),
    );
    let space = nearby.space(input, window, |_, weight| i128::from(weight > 0.0));
    (nearby, space)
}
