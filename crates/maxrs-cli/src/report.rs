//! Prints answers.

use std::io::{self, Write};

use maxrs::{Placement, Shape, Weight};
use serde_json::{Value, json};

use crate::args::Format;
use crate::input::{Columns, Number};

/// A placement, without its types.
pub(crate) struct Answer {
    pub(crate) weight: Number,
    pub(crate) count: usize,
    pub(crate) center: Vec<f64>,
    pub(crate) optimal: bool,
    pub(crate) upper_bound: Number,
    /// In degrees, if the shape was free to turn.
    pub(crate) angle: Option<f64>,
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
            angle: None,
        }
    }

    fn json(&self) -> Value {
        let number = |number| match number {
            Number::Integer(value) => json!(value),
            Number::Float(value) => json!(value),
        };
        let mut result = json!({
            "weight": number(self.weight),
            "count": self.count,
            "center": self.center,
            "optimal": self.optimal,
            "upper_bound": number(self.upper_bound),
        });
        if let Some(angle) = self.angle {
            result["angle"] = json!(angle);
        }
        result
    }
}

/// What a run prints.
pub(crate) struct Report<'a> {
    pub(crate) columns: &'a Columns,
    pub(crate) is_on_globe: bool,
    pub(crate) points: usize,
    pub(crate) answers: Vec<Answer>,
}

impl Report<'_> {
    pub(crate) fn write(&self, out: &mut impl Write, format: Format) -> io::Result<()> {
        match format {
            Format::Json => {
                writeln!(out, "{}", json!({ "results": self.answers.iter().map(Answer::json).collect::<Vec<_>>() }))
            }
            Format::Text => self.write_text(out),
        }
    }

    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        let roles = if self.is_on_globe { ["longitude", "latitude", "z"] } else { ["x", "y", "z"] };
        let mut columns: Vec<_> =
            roles.iter().zip(&self.columns.axes).map(|(role, column)| format!("{role} = {:?}", column.name)).collect();
        columns.push(
            self.columns
                .weight
                .as_ref()
                .map_or("every point counts 1".into(), |column| format!("weight = {:?}", column.name)),
        );
        writeln!(out, "columns  {}", columns.join(", "))?;
        for (rank, answer) in self.answers.iter().enumerate() {
            let center: Vec<_> = answer.center.iter().map(f64::to_string).collect();
            let proof = if answer.optimal {
                "optimal".into()
            } else {
                format!("not proven optimal; no placement exceeds {}", answer.upper_bound)
            };
            writeln!(out, "{}weight   {} ({proof})", if rank > 0 { "\n" } else { "" }, answer.weight)?;
            writeln!(out, "covers   {} of {} points", answer.count, self.points)?;
            writeln!(out, "centre   {}", center.join(", "))?;
            if let Some(angle) = answer.angle {
                writeln!(out, "angle    {angle}° anticlockwise")?;
            }
        }
        Ok(())
    }
}
