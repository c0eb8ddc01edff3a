//! A result as polygons. On the globe they are plain polygons in longitude and latitude.

use std::f64::consts::{PI, TAU};
use std::io;

use i_overlay::core::overlay_rule::OverlayRule;

use super::answer::ReportedAnswer;
use super::cap::cap;
use super::polygons::{Polygons, Ring, clipped, common_part, of_ring, rectangle, rings_of};
use super::report::Report;
use crate::inspect::{Figure, Rivalry, Ruler};

/// A chord strays from its curve by at most this share of the radius.
const MAX_ERROR: f64 = 1e-4;
/// By less if that keeps a covered point inside, but no less than this, which takes 2,200 corners.
const MIN_ERROR: f64 = 1e-6;

/// None if the result has no area. On the globe the map has the longitude `middle` in its middle.
pub(super) fn outline(
    report: &Report<'_>,
    answer: &ReportedAnswer,
    middle: f64,
) -> io::Result<Polygons> {
    let center = [answer.center[0], answer.center[1]];
    let share = |radius: f64| {
        (answer.margin.unwrap_or(f64::MAX) / radius / 2.0).clamp(MIN_ERROR, MAX_ERROR)
    };
    let flat = |error: f64| {
        let ring = answer.shape.ring(steps_for(error));
        of_ring(
            ring.iter()
                .map(|corner| corner.map(|at| report.scale.undo(at)))
                .collect(),
        )
    };
    Ok(
        match (
            answer.figure.as_ref().unwrap_or(&report.figure),
            report.is_on_globe(),
        ) {
            (Figure::Rectangle(_), false) | (Figure::Convex, _) => flat(MAX_ERROR),
            (Figure::Rectangle(_), true) => common_part(&[answer.shape.ring(0)], middle),
            (Figure::Ball(radii), false) => flat(share(radii[radii.len() - 1])),
            (Figure::Ball(radii), true) => {
                let radius = radii[radii.len() - 1];
                common_part(
                    &[circle(report.ruler, center, radius, share(radius))],
                    middle,
                )
            }
            (Figure::Site(_), false) => allowed_part(report, flat(MAX_ERROR), None),
            (Figure::Site(rivalry), true) => allowed_part(
                report,
                common_part(&site_rings(report, rivalry, answer)?, middle),
                Some(middle),
            ),
        },
    )
}

/// The query's window at a centre.
pub(super) fn standing(report: &Report<'_>, [x, y]: [f64; 2]) -> Polygons {
    match &report.figure {
        Figure::Ball(radii) => disc(report.ruler, [x, y], radii[0]),
        Figure::Rectangle(half) => {
            let parallel = if report.is_on_globe() {
                y.to_radians().cos()
            } else {
                1.0
            };
            let [east, north] =
                [half[0] / parallel, half[1]].map(|half| half / report.ruler.unit());
            of_ring(rectangle([x - east, y - north, x + east, y + north]))
        }
        Figure::Site(_) | Figure::Convex => Vec::new(),
    }
}

/// A circle in the ruler's metric, on the globe in the middle of its map.
pub(super) fn disc(ruler: Ruler, center: [f64; 2], radius: f64) -> Polygons {
    let ring = circle(ruler, center, radius, MAX_ERROR);
    if ruler.globe().is_some() {
        common_part(&[ring], center[0])
    } else {
        of_ring(ring)
    }
}

/// A chord over the angle `a` strays by `a² / 8`.
fn steps_for(error: f64) -> usize {
    (PI / (2.0 * error).sqrt()).ceil() as usize
}

fn circle(ruler: Ruler, center: [f64; 2], radius: f64, share: f64) -> Ring {
    if ruler.globe().is_some() {
        let error = share * radius.min((180.0 * ruler.unit() - radius).abs());
        return cap(ruler, center, radius, &|_, _| error);
    }
    // A multiple of eight has the corners of a square.
    let steps = steps_for(share).next_multiple_of(8);
    let corner = |step: usize| {
        let (north, east) = (TAU * step as f64 / steps as f64).sin_cos();
        let length = radius / ruler.distance([0.0; 3], [east, north, 0.0]);
        [center[0] + east * length, center[1] + north * length]
    };
    (0..steps).map(corner).collect()
}

/// On the globe, the circles and the box that bound a region.
fn site_rings(
    report: &Report<'_>,
    rivalry: &Rivalry,
    answer: &ReportedAnswer,
) -> io::Result<Vec<Ring>> {
    let ruler = report.ruler;
    let margin = answer.margin.unwrap_or(f64::MAX);
    let ranks = rivalry.seen_from(ruler, answer.place());
    let mut rings = Vec::new();
    for client in report.weighed(Box::new(answer.bounding_clients().into_iter().map(Ok))) {
        let (client, _) = client?;
        let radius = ranks.reach(client);
        // A region may be far smaller than its circles, so they get finer towards it.
        let error = |[x, y]: [f64; 2], chord: f64| {
            (ruler.distance([x, y, 0.0], answer.place()) - chord)
                .max(margin)
                .min(radius)
                * MAX_ERROR
        };
        rings.push(cap(ruler, [client[0], client[1]], radius, &error));
    }
    let within = report
        .allowed
        .within
        .as_ref()
        .map(|within| [0, 1, 2, 3].map(|end| within.0[end].as_f64()));
    rings.extend(within.map(rectangle).filter(|_| !rings.is_empty()));
    Ok(rings)
}

/// What the areas and the discs leave of a region. Among candidates, only the centre is left.
fn allowed_part(report: &Report<'_>, region: Polygons, middle: Option<f64>) -> Polygons {
    let allowed = report.allowed;
    if region.is_empty()
        || allowed
            .places
            .as_ref()
            .is_some_and(|places| !places.are_scored)
    {
        return Vec::new();
    }
    let ruler = Ruler::straight(report.ruler.globe());
    let discs = allowed.near.iter().map(|&(center, radius)| {
        (
            vec![circle(ruler, center, radius, MIN_ERROR)],
            OverlayRule::Intersect,
        )
    });
    let inside = allowed
        .inside
        .iter()
        .map(|zone| (rings_of(&zone.rows.shapes), OverlayRule::Intersect));
    let outside = allowed
        .outside
        .iter()
        .map(|zone| (rings_of(&zone.rows.shapes), OverlayRule::Difference));
    discs
        .chain(inside)
        .chain(outside)
        .fold(region, |left, (rings, rule)| {
            clipped(&left, &rings, rule, middle)
        })
}
