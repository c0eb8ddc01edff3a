//! The best position for one window: what goes to the grid, and what to the search.

use maxrs_core::{Batch, Block, Bounds, Found, Input, Spread, Subset, above_true_sum, resized};
use maxrs_grid::{Extent, GridTuning, Locator, Outside, Part};
use maxrs_quadrant::{Cell, ExactPosition, NOWHERE, Task};

use crate::nearby::Nearby;
use crate::periodic::essential_points;
use crate::polar::PolarView;
use crate::zones::{Zone, map_zones};

type Deepest<const D: usize> = Found<i128, ExactPosition<D>>;

/// The search for a window among some points.
type WindowSearch<'a, const D: usize> =
    dyn Fn(&Input<'_>, Nearby, Task<D>) -> Deepest<D> + Sync + 'a;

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
    let confined = input.confinement.is_some();
    map_zones(&within.shadow(), &input.statistics.extent, window, confined)
        .into_iter()
        .map(lifted)
        .collect()
}

/// A window without its type, so that all of this is compiled once for each dimension.
pub(crate) struct Positioner<'a, const D: usize> {
    pub(crate) window: &'a dyn Extent,
    /// See [`Window::cap_radius`](crate::Window::cap_radius).
    pub(crate) cap_radius: Option<f64>,
    pub(crate) search: &'a WindowSearch<'a, D>,
}

impl<const D: usize> Positioner<'_, D> {
    /// The best position in `within` for points in `extent`, whether it is at least as good as the
    /// caller's rival, and a quick way to the points around it.
    pub(crate) fn best(
        &self,
        input: &Input<'_>,
        extent: &Bounds<3>,
        within: &Cell<D>,
    ) -> (ExactPosition<D>, bool, Locator) {
        let [min, max] =
            [within.min, within.max].map(|corner| resized(corner.map(|end| end.rounded), 0.0));
        let [width, height] = self.window.reach(&within.flat_bounds());
        let is_uniform = input.source.spread() == Spread::NONE && input.statistics.lightest >= 0.0;
        let points = (is_uniform && !self.window.is_on_globe() && input.confinement.is_none())
            .then(|| essential_points(input, extent, &Bounds { min, max }, width.max(height)))
            .flatten()
            .map(|points| Subset::new(input.source, &points));
        let essential = points
            .as_ref()
            .and_then(|points| Input::new(points, input.control).ok());
        essential
            .as_ref()
            .unwrap_or(input)
            .solve_in_128_bits(&mut |input| {
                let (Found { total, position }, locator) = self.in_zones(input, within);
                let is_useful = input.rival().is_none_or(|rival| total >= rival);
                // The locator knows only the points that were searched.
                let locator = if essential.is_some() {
                    Locator::default()
                } else {
                    locator
                };
                Found {
                    total,
                    position: (position, is_useful, locator),
                }
            })
    }

    fn in_zones(&self, input: &Input<'_>, within: &Cell<D>) -> (Deepest<D>, Locator) {
        let zones = zones(input, self.window, within);
        let mut best = Found {
            total: NOWHERE,
            position: input
                .confinement
                .map_or(within.view().middle, |it| {
                    resized(it.fallback, 0.0).map(Into::into)
                })
                .into(),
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
                    (found, locator) = self.on_grid(input, &within, unsearched)
                }
                Zone::Plain(cell) => {
                    let outside = Outside {
                        best: Some(best.total),
                        unsearched,
                        ..Outside::NOTHING
                    };
                    found = self.off_grid(
                        input,
                        &locator,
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
        (best, locator)
    }

    fn on_grid(
        &self,
        input: &Input<'_>,
        within: &Cell<D>,
        unsearched: f64,
    ) -> (Deepest<D>, Locator) {
        let engine = |part: &Part<'_>, base, outside| {
            let cell = within.with_shadow(part.region.into()).clamped(within);
            (self.search)(
                input,
                Nearby::from(&part.points),
                Task {
                    cell,
                    base,
                    outside,
                },
            )
        };
        maxrs_grid::search(
            input,
            self.window,
            &engine,
            within.flat_bounds(),
            GridTuning::curved(),
            unsearched,
        )
    }

    /// The search among centres that the map's grid cannot take.
    fn off_grid(&self, input: &Input<'_>, locator: &Locator, task: Task<D>) -> Deepest<D> {
        let centers = task.cell.flat_bounds();
        if const { D == 2 }
            && let Some(radius) = self.cap_radius
            && let Some(view) = PolarView::new(input, radius, &centers)
        {
            return self.around_pole(input, &view, task);
        }
        let nearby = Nearby::new(input, self.window, locator, &centers);
        (self.search)(input, nearby, task)
    }

    /// A cell holds more centres than its part has, and at those the search only counts too little.
    fn around_pole(&self, input: &Input<'_>, view: &PolarView<'_>, task: Task<D>) -> Deepest<D> {
        let engine = |part: &Part<'_>, base, mut outside: Outside<i128>| {
            let mut indices = Vec::new();
            part.points.for_each(|block| indices.extend(&block.indices));
            let points = Batch::Copied(vec![Block::read(input.source, &indices)]);
            let mut best = Found {
                total: NOWHERE,
                position: task.cell.view().middle.into(),
            };
            let cells = view.cells_over(&part.region, &task.cell.shadow());
            if cells.len() > 1 {
                outside.unsearched = outside
                    .unsearched
                    .max(input.weight_at_least(base, part.magnitude()));
            }
            for cell in cells {
                outside.best = outside.best.max(task.outside.best).max(Some(best.total));
                let task = Task {
                    cell: task.cell.with_shadow(cell),
                    base,
                    outside,
                };
                best = best.or_better((self.search)(input, Nearby::from(&points), task));
            }
            best
        };
        let unsearched = task.outside.unsearched;
        maxrs_grid::search(
            &view.input(input),
            view,
            &engine,
            view.centers,
            GridTuning::curved(),
            unsearched,
        )
        .0
    }
}
