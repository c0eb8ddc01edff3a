//! What the subcommands share: applying the common flags to a query, and showing its answers.

use std::time::{Duration, Instant};

use maxrs_io::{Cloud, ParsedNumber};

use super::reading::{Input, Needs};
use crate::args::{Common, Format};
use crate::failure::Failure;
use crate::groups::Group;
use crate::inspect::{Figure, Ruler, beside};
use crate::output::{Files, Report, write_geojson, write_json, write_text};
use crate::scale::DecimalScale;
use crate::typed::Grouped;
use crate::values::ParsedBox;
use crate::watch::Watch;

/// A run before its files are read.
pub(super) struct Run<'a> {
    pub(super) common: &'a Common,
    /// The budget, if the points are not to stay in memory.
    pub(super) memory: Option<usize>,
    pub(super) files: Files,
    pub(super) watch: &'a Watch,
}

/// A run with its points.
pub(super) struct Setting<'a> {
    pub(super) run: &'a Run<'a>,
    pub(super) input: Input,
    /// On the globe it is in degrees, from west to east.
    pub(super) within: Option<ParsedBox>,
    crosses_antimeridian: bool,
}

/// A query, and what is asked of it.
pub(super) struct Asked<Q> {
    pub(super) query: Q,
    pub(super) top: usize,
    /// The time limit of all groups together, and when it started.
    limit: Option<(Duration, Instant)>,
}

impl<Q: Clone> Asked<Q> {
    /// The query with the time that is left, which `limited` sets.
    pub(super) fn next(&self, limited: impl Fn(Q, Duration) -> Q) -> Q {
        let left = self
            .limit
            .map(|(limit, start)| limit.saturating_sub(start.elapsed()));
        left.into_iter().fold(self.query.clone(), limited)
    }
}

/// What was asked, for the report.
pub(super) struct Question {
    pub(super) words: String,
    pub(super) figure: Figure,
    /// The order of the metric.
    pub(super) order: f64,
    pub(super) minimizes: bool,
}

impl<'a> Setting<'a> {
    pub(super) fn read(run: &'a Run<'a>, needs: &Needs<'_>) -> Result<Self, Failure> {
        let input = Input::read(run.common, needs, run.watch)?;
        let surface = &input.surface;
        let typed = run.common.within.as_ref();
        let is_reversed =
            |ParsedBox(ends): &ParsedBox| ends.len() == 4 && ends[0].as_f64() > ends[2].as_f64();
        let crosses_antimeridian = surface.is_on_globe && typed.is_some_and(is_reversed);
        if crosses_antimeridian {
            run.watch
                .note("--within starts east of its end, so it is taken across the antimeridian");
        }
        let within = typed.map(|it| {
            if surface.is_on_globe {
                it.on_globe(surface.unprojects)
            } else {
                it.clone()
            }
        });
        Ok(Self {
            run,
            input,
            within,
            crosses_antimeridian,
        })
    }

    pub(super) fn groups(&self) -> Result<Vec<Group<'_>>, Failure> {
        let is_grouped = !self.input.columns.labels.is_empty();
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
        let ends = self.within.as_ref().map_or(&[][..], |within| &within.0);
        // The library's complaint about a bad flag must show it as it was typed.
        let (low, high) = ends.split_at(ends.len() / 2);
        let are_valid = lengths.iter().all(|length| length.as_f64() > 0.0)
            && low
                .iter()
                .zip(high)
                .all(|(low, high)| low.as_f64() <= high.as_f64());
        let clouds: Vec<_> = sites.into_iter().chain([&self.input.points]).collect();
        let flags = [lengths, ends].concat();
        DecimalScale::new(
            &clouds,
            (are_valid && !self.input.surface.is_on_globe).then_some(&flags),
            if is_upright { i64::MAX as u64 } else { 1 << 53 },
        )
    }

    pub(super) fn ask<Q>(&self, query: Q) -> Asked<Q> {
        let common = self.run.common;
        Asked {
            query,
            top: common.top,
            limit: common.time_limit.map(|limit| (limit, Instant::now())),
        }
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
            surface,
            points,
        } = &self.input;
        let mut report = Report {
            file,
            question: question.words,
            columns,
            points,
            ruler: if surface.is_on_globe {
                Ruler::Globe
            } else {
                Ruler::Plane(question.order)
            },
            figure: question.figure,
            minimizes: question.minimizes,
            within: self.within.as_ref(),
            scale,
            answers: Vec::new(),
        };
        for (group, answers) in groups.iter().zip(answers) {
            report.add(group, answers).map_err(Failure::temporary)?;
        }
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

/// Applies the common flags to any of the library's builders, which share names but no trait.
macro_rules! configure {
    ($query:expr, $setting:expr, $scale:expr) => {{
        let mut query = $query;
        let common = $setting.run.common;
        query = query
            .algorithm(common.algorithm.into())
            .gap(common.gap)
            .cancel_flag($setting.run.watch.searching());
        if let Some(boundary) = common.boundary {
            query = query.boundary(boundary.into());
        }
        if let Some(within) = &$setting.within {
            query = query.within(within.rect($scale)?);
        }
        if let Some(listener) = $setting.run.watch.listener() {
            query = query.on_progress(listener);
        }
        if $setting.input.surface.is_on_globe {
            query.globe(maxrs::Globe::EARTH)
        } else {
            query
        }
    }};
}

pub(super) use configure;

/// Implements both kinds of query for a builder of one shape.
macro_rules! shape_query {
    ([$($generics:tt)*] $builder:ty, $dimensions:tt, $flat:ty) => {
        impl<$($generics)*> $crate::typed::SliceQuery<$dimensions> for Asked<$builder> {
            fn run<P: maxrs::Point<$dimensions, Weight: Into<ReportedWeight>>>(
                &self,
                points: &[P],
                group: &$crate::groups::Group<'_>,
            ) -> Result<Vec<ReportedAnswer>, Failure> {
                let placements = self.next(<$builder>::time_limit).solve_top(points, self.top)?;
                Ok(placements
                    .iter()
                    .map(|best| ReportedAnswer::new(best, group))
                    .collect())
            }
        }

        impl $crate::typed::StreamQuery for Asked<$flat> {
            fn run_stream<P: maxrs::Point<Weight: Into<ReportedWeight>>>(
                &self,
                points: impl Iterator<Item = std::io::Result<P>>,
                group: &$crate::groups::Group<'_>,
                storage: &maxrs::Storage,
            ) -> Result<ReportedAnswer, Failure> {
                let best = self.next(<$flat>::time_limit).try_solve_stream(points, storage)?;
                ReportedAnswer::streamed(&best, group)
            }
        }
    };
}

pub(super) use shape_query;
