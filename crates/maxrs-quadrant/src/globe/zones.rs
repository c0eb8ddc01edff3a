//! The seam and the poles of the map that the grid sees.

use maxrs_core::{Bounds, DoubleDouble};
use maxrs_grid::Extent;

use crate::geometry::cell::{Cell, View};

/// Some of the allowed centres.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Zone<const D: usize> {
    /// The extent is true of these.
    Gridded(Cell<D>),
    /// Only the surroundings are.
    Plain(Cell<D>),
}

/// The region grown by `reach`, in each turn of the globe in which it meets the points' extent.
pub(crate) fn surroundings(region: &Bounds, reach: [f64; 2], extent: &Bounds) -> Vec<Bounds> {
    let near = region.grown(reach);
    let between = |west: f64, east: f64| Bounds {
        min: [west, near.min[1]],
        max: [east, near.max[1]],
    };
    if near.max[0] - near.min[0] >= 359.0 {
        return vec![between(-720.0, 720.0)];
    }
    let turns = (-3..=3)
        .map(|turns| 360.0 * f64::from(turns))
        .map(|shift| between(near.min[0] + shift - 1e-12, near.max[0] + shift + 1e-12));
    turns
        .filter(|near| near.min[0] <= extent.max[0] && extent.min[0] <= near.max[0])
        .collect()
}

/// `within`, moved by whole turns to around a position.
pub fn allowed_near<const D: usize>(within: &Cell<D>, position: [DoubleDouble; D]) -> Cell<D> {
    let View { middle, half } = within.view();
    let shift = 360.0 * (position[0].minus(middle[0]) / 360.0).round();
    let margin = if half[0] >= 180.0 { 180.0 } else { 0.0 };
    let mut moved = *within;
    moved.min[0] = within.min[0].plus(shift - margin);
    moved.max[0] = within.max[0].plus(shift + margin);
    moved
}

/// Cuts `within` into the centres from which no point is reached across a seam or a pole, and the
/// rest.
pub(crate) fn map_zones(within: &Cell<2>, extent: &Bounds, window: &dyn Extent) -> Vec<Zone<2>> {
    let mut useful = *extent;
    let north = window.reach(extent)[1] * 1.01;
    (useful.min[1], useful.max[1]) = (
        (useful.min[1] - north).max(-90.0),
        (useful.max[1] + north).min(90.0),
    );
    // Nearer to a pole, a shape spans too many longitudes for a grid to tell much.
    let limit = 90.0 - (3.0 * north).max(1.0);
    let mut flat = Bounds {
        min: [0.0, useful.min[1].max(-limit)],
        max: [0.0, useful.max[1].min(limit)],
    };
    let east = window.reach(&flat)[0] * 1.01 + 1e-9;
    (flat.min[0], flat.max[0]) = (extent.max[0] - 360.0 + east, extent.min[0] + 360.0 - east);

    let middle = extent.min[0].midpoint(extent.max[0]);
    let map = Cell::from(Bounds {
        min: [middle - 180.0 - 1e-9, -90.0],
        max: [middle + 180.0 + 1e-9, 90.0],
    });
    let mut zones = Vec::new();
    for turns in -2..=2 {
        let shift =
            |corner: [DoubleDouble; 2]| [corner[0].plus(360.0 * f64::from(turns)), corner[1]];
        let allowed = if within.max[0].minus(within.min[0]) >= 360.0 && turns == 0 {
            Cell {
                min: [map.min[0], within.min[1]],
                max: [map.max[0], within.max[1]],
            }
        } else if within.max[0].minus(within.min[0]) < 360.0
            && shift(within.min)[0] <= map.max[0]
            && map.min[0] <= shift(within.max)[0]
        {
            Cell {
                min: shift(within.min),
                max: shift(within.max),
            }
            .clamped(&map)
        } else {
            continue;
        };
        let inner = Cell::from(flat).clamped(&allowed);
        if !flat.contains(flat.min) || inner.clamped(&flat.into()) != inner {
            zones.push(Zone::Plain(allowed));
            continue;
        }
        zones.insert(0, Zone::Gridded(inner));
        for axis in 0..2 {
            let mut below = allowed;
            let mut above = allowed;
            (below.max[axis], above.min[axis]) = (inner.min[axis], inner.max[axis]);
            if axis == 0 {
                (below.min[1], below.max[1], above.min[1], above.max[1]) =
                    (inner.min[1], inner.max[1], inner.min[1], inner.max[1]);
            }
            let may_cover = |cell: &Cell<2>| {
                cell.min[1].rounded < useful.max[1] && cell.max[1].rounded > useful.min[1]
            };
            zones.extend(
                [below, above]
                    .into_iter()
                    .filter(|cell| cell.min[axis] < cell.max[axis] && may_cover(cell))
                    .map(Zone::Plain),
            );
        }
    }
    zones
}
