//! Which part of the world each panel shows.

use std::io;

use maxrs_io::ParsedNumber;

use super::shape::DrawnShape;
use super::view::extent;
use crate::inspect::beside;
use crate::output::answer::ReportedAnswer;
use crate::output::report::Report;

const SAMPLE: usize = 20_000;

/// A new site's clients and the sites that lose them. Its own region may be a sliver.
pub(super) fn catchment_box(
    report: &Report<'_>,
    answer: &ReportedAnswer,
) -> io::Result<[[f64; 2]; 2]> {
    let mut places = vec![answer.place()];
    places.extend(answer.losses.iter().flatten().map(|loss| loss.position));
    for client in report.weighed(answer.covered()) {
        places.push(client?.0);
    }
    let near = |x: f64| {
        if report.is_on_globe() {
            beside(x, answer.center[0])
        } else {
            x
        }
    };
    Ok(extent(places.into_iter().map(|[x, y, _]| [near(x), y])))
}

/// The points without far outliers, and the answers.
pub(super) fn overview_box(
    report: &Report<'_>,
    shapes: &[DrawnShape],
) -> io::Result<[[f64; 2]; 2]> {
    let step = report.points.count / SAMPLE + 1;
    let mut sample = report
        .points
        .stream()
        .step_by(step)
        .map(|point| Ok(point?.0.map(ParsedNumber::as_f64)))
        .collect::<io::Result<Vec<_>>>()?;
    let footprints = &report.points.shapes;
    let paths = (0..footprints.count())
        .step_by(step)
        .flat_map(|shape| footprints.paths(shape));
    sample.extend(paths.flat_map(|(_, corners)| extent(corners.iter().copied())));
    let middle = shapes.first().map_or(0.0, |shape| shape.center[0]);
    let width = |around: f64| {
        let [min, max] = extent(sample.iter().map(|&[x, y]| [beside(x, around), y]));
        max[0] - min[0]
    };
    // A map of the whole world keeps its usual middle.
    let middle = report.is_on_globe().then(|| {
        if width(middle) < 0.7 * width(0.0) {
            middle
        } else {
            0.0
        }
    });
    sample
        .iter_mut()
        .for_each(|[x, _]| *x = middle.map_or(*x, |middle| beside(*x, middle)));
    let [[x0, x1], [y0, y1]] = [0, 1].map(|axis| {
        sample.sort_by(|a, b| a[axis].total_cmp(&b[axis]));
        let [low, high] =
            [sample.len() / 50, sample.len() - 1 - sample.len() / 50].map(|at| sample[at][axis]);
        [low - (high - low) / 4.0, high + (high - low) / 4.0]
    });
    let near = sample
        .iter()
        .copied()
        .filter(|[x, y]| (x0..=x1).contains(x) && (y0..=y1).contains(y));
    let outlines = shapes.iter().flat_map(|shape| {
        let center = shape.center;
        let turn = middle.map_or(0.0, |middle| beside(center[0], middle) - center[0]);
        shape.points().map(move |[x, y]| [x + turn, y])
    });
    Ok(extent(near.chain(outlines)))
}
