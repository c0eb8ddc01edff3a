//! A result as polygons. On the globe they are plain polygons in longitude and latitude.

use std::f64::consts::PI;
use std::io;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::overlay::{FloatOverlay, OverlayOptions};

use super::answer::ReportedAnswer;
use super::report::Report;
use crate::inspect::{DEGREE, Figure, Ruler};

/// Corners without the first repeated.
pub(super) type Ring = Vec<[f64; 2]>;
/// Each has an anticlockwise ring, and then clockwise ones around its holes.
pub(super) type Polygons = Vec<Vec<Ring>>;

/// A chord strays from its curve by at most this share of the radius.
const MAX_ERROR: f64 = 1e-4;
/// By less if that keeps a covered point inside, but no less than this, which takes 2,200 corners.
const MIN_ERROR: f64 = 1e-6;
/// Half a circle on the globe starts with so many chords, and each may be halved so often.
const FIRST_CHORDS: usize = 32;
const MAX_HALVINGS: u32 = 24;
/// A turn of the globe, less 0.1 mm. Copies of a ring that goes all the way round then overlap, and
/// merge into one.
const TURN: f64 = 360.0 - 1e-9;

/// None if the result has no area. On the globe the map has the longitude `middle` in its middle.
pub(super) fn outline(
    report: &Report<'_>,
    answer: &ReportedAnswer,
    middle: f64,
) -> io::Result<Polygons> {
    let center = [answer.center[0], answer.center[1]];
    let margin = answer.margin.unwrap_or(f64::MAX);
    let share = |radius: f64| (margin / radius / 2.0).clamp(MIN_ERROR, MAX_ERROR);
    if !report.is_on_globe() {
        let error = if let Figure::Ball(radius) = report.figure {
            share(radius)
        } else {
            MAX_ERROR
        };
        // A chord over the angle `a` strays by `a² / 8`.
        let ring = answer
            .shape
            .ring((PI / (2.0 * error).sqrt()).ceil() as usize);
        let ring: Ring = ring
            .iter()
            .map(|corner| corner.map(|at| report.scale.undo(at)))
            .collect();
        return Ok(Vec::from_iter(has_area(&ring).then(|| vec![ring])));
    }
    let rings = match &report.figure {
        Figure::Rectangle(_) => vec![answer.shape.ring(0)],
        &Figure::Ball(radius) => {
            let error = share(radius) * radius.min((180.0 * DEGREE - radius).abs());
            vec![cap(center, radius, &|_, _| error)]
        }
        Figure::Site(rivalry) => {
            let ranks = rivalry.seen_from(Ruler::Globe, answer.place());
            let mut rings = Vec::new();
            for client in report.weighed(Box::new(answer.bounding_clients().into_iter().map(Ok))) {
                let (client, _) = client?;
                let radius = ranks.reach(client);
                // A region may be far smaller than its circles, so they get finer towards it.
                let error = |at: [f64; 2], chord: f64| {
                    (distance(at, center) - chord).max(margin).min(radius) * MAX_ERROR
                };
                rings.push(cap([client[0], client[1]], radius, &error));
            }
            let within = report
                .within
                .map(|within| [0, 1, 2, 3].map(|end| within.0[end].as_f64()));
            rings.extend(within.map(rectangle).filter(|_| !rings.is_empty()));
            rings
        }
    };
    Ok(common_part(&rings, middle))
}

fn rectangle([west, south, east, north]: [f64; 4]) -> Ring {
    vec![[west, south], [east, south], [east, north], [west, north]]
}

fn distance(from: [f64; 2], to: [f64; 2]) -> f64 {
    Ruler::Globe.distance([from[0], from[1], 0.0], [to[0], to[1], 0.0])
}

/// The part of the map that is in all the rings, each of which stands for itself in every turn.
fn common_part(rings: &[Ring], middle: f64) -> Polygons {
    let [west, east] = [middle - 180.0, middle + 180.0];
    match rings {
        [] => return Vec::new(),
        [ring]
            if ring
                .iter()
                .all(|[x, y]| west < *x && *x < east && y.abs() < 90.0) =>
        {
            return Vec::from_iter(has_area(ring).then(|| vec![ring.clone()]));
        }
        _ => {}
    }
    let mut options = OverlayOptions::default();
    options.ogc = true;
    let mut polygons = vec![vec![rectangle([west, -90.0, east, 90.0])]];
    for ring in rings {
        let moved = |turns: i32| {
            Vec::from_iter(ring.iter().map(|&[x, y]| [x + TURN * f64::from(turns), y]))
        };
        let is_near =
            |copy: &Ring| copy.iter().any(|at| at[0] > west) && copy.iter().any(|at| at[0] < east);
        let copies: Vec<_> = (-3..=3).map(moved).filter(is_near).collect();
        let mut overlay = FloatOverlay::<_, i64>::from_subj_and_clip_custom(
            &polygons,
            &copies,
            options,
            Default::default(),
        );
        polygons = overlay.overlay(OverlayRule::Intersect, FillRule::NonZero);
    }
    polygons
        .iter_mut()
        .flatten()
        .flatten()
        .for_each(|[x, y]| (*x, *y) = (x.clamp(west, east), y.clamp(-90.0, 90.0)));
    polygons
}

/// A circle with a radius in metres, within half a turn of its centre. It runs along the edge of
/// the map where it holds a pole. `error` says how far a chord with this middle and length may
/// stray.
fn cap(center: [f64; 2], radius: f64, error: &dyn Fn([f64; 2], f64) -> f64) -> Ring {
    if radius >= 180.0 * DEGREE {
        return rectangle([center[0] - 180.0, -90.0, center[0] + 180.0, 90.0]);
    }
    let (away, along) = (radius / DEGREE).to_radians().sin_cos();
    let (up, out) = center[1].to_radians().sin_cos();
    let mut ring = Vec::new();
    // The eastern half from south to north, and the western one back.
    for side in [1.0, -1.0] {
        let at = |share: f64| {
            let (east, south) = (share * PI).sin_cos();
            let east = if share == 1.0 { 0.0 } else { east * away };
            let forward = along * out + side * away * south * up;
            let height = along * up - side * away * south * out;
            [
                center[0] + side * east.atan2(forward).to_degrees(),
                height.atan2(forward.hypot(east)).to_degrees(),
            ]
        };
        let over_pole = |end: [f64; 2], pole: f64| {
            ((end[0] - center[0]).abs() > 90.0).then_some([end[0], pole])
        };
        ring.extend(over_pole(at(0.0), -90.0 * side));
        ring.push(at(0.0));
        let chord = |step: usize| {
            (
                [step, step + 1].map(|end| end as f64 / FIRST_CHORDS as f64),
                0,
            )
        };
        let mut chords: Vec<_> = (0..FIRST_CHORDS).rev().map(chord).collect();
        while let Some(([first, last], halvings)) = chords.pop() {
            let [from, to] = [first, last].map(at);
            let middle = [0, 1].map(|axis| from[axis].midpoint(to[axis]));
            let strays = (distance(center, middle) - radius).abs();
            let allowed = error(middle, distance(from, to)).max(Ruler::Globe.noise([0.0; 3], 0.0));
            if halvings < MAX_HALVINGS && strays > allowed {
                let half = first.midpoint(last);
                chords.extend([([half, last], halvings + 1), ([first, half], halvings + 1)]);
            } else {
                ring.push(to);
            }
        }
        ring.extend(over_pole(at(1.0), 90.0 * side));
    }
    ring.dedup();
    ring.truncate(ring.len() - usize::from(ring.first() == ring.last()));
    ring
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
