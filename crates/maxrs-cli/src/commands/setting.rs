//! What the subcommands share: a run with its files, and showing its answers.

use maxrs::Globe;
use maxrs_io::{Cloud, ParsedNumber};

use super::reading::{Input, Needs, Run};
use crate::allowed::Allowed;
use crate::args::Format;
use crate::args::values::ParsedBox;
use crate::failure::Failure;
use crate::inspect::{Figure, Ruler, beside};
use crate::output::{Report, write_geojson, write_json, write_text};
use crate::search::groups::Group;
use crate::search::scale::DecimalScale;
use crate::search::scoring::{Score, ScoreQuery};
use crate::search::typed::{self, Grouped, SliceQuery};

/// A run with its points.
pub(super) struct Setting<'a> {
    pub(super) run: &'a Run<'a>,
    pub(super) input: Input,
    pub(super) allowed: Allowed,
    crosses_antimeridian: bool,
}

/// What was asked, for the report.
pub(super) struct Question {
    pub(super) words: String,
    pub(super) figure: Figure,
    /// The order of the metric.
    pub(super) order: f64,
    pub(super) minimizes: bool,
    pub(super) has_rings: bool,
}

impl<'a> Setting<'a> {
    pub(super) fn read(run: &'a Run<'a>, needs: &Needs) -> Result<Self, Failure> {
        let input = Input::read(run, needs)?;
        let surface = &input.surface;
        let typed = run.common.within.as_ref();
        let is_reversed =
            |ParsedBox(ends): &ParsedBox| ends.len() == 4 && ends[0].as_f64() > ends[2].as_f64();
        let crosses_antimeridian = surface.is_on_globe && typed.is_some_and(is_reversed);
        if crosses_antimeridian {
            run.watch
                .note("--within starts east of its end, so it is taken across the antimeridian");
        }
        Ok(Self {
            run,
            allowed: input.read_allowed(run)?,
            input,
            crosses_antimeridian,
        })
    }

    pub(super) fn globe(&self) -> Option<Globe> {
        self.input
            .surface
            .is_on_globe
            .then(|| self.run.common.earth.unwrap_or(Globe::EARTH))
    }

    /// How the question starts.
    pub(super) fn amount(&self, minimizes: bool) -> String {
        let noun = self.input.noun();
        match (self.allowed.scored(), self.run.score, minimizes) {
            (Some(_), Some(score), _) => format!("The {}", score.words(noun)),
            (None, Some(score), _) => format!("The highest {}", score.words(noun)),
            (Some(_), None, _) => "The weight".into(),
            (None, None, true) => "The least weight".into(),
            (None, None, false) => "The most weight".into(),
        }
    }

    /// Runs a query in two dimensions on each group, for the score or for the weights.
    pub(super) fn search_flat(
        &self,
        query: &(impl SliceQuery<2> + ScoreQuery<2>),
        groups: &[Group<'_>],
        scale: DecimalScale,
    ) -> Result<Grouped, Failure> {
        let rule = self.input.footprints;
        match self.run.score {
            Some(score) => typed::run_flat(&score.of(query, groups)?, groups, scale, rule),
            None => typed::run_flat(query, groups, scale, rule),
        }
    }

    pub(super) fn groups(&self) -> Result<Vec<Group<'_>>, Failure> {
        let is_grouped = self.run.common.columns.group_by.is_some();
        Group::all(&self.input.points, is_grouped, self.run.memory.is_none())
            .map_err(Failure::temporary)
    }

    /// The scale that makes the points, the sites and these lengths integers. Only upright
    /// rectangles take those beyond 2^53.
    pub(super) fn scale(
        &self,
        sites: Option<&Cloud>,
        lengths: &[ParsedNumber],
        is_upright: bool,
    ) -> DecimalScale {
        let ends = self
            .allowed
            .within
            .as_ref()
            .map_or(&[][..], |within| &within.0);
        // The library's complaint about a bad flag must show it as it was typed.
        let (low, high) = ends.split_at(ends.len() / 2);
        let are_valid = lengths.iter().all(|length| length.as_f64() > 0.0)
            && low
                .iter()
                .zip(high)
                .all(|(low, high)| low.as_f64() <= high.as_f64());
        let places = self.allowed.places.as_ref().map(|places| &places.points);
        let clouds: Vec<_> = sites
            .into_iter()
            .chain(places)
            .chain(&self.allowed.existing)
            .chain([&self.input.points])
            .collect();
        let flags = [
            lengths,
            ends,
            &Vec::from_iter(self.input.points.extreme_reaches()),
        ]
        .concat();
        // Polygons are floats, and their promise has a slack that takes in the rounding. Among
        // candidates, an area only chooses.
        let has_floats = self.input.surface.is_on_globe
            || self.input.footprints.is_some()
            || self.allowed.has_area() && places.is_none();
        DecimalScale::new(
            &clouds,
            (are_valid && !has_floats).then_some(&flags),
            if is_upright { i64::MAX as u64 } else { 1 << 53 },
        )
    }

    /// Writes the files, and prints the answers of these groups.
    pub(super) fn show(
        &self,
        question: Question,
        scale: DecimalScale,
        groups: &[Group<'_>],
        answers: Grouped,
    ) -> Result<(), Failure> {
        let Input {
            file,
            columns,
            points,
            footprints,
            ..
        } = &self.input;
        let noun = self.input.noun();
        let mut report = Report {
            file,
            question: match (self.run.common.together, &self.run.common.fewest) {
                (Some(count), _) => format!("{}, for {count} together", question.words),
                (_, Some(target)) => {
                    format!("{}: the fewest that reach {}", question.words, target.1)
                }
                _ => question.words,
            },
            finds_size: self.run.smallest().is_some(),
            columns,
            points,
            ruler: self
                .globe()
                .map_or(Ruler::Plane(question.order), Ruler::Globe),
            figure: question.figure,
            minimizes: question.minimizes,
            has_rings: question.has_rings,
            footprints: *footprints,
            noun,
            score: self.run.score,
            allowed: &self.allowed,
            scale,
            answers: Vec::new(),
        };
        for (group, answers) in groups.iter().zip(answers) {
            if let (Some(Score::Mean(_, least)), []) = (self.run.score, &answers[..]) {
                let group = group
                    .label()
                    .map_or(String::new(), |it| format!(" of group {it:?}"));
                self.run
                    .watch
                    .note(&format!("no place covers {least} or more {noun}{group}"));
            }
            report.add(group, answers).map_err(Failure::temporary)?;
        }
        if let Some(target) = self
            .run
            .common
            .at_least
            .as_ref()
            .filter(|_| report.answers.is_empty())
        {
            self.run
                .watch
                .note(&format!("no place was found that reaches {}", target.1));
        }
        report.add_cells().map_err(Failure::temporary)?;
        for answer in report
            .answers
            .iter_mut()
            .filter(|_| self.crosses_antimeridian)
        {
            answer.center[0] = if answer.center[0].abs() > 180.0 {
                beside(answer.center[0], 0.0)
            } else {
                answer.center[0]
            };
        }
        let Run {
            common,
            files,
            watch,
            ..
        } = self.run;
        report
            .heap_notes()
            .map_err(Failure::temporary)?
            .iter()
            .for_each(|note| watch.note(note));
        files.write(&report)?;
        watch.finish();
        let write = match common.format {
            Format::Text => write_text,
            Format::Json => write_json,
            Format::Geojson => write_geojson,
        };
        let mut out = std::io::BufWriter::new(std::io::stdout().lock());
        Ok(write(&mut out, &report).and_then(|()| std::io::Write::flush(&mut out))?)
    }
}
