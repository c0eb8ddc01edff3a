//! Prints answers.

use std::io::{self, Write};

use maxrs::{Placement, Shape, Weight};
use serde_json::{Value, json};

use crate::args::Format;
use crate::input::{Number, Table};

/// A placement, without its types.
pub(crate) struct Answer {
    weight: Number,
    count: usize,
    center: Vec<f64>,
    optimal: bool,
    upper_bound: Number,
}

impl Answer {
    pub(crate) fn new<W: Weight + Into<Number>, S: Shape<Position: Into<Vec<f64>>>>(
        placement: &Placement<W, S>,
    ) -> Self {
        Self {
            weight: placement.weight().into(),
            count: placement.covered().len(),
            center: placement.center().into(),
            optimal: placement.is_optimal(),
            upper_bound: placement.upper_bound().into(),
        }
    }

    fn json(&self) -> Value {
        let number = |number| match number {
            Number::Integer(value) => json!(value),
            Number::Float(value) => json!(value),
        };
        json!({
            "weight": number(self.weight),
            "count": self.count,
            "center": self.center,
            "optimal": self.optimal,
            "upper_bound": number(self.upper_bound),
        })
    }
}

pub(crate) fn write(
    out: &mut impl Write,
    format: Format,
    table: &Table,
    answers: &[Answer],
) -> io::Result<()> {
    match format {
        Format::Json => writeln!(
            out,
            "{}",
            json!({ "results": answers.iter().map(Answer::json).collect::<Vec<_>>() })
        ),
        Format::Text => write_text(out, table, answers),
    }
}

fn write_text(
    out: &mut impl Write,
    Table { columns, points }: &Table,
    answers: &[Answer],
) -> io::Result<()> {
    let weight = columns
        .weight
        .as_ref()
        .map_or("every point counts 1".into(), |column| format!("weight = {:?}", column.name));
    writeln!(out, "columns  x = {:?}, y = {:?}, {weight}", columns.x.name, columns.y.name)?;
    for answer in answers {
        let center: Vec<_> = answer.center.iter().map(f64::to_string).collect();
        writeln!(out, "weight   {} (optimal)", answer.weight)?;
        writeln!(out, "covers   {} of {} points", answer.count, points.count())?;
        writeln!(out, "centre   {}", center.join(", "))?;
    }
    Ok(())
}
