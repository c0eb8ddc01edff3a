//! Shapes on a sphere. Positions are longitude and latitude in degrees, and so are cells.
//!
//! Everything is computed from differences of coordinates, which keeps a shape of one metre as
//! accurate as one of a thousand kilometres. The grid sees the sphere as a flat map, so it gets the
//! centres whose shapes stay clear of the map's seam and the poles; the search alone takes the rest.

mod cap;
mod rectangle;

use maxrs_core::expansion::two_sum;
use maxrs_core::{Bounds, DoubleDouble};

pub use cap::{Cap, Caps};
pub use rectangle::GlobeRectangle;

use crate::place::Zone;
use crate::{Cell, View};

/// The offset of a point from a cell's middle, the short way round.
#[inline(always)]
fn offset(view: &View<2>, point: &[f64; 2]) -> [f64; 2] {
    let [east, north] = view.offset(point);
    if east.abs() <= 180.0 {
        return [east, north];
    }
    let (apart, error) = two_sum(point[0], -view.middle[0].rounded);
    [(apart - 360.0 * (apart / 360.0).round()) + (error - view.middle[0].residual), north]
}

/// How far a latitude is from the nearer pole.
fn to_pole(latitude: DoubleDouble) -> f64 {
    (90.0 - latitude.rounded.abs()) - latitude.residual * latitude.rounded.signum()
}

/// The length of a parallel beside the equator's, from its distance to the pole.
fn parallel_length(to_pole: f64) -> f64 {
    to_pole.clamp(0.0, 90.0).to_radians().sin()
}

/// The lengths of a cell's shortest, middle and longest parallel.
fn parallels(view: &View<2>) -> [f64; 3] {
    let to_pole = to_pole(view.middle[1]);
    [to_pole - view.half[1], to_pole, to_pole + view.half[1]].map(parallel_length)
}

/// The length of the shortest parallel in a region, rounded down.
fn shortest_parallel(region: &Bounds, margin: f64) -> f64 {
    parallel_length(90.0 - region.min[1].abs().max(region.max[1].abs()) - margin - 1e-13)
}

/// The region grown by `reach`, in each turn of the globe in which it meets the points' extent.
pub(crate) fn surroundings(region: &Bounds, reach: [f64; 2], extent: &Bounds) -> Vec<Bounds> {
    let near = region.grown(reach);
    let between = |west: f64, east: f64| Bounds { min: [west, near.min[1]], max: [east, near.max[1]] };
    if near.max[0] - near.min[0] >= 359.0 {
        return vec![between(-720.0, 720.0)];
    }
    let turns = (-3..=3)
        .map(|turns| 360.0 * f64::from(turns))
        .map(|shift| between(near.min[0] + shift - 1e-12, near.max[0] + shift + 1e-12));
    turns.filter(|near| near.min[0] <= extent.max[0] && extent.min[0] <= near.max[0]).collect()
}

/// `within`, moved by whole turns to around a position.
pub fn allowed_near(within: &Cell<2>, position: [DoubleDouble; 2]) -> Cell<2> {
    let View { middle, half } = within.view();
    let (shift, margin) =
        (360.0 * (position[0].minus(middle[0]) / 360.0).round(), if half[0] >= 180.0 { 180.0 } else { 0.0 });
    Cell {
        min: [within.min[0].plus(shift - margin), within.min[1]],
        max: [within.max[0].plus(shift + margin), within.max[1]],
    }
}

/// Cuts `within` into the centres from which no point is reached across a seam or a pole, and the
/// rest. `reach` gives the shape's reach for a region.
pub(crate) fn zones(within: &Cell<2>, extent: &Bounds, reach: impl Fn(&Bounds) -> [f64; 2]) -> Vec<Zone<2>> {
    let mut useful = *extent;
    let north = reach(extent)[1] * 1.01;
    (useful.min[1], useful.max[1]) = ((useful.min[1] - north).max(-90.0), (useful.max[1] + north).min(90.0));
    // Nearer to a pole, a shape spans too many longitudes for a grid to tell much.
    let limit = 90.0 - (3.0 * north).max(1.0);
    let mut flat = Bounds { min: [0.0, useful.min[1].max(-limit)], max: [0.0, useful.max[1].min(limit)] };
    let east = reach(&flat)[0] * 1.01 + 1e-9;
    (flat.min[0], flat.max[0]) = (extent.max[0] - 360.0 + east, extent.min[0] + 360.0 - east);

    let middle = extent.min[0].midpoint(extent.max[0]);
    let map = Cell::from(Bounds { min: [middle - 180.0 - 1e-9, -90.0], max: [middle + 180.0 + 1e-9, 90.0] });
    let mut zones = Vec::new();
    for turns in -2..=2 {
        let shift = |corner: [DoubleDouble; 2]| [corner[0].plus(360.0 * f64::from(turns)), corner[1]];
        let allowed = if within.max[0].minus(within.min[0]) >= 360.0 && turns == 0 {
            Cell { min: [map.min[0], within.min[1]], max: [map.max[0], within.max[1]] }
        } else if within.max[0].minus(within.min[0]) < 360.0
            && shift(within.min)[0] <= map.max[0]
            && map.min[0] <= shift(within.max)[0]
        {
            Cell { min: shift(within.min), max: shift(within.max) }.clamped(&map)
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
            let (mut below, mut above) = (allowed, allowed);
            (below.max[axis], above.min[axis]) = (inner.min[axis], inner.max[axis]);
            if axis == 0 {
                (below.min[1], below.max[1], above.min[1], above.max[1]) =
                    (inner.min[1], inner.max[1], inner.min[1], inner.max[1]);
            }
            let may_cover = |cell: &Cell<2>| cell.min[1].rounded < useful.max[1] && cell.max[1].rounded > useful.min[1];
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
