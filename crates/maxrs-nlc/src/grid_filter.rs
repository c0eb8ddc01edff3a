//! Discards the circles that lie only where too few others do.
//!
//! The circles' boxes are added to a grid, which bounds every cell. The circles of the top cells give
//! a first answer. Only the cells with a higher bound are then searched, tile by tile and each with
//! the circles that touch it. Crowded tiles get a finer grid first.

use std::cmp::Reverse;

use maxrs_grid::Outside;
use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Bounds, Found};
use maxrs_quadrant::balls::{Balls, Norm};
use maxrs_quadrant::{Cell, RegionSet};

use crate::box_grid::{BoxGrid, Tile};
use crate::problem::{Best, RegionSearch};

const MIN_CIRCLES: usize = 512;
const MAX_DEPTH: usize = 4;
/// Cells finer than this many to a typical radius tell little more.
const CELLS_PER_RADIUS: f64 = 6.0;
/// About the share of a fine grid's bound that circles, and not their boxes, reach.
const FILLED: f64 = 0.7;
/// A first answer is sought in the cells with this share of the highest bound.
const PROMISING: f64 = 0.85;
/// It may be this much short of the best there, which spares it the costly last levels.
const ROUGHNESS: f64 = 0.05;

/// Runs `solve` on the circles that matter, in the plane. It gets a box that holds the positions which do.
pub(crate) fn grid_filtered<N: Norm<D>, const D: usize>(
    search: &RegionSearch<'_, Balls<N, D>, D>,
    solve: impl Fn(&[u32], Cell<D>, Outside<i128>) -> Best<D> + Sync,
) -> Best<D> {
    let (input, circles) = (search.input, Vec::from_iter(0..search.shapes.weights.len() as u32));
    if circles.len() < MIN_CIRCLES {
        return solve(&circles, search.cell, Outside::NOTHING);
    }
    let (sieve, view) = (GridFilter { search, solve: &solve }, search.cell.view());
    let reach = if sieve.is_turned() { view.half[0] + view.half[1] } else { view.half[0].max(view.half[1]) };
    let Filtered { best, mut tiles } =
        sieve.filter(sieve.box_of(view.middle.map(|at| at.rounded), reach), &circles, None, None, 0);
    let mut best = best.unwrap_or_else(|| Found { total: 0, position: view.middle.into() });
    tiles.sort_by_key(|tile| Reverse(tile.bound));
    let (mut rest, mut wave_size) = (&tiles[..], 2);
    while let Some(leader) = rest.first().filter(|tile| tile.bound > best.total && !input.control.should_stop()) {
        let wave: Vec<_> = rest.iter().take(wave_size).take_while(|tile| tile.bound > best.total).enumerate().collect();
        let done = wave.len();
        let found = parallel::map(input.source.count() >= SHARE_FROM, wave, |(number, tile)| {
            let others = if number == 0 { rest.get(1).map_or(0, |next| next.bound) } else { leader.bound };
            let outside =
                Outside { best: Some(best.total), unsearched: input.weight_at_least(others, 0.0), roughness: 0.0 };
            solve(&tile.circles, sieve.cell_of(&tile.bounds), outside)
        });
        (best, rest, wave_size) = (found.into_iter().fold(best, Best::or_better), &rest[done..], 2 * wave_size);
    }
    best
}

struct GridFilter<'a, N, S, const D: usize> {
    search: &'a RegionSearch<'a, Balls<N, D>, D>,
    solve: &'a S,
}

struct Filtered<const D: usize> {
    best: Option<Best<D>>,
    /// What is left to search.
    tiles: Vec<Tile>,
}

impl<const D: usize> Filtered<D> {
    fn to_beat(&self) -> i128 {
        self.best.as_ref().map_or(0, |best| best.total)
    }

    fn absorb(&mut self, other: Self) {
        self.best = self.best.take().into_iter().chain(other.best).reduce(Best::or_better);
        self.tiles.extend(other.tiles);
    }
}

