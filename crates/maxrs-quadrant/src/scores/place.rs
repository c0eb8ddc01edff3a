//! The best place for a window under an aggregate: its position, and a centre for the result.

use maxrs_core::{Capture, Input, StoredScore, resized};
use maxrs_grid::Locator;

use crate::geometry::cell::Cell;
use crate::geometry::position::ExactPosition;
use crate::globe::zones::Zone;
use crate::place::{captures_at, centered};
use crate::positioner::zones;
use crate::scores::search::{Scoring, search_scores};
use crate::scores::windowed_sums::WindowedSpace;
use crate::search::search_space::SearchSpace;
use crate::window::Window;

/// The best placement, for an input of unit weights. If some centres were left unsearched, also a
/// bound on those.
pub(crate) fn place_scored<'a, S: SearchSpace<D>, const D: usize>(
    input: &Input<'_>,
    window: &dyn Window<D, Space = S>,
    within: &Cell<D>,
    scoring: Scoring<'_, 'a>,
) -> (Capture, Option<StoredScore<'a>>) {
    let mut positions = Vec::with_capacity(input.source.count());
    input.batch().for_each(|block| {
        positions.extend(
            block
                .points()
                .map(|(index, flat, _)| input.position(index, flat)),
        )
    });
    let space = WindowedSpace {
        input,
        window,
        space: window.space(positions.clone(), vec![1; positions.len()]),
        positions,
        is_monotone: scoring.is_monotone,
        nested: input.control.nested(),
    };
    // The zones of the globe may leave out centres that capture nothing.
    let zones = if scoring.is_monotone {
        zones(input, window, within)
    } else {
        vec![Zone::Plain(*within)]
    };
    let cells = zones
        .into_iter()
        .map(|(Zone::Gridded(cell) | Zone::Plain(cell))| cell.into());
    let (position, bound) = search_scores(input, &space, cells.collect(), scoring);
    drop(space);
    let anywhere = input
        .confinement
        .map(|it| resized(it.fallback, 0.0).map(Into::into));
    let position = position.unwrap_or_else(|| anywhere.unwrap_or(within.view().middle).into());
    let deep = centered(input, window, &Locator::default(), position.clone(), within);
    if scoring.is_monotone {
        return (deep, bound);
    }
    (
        with_same_points(input, window, within, position, deep),
        bound,
    )
}

/// What a position covers. Its centre is the first float on the way back from `deep` that covers
/// just the same, since any other point may lower the score.
fn with_same_points<S: SearchSpace<D>, const D: usize>(
    input: &Input<'_>,
    window: &dyn Window<D, Space = S>,
    within: &Cell<D>,
    position: ExactPosition<D>,
    deep: Capture,
) -> Capture {
    let from = position.rounded();
    let retreat = |share: f64| {
        let moved = |axis: usize| from[axis] + (deep.center[axis] - from[axis]) * share;
        position.with_position(within.clamp(std::array::from_fn(|axis| moved(axis).into())))
    };
    let is_allowed = |pose: &ExactPosition<D>| {
        input
            .confinement
            .is_none_or(|it| it.area.allows(resized(pose.rounded(), 0.0)))
    };
    let retreats = [0.25, 1.0 / 32.0, 1.0 / 1024.0, 0.0]
        .map(retreat)
        .into_iter()
        .filter(is_allowed);
    let tried = Vec::from_iter([position.clone()].into_iter().chain(retreats));
    let mut captures = captures_at(input, window, &Locator::default(), &tried);
    let found = captures.remove(0);
    let nearest_allowed = (!is_allowed(&position)).then_some(deep.center);
    let same = [deep]
        .into_iter()
        .chain(captures)
        .find(|other| other.covered == found.covered);
    same.unwrap_or(Capture {
        center: nearest_allowed.unwrap_or(found.center),
        ..found
    })
}
