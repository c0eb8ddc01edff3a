//! The seam and the poles of the map that the grid sees.

use maxrs_core::{Bounds, DoubleDouble};
use maxrs_grid::{Extent, LATITUDE_ROUNDING, LONGITUDE_ROUNDING};
use maxrs_quadrant::{Cell, View};

/// A box this wide, in degrees, is taken to go all the way round. The copies of a narrower one are
/// disjoint, since `359 + 2 · LONGITUDE_ROUNDING < 360`.
const NEARLY_A_TURN: f64 = 359.0;

/// Enlarges a window's reach, so that a centre on the border of a zone is clearly out of reach of
/// what lies beyond. Any factor above 1 is sound; a larger one gives the grid fewer centres.
const REACH_SIZE: f64 = 1.01;

/// How far the map overlaps itself, and how far the grid keeps from the seam, in degrees.
///
/// It must exceed the rounding of the few sums that place them, which [`LONGITUDE_ROUNDING`]
/// covers. Centres in the overlap are searched twice.
const SEAM_MARGIN: f64 = 1e-9;
const _: () = assert!(SEAM_MARGIN > LONGITUDE_ROUNDING);

/// The grid keeps this many of the window's reaches from a pole. Nearer to it, a window spans too
/// many longitudes for a grid to tell much. It also keeps windows of 30° or more from the grid,
/// which the profile of a cap relies on.
const POLAR_REACHES: f64 = 3.0;

/// It also keeps this many degrees from a pole. The grid takes the window's width from its shortest
/// parallel, so less would loosen the bounds at all other latitudes.
const POLAR_DEGREES: f64 = 8.0;

/// Some of the allowed centres.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Zone<const D: usize> {
    /// From these, no point is reached across the seam or a pole, so the grid can take them.
    Gridded(Cell<D>),
    /// These are searched among the points in their [`surroundings`], or from above a pole.
    Plain(Cell<D>),
}

/// A box of centres grown by `reach`, in each turn of the globe in which it meets the points'
/// extent. The copies are disjoint.
pub(crate) fn surroundings(centers: &Bounds, reach: [f64; 2], extent: &Bounds) -> Vec<Bounds> {
    let near = centers.grown(reach);
    let between = |west: f64, east: f64| Bounds {
        min: [west, near.min[1]],
        max: [east, near.max[1]],
    };
    if near.max[0] - near.min[0] >= NEARLY_A_TURN {
        return vec![between(-720.0, 720.0)];
    }
    // The box lies within ±720° and the points within ±360°, at most three turns apart.
    let turns = (-3..=3).map(|turns| {
        let shift = 360.0 * f64::from(turns);
        between(
            near.min[0] + shift - LONGITUDE_ROUNDING,
            near.max[0] + shift + LONGITUDE_ROUNDING,
        )
    });
    turns
        .filter(|near| near.min[0] <= extent.max[0] && extent.min[0] <= near.max[0])
        .collect()
}

/// `within`, moved by whole turns to around a position.
pub fn allowed_near<const D: usize>(within: &Cell<D>, position: [DoubleDouble; D]) -> Cell<D> {
    let View { middle, half } = within.view();
    let shift = 360.0 * (position[0].minus(middle[0]) / 360.0).round();
    // A box that goes all the way round has no sides for the position to be near.
    let margin = if half[0] >= 180.0 { 180.0 } else { 0.0 };
    let mut moved = *within;
    moved.min[0] = within.min[0].plus(shift - margin);
    moved.max[0] = within.max[0].plus(shift + margin);
    moved
}

