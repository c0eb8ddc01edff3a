//! What a run has found.

use std::io;

use maxrs_io::{Cloud, Columns, ParsedNumber};

use super::answer::{JointSummary, ReportedAnswer};
use crate::allowed::Allowed;
use crate::args::Rule;
use crate::inspect::{Figure, Ruler, Weighed, heap_note};
use crate::search::groups::{Group, Indices};
use crate::search::scale::DecimalScale;
use crate::search::scoring::Score;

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
    /// Whether the search chose the size.
    pub(crate) finds_size: bool,
    pub(crate) minimizes: bool,
    /// Whether a point counts with a share of its weight.
    pub(crate) has_rings: bool,
    /// When an object counts, if some are lines or polygons.
    pub(crate) footprints: Option<Rule>,
    /// What the objects are called.
    pub(crate) noun: &'static str,
    /// What was maximised, if not the sum of the weights.
    pub(crate) score: Option<Score<'a>>,
    pub(crate) allowed: &'a Allowed,
    /// By how much the search's coordinates were multiplied.
    pub(crate) scale: DecimalScale,
    pub(crate) answers: Vec<ReportedAnswer>,
}

impl Report<'_> {
    pub(crate) fn is_on_globe(&self) -> bool {
        self.ruler.globe().is_some()
    }

    /// The summaries of the groups whose places were chosen together, each with its first answer.
    pub(super) fn joint(&self) -> impl Iterator<Item = (JointSummary, &ReportedAnswer)> {
        self.answers
            .iter()
            .filter(|answer| answer.rank == 1)
            .filter_map(|answer| Some((answer.joint?, answer)))
    }

    /// Whether a placement gets worse by covering some points.
    pub(crate) fn avoids_points(&self) -> bool {
        self.minimizes || self.points.has_losses() || matches!(self.score, Some(Score::Mean(..)))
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
        for (mut answer, rank) in answers.into_iter().zip(1..) {
            answer
                .center
                .iter_mut()
                .for_each(|at| *at = self.scale.undo(*at));
            (answer.group, answer.rank) = (group.label(), rank);
            if self.finds_size {
                let sizes: Vec<_> = answer
                    .shape
                    .sizes()
                    .into_iter()
                    .map(|size| self.scale.undo(size))
                    .collect();
                answer.figure = Some(if let [width, height] = sizes[..] {
                    Figure::Rectangle([width / 2.0, height / 2.0])
                } else {
                    Figure::Ball(sizes)
                });
            }
            // A place that is only scored stays where it is, the smallest window has no room, and
            // footprints are not measured here.
            if self.allowed.scored().is_none() && self.footprints.is_none() && !self.finds_size {
                answer.margin = self.margin(group, &answer)?;
            }
            if let Figure::Site(rivalry) = &self.figure
                && answer.is_listed()
            {
                answer.losses = Some(
                    rivalry
                        .seen_from(self.ruler, answer.place())
                        .losses(self.weighed(answer.covered()))?,
                );
            }
            self.answers.push(answer);
        }
        Ok(())
    }

    fn margin(&self, group: &Group<'_>, answer: &ReportedAnswer) -> io::Result<Option<f64>> {
        let sign = if self.minimizes { -1.0 } else { 1.0 };
        let with_sign = |indices, sign: f64| -> Weighed<'_> {
            let discs = self.points.select_discs(indices);
            let discs = discs.filter(move |disc| {
                self.score.is_some()
                    || !matches!(disc, Ok((_, [weight, _])) if sign * weight.as_f64() <= 0.0)
            });
            Box::new(discs.map(|disc| {
                disc.map(|(at, [_, reach])| (at.map(ParsedNumber::as_f64), reach.as_f64()))
            }))
        };
        let others = if self.avoids_points() {
            group.indices()
        } else {
            Box::new(std::iter::empty())
        };
        let pose = (answer.place(), answer.angle.unwrap_or(0.0));
        self.figure.margin(
            self.ruler,
            pose,
            with_sign(answer.covered(), sign),
            with_sign(others, -sign),
        )
    }

    /// Gives each answer at a given place the cells of that row.
    pub(crate) fn add_cells(&mut self) -> io::Result<()> {
        let Some(rows) = self
            .allowed
            .places
            .as_ref()
            .and_then(|places| places.points.rows.as_ref())
        else {
            return Ok(());
        };
        let mut answers: Vec<_> = self
            .answers
            .iter_mut()
            .filter_map(|answer| Some((answer.row?, answer)))
            .collect();
        answers.sort_by_key(|&(row, _)| row);
        let mut row_at = rows.reader()?;
        for (row, answer) in answers {
            answer.cells = rows.names.iter().cloned().zip(row_at(row)?).collect();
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
            .filter(|_| self.allowed.scored().is_none())
            .filter_map(note)
            .take(MAX_HEAP_NOTES)
            .collect()
    }
}

pub(super) fn proof(answer: &ReportedAnswer) -> String {
    let (beyond, bound) = match answer.lower_bound {
        Some(bound) => ("is below", bound),
        None => ("exceeds", answer.upper_bound),
    };
    match answer.optimal {
        true => "optimal".into(),
        false if bound == answer.weight => "not proven optimal".into(),
        false => format!("not proven optimal; no placement {beyond} {bound}"),
    }
}

pub(super) fn joint_proof(joint: JointSummary) -> String {
    let places = if joint.places == 1 { "place" } else { "places" };
    let proof = match joint.lower_bound {
        _ if joint.optimal => "optimal".into(),
        Some(least) => format!("not proven optimal; no fewer than {least} can reach the target"),
        None => {
            let gap = (joint.upper_bound.rounded() / joint.total.rounded() - 1.0) * 100.0;
            format!(
                "not proven optimal; no choice exceeds {}, or {:.2}% more",
                joint.upper_bound,
                (gap * 100.0).ceil() / 100.0
            )
        }
    };
    format!("{} at {} {places} ({proof})", joint.total, joint.places)
}
