//! What a run has found.

use std::io;

use maxrs_io::{Cloud, Columns, ParsedNumber};

use super::answer::ReportedAnswer;
use crate::groups::{Group, Indices};
use crate::inspect::{Figure, Ruler, Weighed, heap_note};
use crate::scale::DecimalScale;
use crate::values::ParsedBox;

/// So many results get a note about a heap.
const MAX_HEAP_NOTES: usize = 3;

/// The question and its input.
pub(crate) struct Report<'a> {
    /// The input's name, and the question in a few words.
    pub(crate) file: &'a str,
    pub(crate) question: String,
    pub(crate) columns: &'a Columns,
    pub(crate) points: &'a Cloud,
    pub(crate) ruler: Ruler,
    pub(crate) figure: Figure,
    pub(crate) minimizes: bool,
    pub(crate) within: Option<&'a ParsedBox>,
    /// By how much the search's coordinates were multiplied.
    pub(crate) scale: DecimalScale,
    pub(crate) answers: Vec<ReportedAnswer>,
}

impl Report<'_> {
    pub(crate) fn is_on_globe(&self) -> bool {
        self.ruler == Ruler::Globe
    }

    /// Whether a placement gets worse by covering some points.
    pub(crate) fn avoids_points(&self) -> bool {
        self.minimizes || self.points.has_losses()
    }

    /// The points with these indices.
    pub(crate) fn weighed<'a>(&'a self, indices: Indices<'a>) -> Weighed<'a> {
        let floats = |(at, weight): ([ParsedNumber; 3], ParsedNumber)| {
            (at.map(ParsedNumber::as_f64), weight.as_f64())
        };
        Box::new(
            self.points
                .select(indices)
                .map(move |point| point.map(floats)),
        )
    }

    /// Adds a group's answers, in the file's own units and with their margins and losses.
    pub(crate) fn add(
        &mut self,
        group: &Group<'_>,
        answers: Vec<ReportedAnswer>,
    ) -> io::Result<()> {
        let sign = if self.minimizes { -1.0 } else { 1.0 };
        for (mut answer, rank) in answers.into_iter().zip(1..) {
            answer
                .center
                .iter_mut()
                .for_each(|at| *at = self.scale.undo(*at));
            (answer.group, answer.rank) = (group.label(), rank);
            let with_sign =
                |indices, sign: f64| -> Weighed<'_> {
                    Box::new(self.weighed(indices).filter(
                        move |point| !matches!(point, Ok((_, weight)) if sign * weight <= 0.0),
                    ))
                };
            let others = if self.avoids_points() {
                group.indices()
            } else {
                Box::new(std::iter::empty())
            };
            let pose = (answer.place(), answer.angle.unwrap_or(0.0));
            let margin = self.figure.margin(
                self.ruler,
                pose,
                with_sign(answer.covered(), sign),
                with_sign(others, -sign),
            )?;
            answer.margin = margin;
            if let Figure::Site(rivalry) = &self.figure {
                answer.losses = Some(
                    rivalry
                        .seen_from(self.ruler, pose.0)
                        .losses(self.weighed(answer.covered()))?,
                );
            }
            self.answers.push(answer);
        }
        Ok(())
    }

    /// Notes on the first results that are mostly one position.
    pub(crate) fn heap_notes(&self) -> io::Result<Vec<String>> {
        let note = |answer: &ReportedAnswer| {
            let group = answer
                .group
                .as_ref()
                .map_or(String::new(), |group| format!(" of group {group:?}"));
            let note = heap_note(&|| self.weighed(answer.covered()), self.is_on_globe());
            note.map(|note| note.map(|note| format!("result {}{group} has {note}", answer.rank)))
                .transpose()
        };
        self.answers
            .iter()
            .filter_map(note)
            .take(MAX_HEAP_NOTES)
            .collect()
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
