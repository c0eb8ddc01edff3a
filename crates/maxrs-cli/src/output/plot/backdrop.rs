//! What lies under the results: the allowed area and the footprints.

use std::io;

use maxrs_io::{ParsedNumber, PathKind, Shapes};

use super::shape::{ACCENT, path_of, polygons_path};
use super::view::{PanelView, extent};
use crate::inspect::Ruler;
use crate::output::outline::{disc, standing};
use crate::output::report::Report;

const ALLOWED: &str = "#2f9e44";
const FORBIDDEN: &str = "#868e96";
const FOOTPRINT: &str = "#2d5a8c";

/// The areas and the discs.
pub(super) fn areas(report: &Report<'_>, view: &PanelView) -> String {
    let allowed = report.allowed;
    let zones = allowed
        .inside
        .iter()
        .map(|zone| (zone, ALLOWED))
        .chain(allowed.outside.iter().map(|zone| (zone, FORBIDDEN)));
    let zones = zones.map(|(zone, colour)| {
        drawn(
            view,
            &zone.rows.shapes,
            0..zone.rows.shapes.count(),
            (colour, 0.14),
        )
    });
    let ruler = Ruler::straight(report.ruler.globe());
    let discs = allowed.near.iter().map(|&(center, radius)| {
        let path = polygons_path(view, center, &disc(ruler, center, radius));
        format!(
            "<path d=\"{path}\" fill=\"{ALLOWED}\" fill-opacity=\".08\" \
             stroke=\"{ALLOWED}\" stroke-dasharray=\"6 4\"/>"
        )
    });
    let existing = allowed
        .existing
        .iter()
        .flat_map(|points| points.collect(|at, _| at.map(ParsedNumber::as_f64)));
    let existing = existing.map(|center: [f64; 2]| {
        let path = polygons_path(view, center, &standing(report, center));
        format!("<path d=\"{path}\"/>")
    });
    zones
        .chain(discs)
        .chain([group(existing.collect(), (FORBIDDEN, 0.3))])
        .collect()
}

/// The lines and polygons among the objects. Those of the first result stand out.
pub(super) fn footprints(report: &Report<'_>, view: &PanelView) -> io::Result<String> {
    let shapes = &report.points.shapes;
    let first = report.answers.iter().take(usize::from(shapes.count() > 0));
    let covered = first
        .flat_map(|answer| answer.covered())
        .collect::<io::Result<Vec<_>>>()?;
    let covered = covered
        .into_iter()
        .filter_map(|point| shapes.of_point(point));
    Ok(drawn(view, shapes, 0..shapes.count(), (FOOTPRINT, 0.3))
        + &drawn(view, shapes, covered, (ACCENT, 0.5)))
}

/// The discs of the points that have a reach, as far as they are larger than their dots.
pub(super) fn reaches(report: &Report<'_>, view: &PanelView) -> io::Result<String> {
    let count = report
        .columns
        .reach
        .as_ref()
        .map_or(0, |_| report.points.count);
    let mut circles = String::new();
    for disc in report.points.select_discs((0..count).map(Ok)) {
        let ([x, y, _], [_, reach]) = disc?;
        let radius = reach.as_f64() / report.ruler.unit() / view.height() * view.size[1];
        if let Some([x, y]) = view
            .place([x.as_f64(), y.as_f64()])
            .filter(|_| radius > 2.0)
        {
            circles += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\"/>");
        }
    }
    Ok(group(circles, (FOOTPRINT, 0.15)))
}

/// A sentence for the key about each kind of limit.
pub(super) fn key(report: &Report<'_>) -> impl Iterator<Item = String> {
    let allowed = report.allowed;
    let sentences = [
        (
            !allowed.inside.is_empty() || !allowed.near.is_empty(),
            "The centre lies in the green area.",
        ),
        (
            !allowed.outside.is_empty(),
            "It stays out of the grey area.",
        ),
        (allowed.existing.is_some(), "Grey windows already stand."),
        (
            allowed.places.is_some(),
            "Purple dots are the given places.",
        ),
    ];
    sentences
        .into_iter()
        .filter(|&(applies, _)| applies)
        .map(|(_, sentence)| sentence.into())
}

/// Those of some shapes that the panel shows, in a colour with some opacity.
fn drawn(
    view: &PanelView,
    shapes: &Shapes,
    which: impl Iterator<Item = usize>,
    style: (&str, f64),
) -> String {
    let mut elements = String::new();
    for shape in which {
        let [mut rings, mut lines] = [String::new(), String::new()];
        for (kind, corners) in shapes.paths(shape) {
            let [min, max] = extent(corners.iter().copied());
            let turn = view.turn(min[0].midpoint(max[0]));
            let [low, high] =
                [[min[0], max[1]], [max[0], min[1]]].map(|corner| view.pixel(corner, turn));
            if (0..2).all(|axis| high[axis] >= 0.0 && low[axis] <= view.size[axis]) {
                match kind {
                    PathKind::Exterior | PathKind::Hole => {
                        rings += &(path_of(view, turn, corners) + "z")
                    }
                    PathKind::Point | PathKind::Line => {
                        lines += &(path_of(view, turn, corners) + "h0")
                    }
                }
            }
        }
        for (path, own) in [(rings, ""), (lines, " fill=\"none\" stroke-width=\"1.5\"")] {
            elements.extend((!path.is_empty()).then(|| format!("<path d=\"{path}\"{own}/>")));
        }
    }
    group(elements, style)
}

fn group(elements: String, (colour, opacity): (&str, f64)) -> String {
    if elements.is_empty() {
        return elements;
    }
    format!(
        "<g fill=\"{colour}\" fill-opacity=\"{opacity}\" fill-rule=\"evenodd\" \
         stroke=\"{colour}\" stroke-width=\".6\" stroke-linecap=\"round\">{elements}</g>"
    )
}