impl<N: Norm<D>, S: Fn(&[u32], Cell<D>, Outside<i128>) -> Best<D> + Sync, const D: usize> GridFilter<'_, N, S, D> {
    /// A diamond fills its box only in turned coordinates.
    fn is_turned(&self) -> bool {
        self.search.shapes.regions.norm().order() == 1.0
    }

    #[inline]
    fn box_of(&self, center: [f64; D], reach: f64) -> Bounds {
        let (x, y) = (center[0], center[1]);
        let reach = reach * (1.0 + 2e-9) + (x.abs() + y.abs()) * (4.0 * f64::EPSILON);
        let center = if self.is_turned() { [x + y, y - x] } else { [x, y] };
        Bounds { min: center.map(|at| at - reach), max: center.map(|at| at + reach) }
    }

    /// The allowed positions in a box of the grid.
    fn cell_of(&self, bounds: &Bounds) -> Cell<D> {
        let Bounds { min: [u0, v0], max: [u1, v1] } = bounds.grown([0.0; 2]);
        let [min, max] = if self.is_turned() {
            [[u0 - v1, u0 + v0], [u1 - v0, u1 + v1]].map(|corner| corner.map(|sum| sum / 2.0))
        } else {
            [[u0, v0], [u1, v1]]
        };
        let [min, max] = [min, max].map(|corner| std::array::from_fn(|axis| corner[axis].into()));
        Cell { min, max }.clamped(&self.search.cell)
    }

    /// How many cells the side of a square should have for these circles.
    fn cells_for(&self, square: Bounds, circles: &[u32]) -> usize {
        let mut radii: Vec<_> = circles
            .iter()
            .step_by(circles.len().div_ceil(64))
            .map(|&circle| self.search.shapes.regions.radius(circle))
            .collect();
        radii.sort_by(f64::total_cmp);
        ((CELLS_PER_RADIUS * (square.max[0] - square.min[0]) / radii[radii.len() / 4]) as usize)
            .clamp(1, (4 * circles.len()).isqrt().min(BoxGrid::MAX_SIDE))
    }

    /// Finds those of the circles that matter in a square. `unsearched` is the top grid's bound.
    fn filter(
        &self,
        square: Bounds,
        circles: &[u32],
        best: Option<Best<D>>,
        unsearched: Option<f64>,
        depth: usize,
    ) -> Filtered<D> {
        let (input, shapes, mut filtered) = (self.search.input, self.search.shapes, Filtered { best, tiles: Vec::new() });
        let boxes = circles.iter().map(|&circle| self.box_of(shapes.regions.center(circle), shapes.regions.radius(circle)));
        let weights = circles.iter().map(|&circle| shapes.weights[circle as usize]);
        let grid = BoxGrid::new(square, self.cells_for(square, circles), boxes, weights);
        let unsearched = unsearched.unwrap_or_else(|| input.weight_at_least(grid.highest(), 0.0));
        input.control.report(None, unsearched);

        // A tile is crowded if a grid of its own would be much finer. The others are settled here.
        let mut crowded = if depth < MAX_DEPTH { grid.crowded_tiles(filtered.to_beat(), circles) } else { Vec::new() };
        crowded.retain(|tile| {
            tile.circles.len() >= MIN_CIRCLES / 4 && self.cells_for(tile.bounds, &tile.circles) >= 3 * grid.tile_side()
        });
        crowded.sort_by_key(|tile| Reverse(tile.bound));
        let grid = grid.without(&crowded);
        let first_answer = |so_far: &Filtered<D>| {
            let highest = grid.highest();
            let best = (highest as f64 * FILLED > so_far.to_beat() as f64).then(|| {
                let promising = grid.touching(((highest as f64 * PROMISING) as i128).min(highest - 1), circles);
                (self.solve)(
                    &promising,
                    self.cell_of(&square),
                    Outside { best: Some(so_far.to_beat()), unsearched, roughness: ROUGHNESS },
                )
            });
            Filtered { best, tiles: Vec::new() }
        };

        // The jobs of one wave start from the same answer, so threads change nothing.
        let mut jobs = [None].into_iter().chain(crowded.iter().map(Some)).peekable();
        let mut wave_size = 2;
        while jobs.peek().is_some() {
            let wave = jobs
                .by_ref()
                .take(wave_size)
                .filter(|tile| tile.is_none_or(|tile| tile.bound > filtered.to_beat()))
                .collect();
            let done = parallel::map(input.source.count() >= SHARE_FROM, wave, |tile| match tile {
                Some(tile) => self.filter(tile.bounds, &tile.circles, filtered.best.clone(), Some(unsearched), depth + 1),
                None => first_answer(&filtered),
            });
            done.into_iter().for_each(|other| filtered.absorb(other));
            wave_size *= 2;
        }
        let to_beat = filtered.to_beat();
        filtered.tiles.extend(grid.live_tiles(to_beat, circles).unwrap_or_else(|| vec![grid.one_tile(to_beat, circles)]));
        filtered
    }
}
