//! Prints answers.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{ReportedAnswer, antimeridian};
use crate::args::Format;
use crate::input::{Cloud, Columns};

/// What a run has found.
pub(crate) struct Report {
    /// The input's name, and the question in a few words.
    pub(crate) file: String,
    pub(crate) question: String,
    pub(crate) columns: Columns,
    pub(crate) is_on_globe: bool,
    pub(crate) points: Cloud,
    pub(crate) sites: Option<Cloud>,
    pub(crate) answers: Vec<ReportedAnswer>,
}

impl Report {
    pub(crate) fn write(&self, out: &mut impl Write, format: Format) -> io::Result<()> {
        match format {
            Format::Json => {
                writeln!(
                    out,
                    "{}",
                    json!({ "results": self.answers.iter().map(json).collect::<Vec<_>>() })
                )
            }
            Format::Geojson => {
                let features: Vec<_> = self
                    .answers
                    .iter()
                    .zip(1..)
                    .map(|(answer, rank)| self.feature(answer, rank))
                    .collect();
                writeln!(
                    out,
                    "{}",
                    json!({ "type": "FeatureCollection", "features": features })
                )
            }
            Format::Text => self.write_text(out),
        }
    }

    fn feature(&self, answer: &ReportedAnswer, rank: usize) -> Value {
        let outline = (answer.outline)(self.is_on_globe);
        let mut properties = json(answer);
        properties["rank"] = rank.into();
        let rings = if self.is_on_globe {
            antimeridian::cut(&outline)
        } else {
            vec![outline]
        };
        let closed = |ring: Vec<[f64; 2]>| [[&ring[..], &ring[..1]].concat()];
        let polygons: Vec<_> = rings
            .into_iter()
            .filter(|ring| has_area(ring))
            .map(closed)
            .collect();
        let mut center = answer.center.clone();
        if self.is_on_globe && center[0].abs() > 180.0 {
            center[0] -= 360.0_f64.copysign(center[0]);
        }
        let geometry = match &polygons[..] {
            [] => json!({ "type": "Point", "coordinates": center }),
            [polygon] => json!({ "type": "Polygon", "coordinates": polygon }),
            _ => json!({ "type": "MultiPolygon", "coordinates": polygons }),
        };
        json!({ "type": "Feature", "geometry": geometry, "properties": properties })
    }

    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        let roles = if self.is_on_globe {
            ["longitude", "latitude", "z"]
        } else {
            ["x", "y", "z"]
        };
        let mut columns: Vec<_> = roles
            .iter()
            .zip(&self.columns.axes)
            .map(|(role, column)| format!("{role} = {:?}", column.name))
            .collect();
        columns.push(
            self.columns
                .weight
                .as_ref()
                .map_or("every point counts 1".into(), |column| {
                    format!("weight = {:?}", column.name)
                }),
        );
        writeln!(out, "columns  {}", columns.join(", "))?;
        for (rank, answer) in self.answers.iter().enumerate() {
            let center: Vec<_> = answer.center.iter().map(f64::to_string).collect();
            writeln!(
                out,
                "{}weight   {} ({})",
                if rank > 0 { "\n" } else { "" },
                answer.weight,
                proof(answer)
            )?;
            writeln!(
                out,
                "covers   {} of {} points",
                answer.count, self.points.count
            )?;
            writeln!(out, "centre   {}", center.join(", "))?;
            if let Some(angle) = answer.angle {
                writeln!(out, "angle    {angle}° anticlockwise")?;
            }
        }
        Ok(())
    }
}

pub(super) fn proof(answer: &ReportedAnswer) -> String {
    match answer.optimal {
        true => "optimal".into(),
        false if answer.upper_bound == answer.weight => "not proven optimal".into(),
        false => format!(
            "not proven optimal; no placement exceeds {}",
            answer.upper_bound
        ),
    }
}

fn json(answer: &ReportedAnswer) -> Value {
    let mut result = json!({
        "weight": Value::from(answer.weight),
        "count": answer.count,
        "center": answer.center,
        "optimal": answer.optimal,
        "upper_bound": Value::from(answer.upper_bound),
    });
    if let Some(angle) = answer.angle {
        result["angle"] = json!(angle);
    }
    result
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
