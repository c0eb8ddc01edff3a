//! Answers as JSON and as GeoJSON.

use std::io::{self, Write};

use clap::ValueEnum;
use serde_json::{Value, json};

use super::answer::ReportedAnswer;
use super::outline::outline;
use super::polygons::Ring;
use super::report::Report;
use crate::inspect::{Loss, beside};

pub(crate) fn write_json(out: &mut dyn Write, report: &Report<'_>) -> io::Result<()> {
    let results: Vec<_> = report.answers.iter().map(result).collect();
    writeln!(out, "{}", with_rule(json!({ "results": results }), report))
}

pub(crate) fn write_geojson(out: &mut dyn Write, report: &Report<'_>) -> io::Result<()> {
    let features = report.answers.iter().map(|answer| feature(report, answer));
    let features = features.collect::<io::Result<Vec<_>>>()?;
    writeln!(
        out,
        "{}",
        with_rule(
            json!({ "type": "FeatureCollection", "features": features }),
            report
        )
    )
}

fn with_rule(mut whole: Value, report: &Report<'_>) -> Value {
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
    let optional = [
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
