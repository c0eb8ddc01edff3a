//! What the subcommands share: reading the points, and applying the common flags to a query.

use maxrs::Storage;

use crate::args::Common;
use crate::failure::Failure;
use crate::input::{Cloud, ParsedNumber, PointTable, RowRules};
use crate::output::{Report, ReportedAnswer};
use crate::scale::DecimalScale;
use crate::watch::Watch;

pub(super) struct Setting<'a> {
    pub(super) common: &'a Common,
    pub(super) is_on_globe: bool,
    /// Where the points go if they are not to stay in memory.
    pub(super) storage: Option<Storage>,
    pub(super) watch: &'a Watch,
}

/// A query, and what is asked of it.
pub(super) struct Asked<Q> {
    pub(super) query: Q,
    pub(super) top: usize,
    pub(super) lists_points: bool,
}

impl Setting<'_> {
    pub(super) fn rules(&self) -> RowRules {
        let Common {
            columns,
            skip_invalid,
            ..
        } = self.common;
        RowRules {
            mark: columns.decimal,
            skips_invalid: *skip_invalid,
            is_on_globe: self.is_on_globe,
            ..RowRules::default()
        }
    }

    pub(super) fn read(&self, table: PointTable, rules: &RowRules) -> Result<Cloud, Failure> {
        let (cloud, notes) = table.read(rules)?;
        notes.iter().for_each(|note| self.watch.note(note));
        Ok(cloud)
    }

    /// A report with the points, and no answers yet.
    pub(super) fn report(
        &self,
        table: PointTable,
        question: String,
        takes_losses: bool,
    ) -> Result<Report, Failure> {
        let file = table.file.clone();
        let columns = table.columns.clone();
        let rules = RowRules {
            takes_losses,
            keeps_rows: self.common.covered.is_some(),
            is_on_disk: self.storage.is_some(),
            ..self.rules()
        };
        Ok(Report {
            file,
            question,
            columns,
            is_on_globe: self.is_on_globe,
            points: self.read(table, &rules)?,
            sites: None,
            answers: Vec::new(),
        })
    }

    /// The scale that makes the points and these lengths integers. Only upright rectangles take
    /// those beyond 2^53.
    pub(super) fn scale(
        &self,
        report: &Report,
        lengths: &[ParsedNumber],
        is_upright: bool,
    ) -> DecimalScale {
        let ends = self
            .common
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
        let clouds: Vec<_> = report.sites.iter().chain([&report.points]).collect();
        let flags = [lengths, ends].concat();
        DecimalScale::new(
            &clouds,
            (are_valid && !self.is_on_globe).then_some(&flags),
            if is_upright { i64::MAX as u64 } else { 1 << 53 },
        )
    }

    pub(super) fn ask<Q>(&self, query: Q) -> Asked<Q> {
        Asked {
            query,
            top: self.common.top,
            lists_points: self.common.covered.is_some(),
        }
    }
}

pub(super) fn answered(
    report: Report,
    answers: Vec<ReportedAnswer>,
    scale: DecimalScale,
) -> Report {
    Report {
        answers: answers
            .into_iter()
            .map(|answer| answer.unscaled(scale))
            .collect(),
        ..report
    }
}

/// Applies the common flags to any of the library's builders, which share names but no trait.
macro_rules! configure {
    ($query:expr, $setting:expr, $scale:expr) => {{
        let mut query = $query;
        let common = $setting.common;
        query = query
            .algorithm(common.algorithm.into())
            .gap(common.gap)
            .cancel_flag($setting.watch.searching());
        if let Some(boundary) = common.boundary {
            query = query.boundary(boundary.into());
        }
        if let Some(within) = &common.within {
            query = query.within(within.rect($scale)?);
        }
        if let Some(limit) = common.time_limit {
            query = query.time_limit(limit);
        }
        if let Some(listener) = $setting.watch.listener() {
            query = query.on_progress(listener);
        }
        if $setting.is_on_globe {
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
        impl<$($generics)*> $crate::input::SliceQuery<$dimensions> for Asked<$builder> {
            fn run<P: maxrs::Point<$dimensions, Weight: Into<ReportedWeight>>>(
                &self,
                points: &[P],
            ) -> Result<Vec<ReportedAnswer>, Failure> {
                let placements = self.query.solve_top(points, self.top)?;
                Ok(placements
                    .iter()
                    .map(|best| ReportedAnswer::new(best, self.lists_points))
                    .collect())
            }
        }

        impl $crate::input::StreamQuery for Asked<$flat> {
            fn run_stream<P: maxrs::Point<Weight: Into<ReportedWeight>>>(
                &self,
                points: impl Iterator<Item = std::io::Result<P>>,
                storage: &maxrs::Storage,
            ) -> Result<ReportedAnswer, Failure> {
                let best = self.query.try_solve_stream(points, storage)?;
                ReportedAnswer::streamed(&best, self.lists_points)
            }
        }
    };
}

pub(super) use shape_query;
