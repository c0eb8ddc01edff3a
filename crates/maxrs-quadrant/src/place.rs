//! The best place for one shape among points: the grid, the search, and the final count.

use maxrs_grid::{Locator, Extent, Outside, Part, Shape, GridTuning};
use maxrs_core::{Bounds, Capture, Found, Input};

use crate::{Cell, SearchSpace, ExactPosition, Task, globe, search};

/// A shape to put around every point. Its [`Extent`] is its shadow on the first two axes.
pub trait Window<const D: usize>: Extent {
    /// The shapes around some points.
    type SearchSpace: SearchSpace<D>;

    /// Puts the shape around each point.
    fn space(&self, positions: Vec<[f64; D]>, weights: Vec<i128>) -> Self::SearchSpace;

    /// For a shape on the globe, the box around the points.
    fn extent_on_globe(&self) -> Option<&Bounds> {
        None
    }
}

/// Divides the allowed centres among the grid and the plain search.
pub(crate) fn zones<const D: usize>(window: &impl Window<D>, within: &Cell<D>) -> Vec<Zone<D>> {
    let Some(extent) = window.extent_on_globe() else { return vec![Zone::Gridded(*within)] };
    let lifted = |zone| match zone {
        Zone::Gridded(cell) => Zone::Gridded(within.with_shadow(cell)),
        Zone::Plain(cell) => Zone::Plain(within.with_shadow(cell)),
    };
    globe::zones(&within.shadow(), extent, |region| window.reach(region)).into_iter().map(lifted).collect()
}

/// Some of the allowed centres.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Zone<const D: usize> {
    /// The extent is true of these.
    Gridded(Cell<D>),
    /// Only the surroundings are.
    Plain(Cell<D>),
}

/// The best placement with its centre in `within`, for points whose weights are not negative.
pub fn place<S: Window<D>, const D: usize>(input: &Input<'_>, window: &S, within: &Cell<D>) -> Capture<D> {
    let zones = zones(window, within);
    let (position, locator) = input.solve_gains(|input| {
        let (mut best, mut locator) = (Found { total: -1, position: within.view().middle.into() }, Locator::default());
        for (number, &zone) in zones.iter().enumerate() {
            let unsearched = if number + 1 < zones.len() {
                input.weight_at_least(0_i64, input.statistics.magnitude * (1.0 + 1e-12))
            } else {
                f64::MIN
            };
            let found;
            match zone {
                Zone::Gridded(within) => {
                    (found, locator) =
                        maxrs_grid::search(input, &Placer { window, within }, shadow(&within), GridTuning::curved(), unsearched)
                }
                Zone::Plain(cell) => {
                    let near = Near::new(input, window, &locator, &shadow(&cell));
                    let outside = Outside { best: Some(best.total), unsearched, ..Outside::NOTHING };
                    found = search(input, &near.space, Task { cell, base: 0, outside });
                }
            }
            best = best.or_better(found);
            if input.control.has_stopped() {
                break;
            }
        }
        Found { total: best.total, position: (best.position, locator) }
    });
    centered(input, window, &locator, position, within)
}

/// What the shape covers at a float centre deep inside the position's region, or else at the position.
pub(crate) fn centered<S: Window<D>, const D: usize>(
    input: &Input<'_>,
    window: &S,
    locator: &Locator,
    position: ExactPosition<D>,
    within: &Cell<D>,
) -> Capture<D> {
    let near_spot = |_| within.with_shadow(globe::allowed_near(&within.shadow(), [position.center[0], position.center[1]]));
    let within = &window.extent_on_globe().map_or(*within, near_spot);
    let count = |position: &ExactPosition<D>| {
        let near = Near::new(input, window, locator, &shadow(&Cell { min: position.center, max: position.center }));
        let held = near.space.holding(position);
        (near, held)
    };
    let (near, mut held) = count(&position);
    let found = near.capture(input, &held, &position);
    held.retain(|&shape| near.points[shape as usize].1 > 0.0);
    let floats = near.space.float_centers(&held, &position, within);
    let holds_all = |position: &ExactPosition<D>| {
        let (again, held_again) = count(position);
        let capture = again.capture(input, &held_again, position);
        let mut covered = capture.covered.iter();
        held.iter()
            .all(|&shape| covered.any(|&index| index == near.points[shape as usize].0 as usize))
            .then_some(capture)
    };
    floats.iter().find_map(holds_all).unwrap_or(found)
}

/// What the shape covers at one position.
pub fn capture_at<S: Window<D>, const D: usize>(input: &Input<'_>, window: &S, position: &ExactPosition<D>) -> Capture<D> {
    let near =
        Near::new(input, window, &Locator::default(), &shadow(&Cell { min: position.center, max: position.center }));
    near.capture(input, &near.space.holding(position), position)
}

fn shadow<const D: usize>(cell: &Cell<D>) -> Bounds {
    let Cell { min, max } = cell.shadow();
    Bounds::around([min, max])
}

/// The points around some centres, in the order of the input.
pub(crate) struct Near<S> {
    /// Each one's index and rounded weight.
    points: Vec<(u32, f64)>,
    pub(crate) space: S,
}

impl<S> Near<S> {
    pub(crate) fn new<const D: usize>(
        input: &Input<'_>,
        window: &impl Window<D, SearchSpace = S>,
        locator: &Locator,
        centers: &Bounds,
    ) -> Self {
        let mut found = Vec::new();
        let reach = window.reach(centers);
        let on_globe = window.extent_on_globe().map(|extent| globe::surroundings(centers, reach, extent));
        for bounds in on_globe.unwrap_or_else(|| vec![centers.grown(reach)]) {
            let batch = locator.points_in(input, &bounds);
            let pieces = batch.fold(batch.threads(), Vec::new, |piece, block| {
                block.for_each_in(&bounds, |index, flat, weight| {
                    piece.push(((index, weight), input.position(index, flat)))
                });
            });
            found.extend(pieces.into_iter().flatten());
        }
        found.sort_by_key(|&((index, _), _)| index);
        let (points, positions): (Vec<_>, _) = found.into_iter().unzip();
        let weights = points.iter().map(|&(index, weight)| input.total(index, weight)).collect();
        Self { points, space: window.space(positions, weights) }
    }

    pub(crate) fn capture<const D: usize>(&self, input: &Input<'_>, held: &[u32], position: &ExactPosition<D>) -> Capture<D> {
        let points = || held.iter().map(|&shape| self.points[shape as usize]);
        Capture {
            weight: input.sum(points()),
            covered: points().map(|(index, _)| index as usize).collect(),
            center: position.rounded(),
            angle: position.angle,
        }
    }
}

struct Placer<'a, S, const D: usize> {
    window: &'a S,
    within: Cell<D>,
}

impl<S: Window<D>, const D: usize> Shape<i128> for Placer<'_, S, D> {
    type Extent = S;
    type Position = ExactPosition<D>;

    fn extent(&self) -> &S {
        self.window
    }

    fn solve(&self, input: &Input<'_>, part: &Part<'_, i128>, outside: Outside<i128>) -> Found<i128, ExactPosition<D>> {
        let count = part.points.count();
        let (mut positions, mut weights) = (Vec::with_capacity(count), Vec::with_capacity(count));
        part.points.for_each(|block| {
            positions.extend(block.points().map(|(index, flat, _)| input.position(index, flat)));
            weights.extend(block.points().map(|(index, _, weight)| input.total::<i128>(index, weight)));
        });
        let cell = self.within.with_shadow(part.region.into());
        search(
            input,
            &self.window.space(positions, weights),
            Task { cell: cell.clamped(&self.within), base: part.base, outside },
        )
    }
}
