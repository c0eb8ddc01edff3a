//! Polygons, and their common parts.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::overlay::{FloatOverlay, OverlayOptions};
use maxrs_io::{PathKind, Shapes};

/// Corners without the first repeated.
pub(super) type Ring = Vec<[f64; 2]>;
/// Each has an anticlockwise ring, and then clockwise ones around its holes.
pub(super) type Polygons = Vec<Vec<Ring>>;

/// A turn of the globe, less 0.1 mm. Copies of a ring that goes all the way round then overlap, and
/// merge into one.
const TURN: f64 = 360.0 - 1e-9;

pub(super) fn rectangle([west, south, east, north]: [f64; 4]) -> Ring {
    vec![[west, south], [east, south], [east, north], [west, north]]
}

/// The polygon of a ring, if it has any area.
pub(super) fn of_ring(ring: Ring) -> Polygons {
    Vec::from_iter(has_area(&ring).then(|| vec![ring]))
}

/// The rings of some shapes, turned so that their union is where they wind around a point.
pub(super) fn rings_of(shapes: &Shapes) -> Vec<Ring> {
    let paths = (0..shapes.count()).flat_map(|shape| shapes.paths(shape));
    let turned = |(kind, corners): (PathKind, &[[f64; 2]])| {
        let mut ring = corners[1..].to_vec();
        if has_area(&ring) == (kind == PathKind::Hole) {
            ring.reverse();
        }
        ring
    };
    paths
        .filter(|(kind, _)| matches!(kind, PathKind::Exterior | PathKind::Hole))
        .map(turned)
        .collect()
}

/// The part of the map around the longitude `middle` that is in all the rings.
pub(super) fn common_part(rings: &[Ring], middle: f64) -> Polygons {
    let [west, east] = [middle - 180.0, middle + 180.0];
    let is_clear = |[x, y]: &[f64; 2]| west < *x && *x < east && y.abs() < 90.0;
    match rings {
        [] => Vec::new(),
        [ring] if ring.iter().all(is_clear) => of_ring(ring.clone()),
        _ => {
            let map = vec![vec![rectangle([west, -90.0, east, 90.0])]];
            rings.chunks(1).fold(map, |polygons, ring| {
                clipped(&polygons, ring, OverlayRule::Intersect, Some(middle))
            })
        }
    }
}

/// Some polygons cut by what some rings surround. On a map, which has a `middle`, each ring stands
/// for itself in every turn of the globe.
pub(super) fn clipped(
    polygons: &Polygons,
    rings: &[Ring],
    rule: OverlayRule,
    middle: Option<f64>,
) -> Polygons {
    let [west, east] = middle.map_or([f64::MIN, f64::MAX], |middle| {
        [middle - 180.0, middle + 180.0]
    });
    let pole = if middle.is_some() { 90.0 } else { f64::MAX };
    let turns = if middle.is_some() { -3..=3 } else { 0..=0 };
    let moved = |turns: i32| {
        rings.iter().map(move |ring| {
            Vec::from_iter(ring.iter().map(|&[x, y]| [x + TURN * f64::from(turns), y]))
        })
    };
    let is_near =
        |copy: &Ring| copy.iter().any(|at| at[0] > west) && copy.iter().any(|at| at[0] < east);
    let copies: Vec<_> = turns.flat_map(moved).filter(is_near).collect();
    let mut options = OverlayOptions::default();
    options.ogc = true;
    let mut overlay = FloatOverlay::<_, i64>::from_subj_and_clip_custom(
        polygons,
        &copies,
        options,
        Default::default(),
    );
    let mut polygons = overlay.overlay(rule, FillRule::NonZero);
    for [x, y] in polygons.iter_mut().flatten().flatten() {
        (*x, *y) = (x.clamp(west, east), y.clamp(-pole, pole));
    }
    polygons
}

/// Whether a ring runs anticlockwise around something, as RFC 7946 asks.
fn has_area(ring: &[[f64; 2]]) -> bool {
    let from_first = |point: [f64; 2]| [point[0] - ring[0][0], point[1] - ring[0][1]];
    ring.windows(2)
        .map(|pair| (from_first(pair[0]), from_first(pair[1])))
        .map(|(a, b)| a[0] * b[1] - a[1] * b[0])
        .sum::<f64>()
        > 0.0
}
