//! Answers as JSON and as GeoJSON.

use std::io::{self, Write};

use clap::ValueEnum;
use serde_json::{Value, json};

use super::answer::{JointSummary, ReportedAnswer};
use super::outline::outline;
use super::polygons::Ring;
use super::report::Report;
use crate::inspect::{Figure, Loss, beside};

pub(crate) fn write_json(out: &mut dyn Write, report: &Report<'_>) -> io::Result<()> {
    let results: Vec<_> = report.answers.iter().map(result).collect();
    writeln!(
        out,
        "{}",
        with_summary(json!({ "results": results }), report)
    )
}

pub(crate) fn write_geojson(out: &mut dyn Write, report: &Report<'_>) -> io::Result<()> {
    let features = report.answers.iter().map(|answer| feature(report, answer));
    let features = features.collect::<io::Result<Vec<_>>>()?;
    writeln!(
        out,
        "{}",
        with_summary(
            json!({ "type": "FeatureCollection", "features": features }),
            report
        )
    )
}

fn summary(joint: JointSummary) -> Value {
    let mut summary = json!({
        "total": Value::from(joint.total),
        "upper_bound": Value::from(joint.upper_bound),
        "optimal": joint.optimal,
    });
    if let Some(least) = joint.lower_bound {
        summary["lower_bound"] = least.into();
    }
    summary
}

/// Adds the keys that are about all the results.
fn with_summary(mut whole: Value, report: &Report<'_>) -> Value {
    let sum = report
        .joint()
        .map(|(joint, _)| joint)
        .reduce(|a, b| JointSummary {
            total: a.total.plus(b.total),
            upper_bound: a.upper_bound.plus(b.upper_bound),
            lower_bound: a.lower_bound.zip(b.lower_bound).map(|(a, b)| a + b),
            optimal: a.optimal && b.optimal,
            places: a.places + b.places,
        });
    if let Some(Value::Object(keys)) = sum.map(summary) {
        keys.into_iter().for_each(|(key, value)| whole[key] = value);
    }
    let of_groups = report
        .joint()
        .filter_map(|(joint, first)| Some((first.group.clone()?, summary(joint))));
    if let Some(groups) = Some(serde_json::Map::from_iter(of_groups)).filter(|it| !it.is_empty()) {
        whole["groups"] = groups.into();
    }
    if let Some(rule) = report.footprints.and_then(|rule| rule.to_possible_value()) {
        whole["footprints"] = rule.get_name().into();
    }
    whole
}

fn feature(report: &Report<'_>, answer: &ReportedAnswer) -> io::Result<Value> {
    let mut properties = result(answer);
    properties["rank"] = answer.rank.into();
    let mut polygons = outline(report, answer, 0.0)?;
    polygons
        .iter_mut()
        .flatten()
        .for_each(|ring: &mut Ring| ring.extend_from_within(..1));
    let mut center = answer.center.clone();
    if report.is_on_globe() && center[0].abs() > 180.0 {
        center[0] = beside(center[0], 0.0);
    }
    let geometry = match &polygons[..] {
        [] => json!({ "type": "Point", "coordinates": center }),
        [polygon] => json!({ "type": "Polygon", "coordinates": polygon }),
        _ => json!({ "type": "MultiPolygon", "coordinates": polygons }),
    };
    Ok(json!({ "type": "Feature", "geometry": geometry, "properties": properties }))
}

fn result(answer: &ReportedAnswer) -> Value {
    let mut result = json!({
        "weight": Value::from(answer.weight),
        "count": answer.count,
        "center": answer.center,
        "optimal": answer.optimal,
        "upper_bound": Value::from(answer.upper_bound),
    });
    let loss = |loss: &Loss| {
        let position = &loss.position[..answer.center.len()];
        json!({ "site": loss.site + 1, "position": position, "weight": loss.weight })
    };
    match &answer.figure {
        Some(Figure::Ball(radii)) => result["radius"] = radii[0].into(),
        Some(Figure::Rectangle(half)) => {
            (result["width"], result["height"]) = ((2.0 * half[0]).into(), (2.0 * half[1]).into())
        }
        Some(Figure::Site(_) | Figure::Convex) | None => {}
    }
    let optional = [
        ("lower_bound", answer.lower_bound.map(Value::from)),
        ("angle", answer.angle.map(Value::from)),
        ("margin", answer.margin.map(Value::from)),
        ("row", answer.row.map(|row| Value::from(row + 1))),
        (
            "cells",
            answer.row.map(|_| answer.cells.iter().cloned().collect()),
        ),
        ("group", answer.group.clone().map(Value::from)),
        (
            "losses",
            answer
                .losses
                .as_ref()
                .map(|losses| losses.iter().map(loss).collect()),
        ),
    ];
    for (key, value) in optional {
        if let Some(value) = value {
            result[key] = value;
        }
    }
    result
}
