//! Groups the cells that may still win into boxes that are cheap to search.
//!
//! A box costs as much as the area from which points can reach it. Halving the grid down to small
//! patches, and joining two halves again wherever one box is cheaper than theirs, separates distant
//! peaks and keeps neighbours together.

use maxrs_core::sort;

use crate::cell_bounds::{CellBounds, Cluster};
use crate::histogram::index::PointIndex;
use crate::histogram::layout::Cells;

/// The side of the patches that are never split, in cells. Smaller ones would separate closer
/// peaks, and take longer to group.
const PATCH: usize = 16;

/// What starting on a box costs, in cells. A higher cost gives fewer and larger boxes.
const OVERHEAD: usize = 64;

/// A box narrower than this many windows shares too many points with its halves to be cut for size.
const NARROWEST_TILE: usize = 6;

/// A box stays small enough for a grid at least this much finer. A higher factor gives more boxes,
/// which share more points.
const MIN_ROOM: f64 = 2.0;

/// Disjoint boxes that hold every cell with a bound above `threshold`, highest bound first. They
/// leave room for grids that are `refinement` times finer, within `max_entries`.
pub(crate) fn clusters(
    bounds: &CellBounds,
    index: &PointIndex,
    threshold: i32,
    tile_points: usize,
    refinement: f64,
    max_entries: usize,
) -> Vec<Cluster> {
    let mut grouping = Grouping {
        bounds,
        index,
        threshold,
        tile_points,
        refinement,
        max_entries,
        found: Vec::new(),
    };
    grouping.group(bounds.layout.all_cells());
    sort::by(&mut grouping.found, |a, b| b.units.cmp(&a.units));
    grouping.found
}

struct Grouping<'a> {
    bounds: &'a CellBounds,
    index: &'a PointIndex,
    threshold: i32,
    tile_points: usize,
    refinement: f64,
    max_entries: usize,
    found: Vec<Cluster>,
}

impl Grouping<'_> {
    /// Adds the boxes for `cells`, and returns the box around them and their cost.
    fn group(&mut self, cells: Cells) -> Option<(Cluster, usize)> {
        if !self.bounds.rows_exceed(cells, self.threshold) {
            return None;
        }
        let axis = usize::from(cells.side(1) > cells.side(0));
        if cells.side(axis) <= PATCH {
            let cluster = self.live_in(cells)?;
            self.found.push(cluster);
            return Some((cluster, self.cost(cluster.cells)));
        }
        let mut first = cells;
        let mut second = cells;
        first.end[axis] = cells.start[axis] + (cells.side(axis) / 2).next_multiple_of(PATCH);
        second.start[axis] = first.end[axis];
        let mark = self.found.len();
        let ((first, first_cost), (second, second_cost)) =
            match (self.group(first), self.group(second)) {
                (Some(first), Some(second)) => (first, second),
                (first, second) => return first.or(second),
            };
        let joined = first.union(second);
        let cost_apart = first_cost + second_cost;
        let cost = self.cost(joined.cells);
        if cost > cost_apart || self.is_too_large(joined.cells, axis) {
            return Some((joined, cost_apart));
        }
        self.found.truncate(mark);
        self.found.push(joined);
        Some((joined, cost))
    }

    /// The box around a patch's live cells: those with a bound above the threshold.
    fn live_in(&self, patch: Cells) -> Option<Cluster> {
        let is_live = |&units: &i32| units > self.threshold;
        let live_in_row = |y: usize| {
            let row = self.bounds.row(patch, y);
            // Most rows are dead, and a test without an early exit vectorises.
            if !row.iter().fold(false, |any, units| any | is_live(units)) {
                return None;
            }
            let [first, last] = [
                row.iter().position(is_live)?,
                row.iter().rposition(is_live)?,
            ]
            .map(|at| patch.start[0] + at);
            Some(Cluster {
                cells: Cells {
                    start: [first, y],
                    end: [last + 1, y + 1],
                },
                units: *row.iter().max()?,
            })
        };
        (patch.start[1]..patch.end[1])
            .filter_map(live_in_row)
            .reduce(Cluster::union)
    }

    fn cost(&self, cells: Cells) -> usize {
        self.bounds.layout.reachable(cells).area() + OVERHEAD
    }

    fn is_too_large(&self, cells: Cells, axis: usize) -> bool {
        let span = self.bounds.layout.axes[axis].span;
        let columns = self.bounds.layout.reachable(cells);
        let points = self.index.count_around(columns);
        // A narrow box shares too much with its halves to be cut for a bold step.
        let room = if cells.side(axis) > NARROWEST_TILE * span {
            self.refinement.max(MIN_ROOM)
        } else {
            MIN_ROOM
        };
        let cannot_be_refined = cells.side(axis) > span
            && room * room * columns.area() as f64 > self.max_entries as f64;
        cannot_be_refined || cells.side(axis) > NARROWEST_TILE * span && points > self.tile_points
    }
}
