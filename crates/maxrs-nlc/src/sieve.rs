//! Discards the circles that lie only where too few others do.
//!
//! The circles' boxes are added to a grid, which bounds every cell. The circles of the top cells give
//! a first answer, and only those that touch a cell with a higher bound go on. Crowded tiles get a
//! finer grid first. Elsewhere the search then sees too little weight, which is harmless: nothing
//! there could have won.

use std::cmp::Reverse;

use maxrs_core::Bounds;
use maxrs_core::grid::Outside;
use maxrs_quadrant::balls::{Balls, Norm};

use crate::box_grid::BoxGrid;
use crate::contest::{Best, Round};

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

/// Runs `solve` on the circles that matter, in the plane.
pub(crate) fn sieved<N: Norm<D>, const D: usize>(
    round: &Round<'_, Balls<N, D>, D>,
    solve: impl Fn(&[u32], Outside<i128>) -> Best<D>,
) -> Best<D> {
    let mut circles: Vec<_> = (0..round.shapes.weights.len() as u32).collect();
    if circles.len() < MIN_CIRCLES {
        return solve(&circles, Outside::NOTHING);
    }
    let mut sieve =
        Sieve { round, solve: &solve, best: None, unsearched: f64::MAX, is_kept: vec![false; circles.len()] };
    let view = round.cell.view();
    let reach = if sieve.is_turned() { view.half[0] + view.half[1] } else { view.half[0].max(view.half[1]) };
    sieve.sift(sieve.box_of(view.middle.map(|at| at.rounded), reach), &circles, 0);
    circles.retain(|&circle| sieve.is_kept[circle as usize]);
    let rest = solve(&circles, Outside { best: sieve.best.as_ref().map(|best| best.total), ..Outside::NOTHING });
    sieve.best.into_iter().fold(rest, |rest, first| first.or_better(rest))
}

struct Sieve<'a, N, S, const D: usize> {
    round: &'a Round<'a, Balls<N, D>, D>,
    solve: &'a S,
    best: Option<Best<D>>,
    /// The top grid's bound.
    unsearched: f64,
    is_kept: Vec<bool>,
}

impl<N: Norm<D>, S: Fn(&[u32], Outside<i128>) -> Best<D>, const D: usize> Sieve<'_, N, S, D> {
    /// A diamond fills its box only in turned coordinates.
    fn is_turned(&self) -> bool {
        self.round.shapes.field.norm().order() == 1.0
    }

    #[inline]
    fn box_of(&self, center: [f64; D], reach: f64) -> Bounds {
        let (x, y) = (center[0], center[1]);
        let reach = reach * (1.0 + 2e-9) + (x.abs() + y.abs()) * (4.0 * f64::EPSILON);
        let center = if self.is_turned() { [x + y, y - x] } else { [x, y] };
        Bounds { min: center.map(|at| at - reach), max: center.map(|at| at + reach) }
    }

    /// How many cells a side of this length should have for these circles.
    fn cells_for(&self, length: f64, circles: &[u32]) -> usize {
        let mut radii: Vec<_> = circles
            .iter()
            .step_by(circles.len().div_ceil(64))
            .map(|&circle| self.round.shapes.field.radius(circle))
            .collect();
        radii.sort_by(f64::total_cmp);
        ((CELLS_PER_RADIUS * length / radii[radii.len() / 4]) as usize)
            .clamp(1, (4 * circles.len()).isqrt().min(BoxGrid::MAX_SIDE))
    }

    fn to_beat(&self) -> i128 {
        self.best.as_ref().map_or(0, |best| best.total)
    }

    /// Marks those of the circles that matter in a square.
    fn sift(&mut self, square: Bounds, circles: &[u32], depth: usize) {
        let (input, shapes, length) = (self.round.input, self.round.shapes, square.max[0] - square.min[0]);
        let boxes = circles.iter().map(|&circle| self.box_of(shapes.field.center(circle), shapes.field.radius(circle)));
        let grid = BoxGrid::new(
            square,
            self.cells_for(length, circles),
            boxes,
            circles.iter().map(|&circle| shapes.weights[circle as usize]),
        );
        if depth == 0 {
            self.unsearched = input.weight_at_least(grid.highest(), 0.0);
            input.control.report(None, self.unsearched);
        }
        // A tile is crowded if a grid of its own would be much finer. The others are settled here.
        let mut crowded = if depth < MAX_DEPTH { grid.crowded_tiles(self.to_beat(), circles) } else { Vec::new() };
        crowded.retain(|tile| {
            tile.circles.len() >= MIN_CIRCLES / 4
                && self.cells_for(tile.square.max[0] - tile.square.min[0], &tile.circles) >= 3 * tile.side
        });
        crowded.sort_by_key(|tile| Reverse(tile.bound));
        let grid = grid.without(&crowded);
        if grid.highest() as f64 * FILLED > self.to_beat() as f64 {
            let promising =
                grid.touching(((grid.highest() as f64 * PROMISING) as i128).min(grid.highest() - 1), circles);
            let found = (self.solve)(
                &promising,
                Outside {
                    best: self.best.as_ref().map(|best| best.total),
                    unsearched: self.unsearched,
                    roughness: ROUGHNESS,
                },
            );
            self.best = self.best.take().into_iter().chain([found]).reduce(Best::or_better);
        }
        for tile in crowded {
            if tile.bound > self.to_beat() {
                self.sift(tile.square, &tile.circles, depth + 1);
            }
        }
        for circle in grid.touching(self.to_beat(), circles) {
            self.is_kept[circle as usize] = true;
        }
    }
}