/// Cuts `within` into the centres that reach no point across a seam or a pole, and the rest.
///
/// Latitudes that capture nothing are left out, as the edge of another zone does no worse. That
/// edge may not be allowed if the centres are `confined` to an area.
pub(crate) fn map_zones(
    within: &Cell<2>,
    extent: &Bounds,
    window: &dyn Extent,
    confined: bool,
) -> Vec<Zone<2>> {
    let [south, north] = reached_latitudes(extent, window);
    let flat = flat_centers(extent, window, [south, north]);
    let middle = extent.min[0].midpoint(extent.max[0]);
    let map = Cell::from(Bounds {
        min: [middle - 180.0 - SEAM_MARGIN, -90.0],
        max: [middle + 180.0 + SEAM_MARGIN, 90.0],
    });
    let may_capture = |cell: &Cell<2>| cell.min[1].rounded < north && cell.max[1].rounded > south;
    let mut zones = Vec::new();
    // The map lies within about ±540° and the allowed box within ±360°: two turns apart at most.
    for allowed in (-2..=2).filter_map(|turns| on_map(within, turns, &map)) {
        let inner = Cell::from(flat).clamped(&allowed);
        if !flat.contains(flat.min) || inner.clamped(&flat.into()) != inner {
            // None of these centres suits the grid.
            zones.push(Zone::Plain(allowed));
            continue;
        }
        zones.insert(0, Zone::Gridded(inner));
        // The west and east strips are as high as `inner`, and the others as wide as `allowed`.
        let band = Cell {
            min: [allowed.min[0], inner.min[1]],
            max: [allowed.max[0], inner.max[1]],
        };
        for (axis, whole) in [(0, band), (1, allowed)] {
            let mut below = whole;
            let mut above = whole;
            below.max[axis] = inner.min[axis];
            above.min[axis] = inner.max[axis];
            for strip in [below, above] {
                if strip.min[axis] < strip.max[axis] && (confined || may_capture(&strip)) {
                    zones.push(Zone::Plain(strip));
                }
            }
        }
    }
    zones
}

/// More than the window reaches north or south, even after it is added to a latitude.
fn north_reach(extent: &Bounds, window: &dyn Extent) -> f64 {
    let reach = window.reach(extent)[1];
    (reach * REACH_SIZE).max(reach + LATITUDE_ROUNDING)
}

/// Two latitudes. A centre that captures a point in `extent` lies strictly between, or at a pole.
fn reached_latitudes(extent: &Bounds, window: &dyn Extent) -> [f64; 2] {
    let reach = north_reach(extent, window);
    [
        (extent.min[1] - reach).max(-90.0),
        (extent.max[1] + reach).min(90.0),
    ]
}

/// The centres between two latitudes that suit the grid. The box is inverted if there are none.
fn flat_centers(extent: &Bounds, window: &dyn Extent, [south, north]: [f64; 2]) -> Bounds {
    let limit = 90.0 - (POLAR_REACHES * north_reach(extent, window)).max(POLAR_DEGREES);
    let mut flat = Bounds {
        min: [0.0, south.max(-limit)],
        max: [0.0, north.min(limit)],
    };
    // Keep out of reach of the points' copies, one turn to the west and one to the east.
    let east = window.reach(&flat)[0] * REACH_SIZE + SEAM_MARGIN;
    flat.min[0] = extent.max[0] - 360.0 + east;
    flat.max[0] = extent.min[0] + 360.0 - east;
    flat
}

/// The part of the map that `within` covers when it is moved by whole turns. A box that goes all
/// the way round covers the map once.
fn on_map(within: &Cell<2>, turns: i32, map: &Cell<2>) -> Option<Cell<2>> {
    if within.max[0].minus(within.min[0]) >= 360.0 {
        return (turns == 0).then_some(Cell {
            min: [map.min[0], within.min[1]],
            max: [map.max[0], within.max[1]],
        });
    }
    let shift = |[x, y]: [DoubleDouble; 2]| [x.plus(360.0 * f64::from(turns)), y];
    let moved = Cell {
        min: shift(within.min),
        max: shift(within.max),
    };
    (moved.min[0] <= map.max[0] && map.min[0] <= moved.max[0]).then(|| moved.clamped(map))
}
