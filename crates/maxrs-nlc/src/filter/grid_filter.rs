//! Discards the circles that lie only where too few others do.
//!
//! A circle lies in its box, so adding the boxes to a grid bounds every cell. The circles of the
//! top cells give a first answer. Only the cells with a higher bound are then searched, tile by
//! tile and each with the circles that touch it. Crowded tiles get a finer grid first.

use maxrs_balls::BallList;
use maxrs_core::parallel::SHARE_FROM;
use maxrs_core::waves::Parts;
use maxrs_core::{Bounds, Found, Norm, sort};
use maxrs_grid::Outside;
use maxrs_quadrant::{Cell, OUTER_SIZE};

use crate::filter::box_grid::{BoxGrid, Tile};
use crate::search::{Best, RegionSearch};

/// Covers the rounding of a box's sides, as a share of `|x| + |y|` at its centre.
///
/// The centre, its turned coordinates and the sides round once each, and `3ε / 2 < 4ε`. The part of
/// the error that grows with the radius is covered by [`OUTER_SIZE`].
const CENTER_ROUNDING: f64 = 4.0 * f64::EPSILON;

// The numbers below change the speed, and never the weight found.

/// Fewer circles are searched at once, since a grid would cost more than it saves.
const MIN_CIRCLES: usize = 512;

/// So are circles that would get fewer cells a side than this. They are so large that their boxes
/// tell little, and every tile would have most of them.
const MIN_CELLS: usize = 64;

/// The same as [`MIN_CIRCLES`] for a tile's own grid, which has an incumbent to discard with from
/// the start.
const MIN_TILE_CIRCLES: usize = MIN_CIRCLES / 4;

/// A tile's own grid must be at least this many times finer, to repay a pass over its circles.
const MIN_REFINEMENT: usize = 3;

/// The most grids below the top one. More would follow denser clusters, at a pass for each.
const MAX_DEPTH: usize = 4;

/// Cells finer than this many to a typical radius tell little more.
const CELLS_PER_RADIUS: f64 = 6.0;

/// The typical radius is the lower quartile of about this many. More would take longer to sort.
const SAMPLED_RADII: usize = 64;

/// With more cells than this to a circle, summing the grid would cost more than filling it.
const CELLS_PER_CIRCLE: usize = 4;

/// About the share of a fine grid's bound that circles, and not their boxes, reach. A first answer
/// is sought only if that share would beat the incumbent.
const FILLED: f64 = 0.7;

/// A first answer is sought in the cells with this share of the highest bound. A lower share finds
/// a better one, among more circles.
const PROMISING: f64 = 0.85;

/// It may be this much short of the best there, which spares it the costly last levels.
const ROUGHNESS: f64 = 0.05;

/// Finds the best position among some circles, given a box that holds the positions which matter.
pub(crate) type TileSolver<'a> = dyn Fn(&[u32], Cell<2>, Outside<i128>) -> Best<2> + Sync + 'a;

/// Runs `solve` on the circles that matter.
pub(crate) fn grid_filtered(
    search: &RegionSearch<'_, 2>,
    balls: &BallList<2>,
    solve: &TileSolver<'_>,
) -> Best<2> {
    let input = search.input;
    let circles = Vec::from_iter(0..search.circles.weights.len() as u32);
    if circles.len() < MIN_CIRCLES {
        return solve(&circles, search.cell, Outside::NOTHING);
    }
    let filter = GridFilter {
        search,
        balls,
        solve,
    };
    let view = search.cell.view();
    let reach = if filter.is_turned() {
        view.half[0] + view.half[1]
    } else {
        view.half[0].max(view.half[1])
    };
    let square = filter.box_of(view.middle.map(|at| at.rounded), reach);
    if filter.cells_for(square, &circles) < MIN_CELLS {
        return solve(&circles, search.cell, Outside::NOTHING);
    }
    let Filtered { best, mut tiles } = filter.filter(square, &circles, None, None, 0);
    let mut best = best.unwrap_or_else(|| Found {
        total: 0,
        position: view.middle.into(),
    });
    sort_by_bound(&mut tiles);
    let solve_tile = |best: &Best<2>, number: usize, other: usize| {
        let unsearched = input.weight_at_least(tiles.get(other).map_or(0, |tile| tile.bound), 0.0);
        let outside = Outside {
            best: Some(best.total),
            unsearched,
            roughness: 0.0,
        };
        let tile = &tiles[number];
        (!input.control.should_stop())
            .then(|| solve(&tile.circles, filter.cell_of(&tile.bounds), outside))
    };
    filter.parts(tiles.len()).search(
        &mut best,
        |best, number| tiles[number].bound > best.total,
        solve_tile,
        |best, found| {
            if let Some(found) = found.filter(|found| found.total > best.total) {
                *best = found;
            }
        },
    );
    best
}

/// Highest bound first.
fn sort_by_bound(tiles: &mut [Tile]) {
    sort::by(tiles, |a, b| b.bound.cmp(&a.bound));
}

struct GridFilter<'a> {
    search: &'a RegionSearch<'a, 2>,
    balls: &'a BallList<2>,
    solve: &'a TileSolver<'a>,
}

struct Filtered {
    best: Option<Best<2>>,
    /// What is left to search.
    tiles: Vec<Tile>,
}

impl Filtered {
    fn to_beat(&self) -> i128 {
        self.best.as_ref().map_or(0, |best| best.total)
    }

    fn absorb(&mut self, other: Self) {
        self.best = self
            .best
            .take()
            .into_iter()
            .chain(other.best)
            .reduce(Best::or_better);
        self.tiles.extend(other.tiles);
    }
}

impl GridFilter<'_> {
    fn parts(&self, count: usize) -> Parts<'_> {
        let input = self.search.input;
        Parts {
            numbers: 0..count,
            share: input.source.count() >= SHARE_FROM,
            control: input.control,
        }
    }

    /// A diamond fills its box only in turned coordinates.
    fn is_turned(&self) -> bool {
        self.balls.norm() == Norm::L1
    }

    /// A box, in the grid's coordinates, around the ball of radius `reach`.
    #[inline]
    fn box_of(&self, center: [f64; 2], reach: f64) -> Bounds {
        let x = center[0];
        let y = center[1];
        let reach = reach * OUTER_SIZE + (x.abs() + y.abs()) * CENTER_ROUNDING;
        let center = if self.is_turned() {
            [x + y, y - x]
        } else {
            [x, y]
        };
        Bounds {
            min: center.map(|at| at - reach),
            max: center.map(|at| at + reach),
        }
    }

    /// The allowed positions in a box of the grid.
    fn cell_of(&self, bounds: &Bounds) -> Cell<2> {
        // Growing by nothing adds the tolerance, which covers the sums that turn the box back.
        let Bounds {
            min: [u0, v0],
            max: [u1, v1],
        } = bounds.grown([0.0; 2]);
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
            .step_by(circles.len().div_ceil(SAMPLED_RADII))
            .map(|&circle| self.balls.radius(circle))
            .collect();
        sort::by(&mut radii, f64::total_cmp);
        let typical = radii[radii.len() / 4];
        let wanted = CELLS_PER_RADIUS * (square.max[0] - square.min[0]) / typical;
        let affordable = (CELLS_PER_CIRCLE * circles.len()).isqrt();
        (wanted as usize).clamp(1, affordable.min(BoxGrid::MAX_SIDE))
    }

    /// Finds those of the circles that matter in a square. `unsearched` is the top grid's bound.
    fn filter(
        &self,
        square: Bounds,
        circles: &[u32],
        best: Option<Best<2>>,
        unsearched: Option<f64>,
        depth: usize,
    ) -> Filtered {
        let input = self.search.input;
        let weighted = self.search.circles;
        let mut filtered = Filtered {
            best,
            tiles: Vec::new(),
        };
        let boxes = circles
            .iter()
            .map(|&circle| self.box_of(self.balls.center(circle), self.balls.radius(circle)));
        let weights = circles
            .iter()
            .map(|&circle| weighted.weights[circle as usize]);
        let grid = BoxGrid::new(square, self.cells_for(square, circles), boxes, weights);
        let unsearched = unsearched.unwrap_or_else(|| input.weight_at_least(grid.highest(), 0.0));
        input.control.report(None, unsearched);

        // A tile is crowded if a grid of its own would be much finer. The others are settled here.
        let mut crowded = if depth < MAX_DEPTH {
            grid.crowded_tiles(filtered.to_beat(), circles)
        } else {
            Vec::new()
        };
        crowded.retain(|tile| {
            tile.circles.len() >= MIN_TILE_CIRCLES
                && self.cells_for(tile.bounds, &tile.circles) >= MIN_REFINEMENT * grid.tile_side()
        });
        sort_by_bound(&mut crowded);
        let grid = grid.without(&crowded);
        let first_answer = |so_far: &Filtered| {
            let highest = grid.highest();
            let best = (highest as f64 * FILLED > so_far.to_beat() as f64).then(|| {
                let promising = grid.touching(
                    ((highest as f64 * PROMISING) as i128).min(highest - 1),
                    circles,
                );
                (self.solve)(
                    &promising,
                    self.cell_of(&square),
                    Outside {
                        best: Some(so_far.to_beat()),
                        unsearched,
                        roughness: ROUGHNESS,
                    },
                )
            });
            Filtered {
                best,
                tiles: Vec::new(),
            }
        };

        // Part 0 is the first answer, and the crowded tiles follow it.
        let tile = |number: usize| number.checked_sub(1).map(|at| &crowded[at]);
        self.parts(1 + crowded.len()).search(
            &mut filtered,
            |so_far, number| tile(number).is_none_or(|tile| tile.bound > so_far.to_beat()),
            |so_far, number, _| match tile(number) {
                Some(tile) => self.filter(
                    tile.bounds,
                    &tile.circles,
                    so_far.best.clone(),
                    Some(unsearched),
                    depth + 1,
                ),
                None => first_answer(so_far),
            },
            Filtered::absorb,
        );
        let to_beat = filtered.to_beat();
        filtered.tiles.extend(
            grid.live_tiles(to_beat, circles)
                .unwrap_or_else(|| vec![grid.one_tile(to_beat, circles)]),
        );
        filtered
    }
}
