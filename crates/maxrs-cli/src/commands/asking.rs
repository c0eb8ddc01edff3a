//! Applies the common flags to a query, and runs it on points of any type.

use std::time::{Duration, Instant};

use maxrs::{Placement, Shape, Weight};

use super::setting::Setting;
use crate::args::Format;
use crate::groups::Group;
use crate::output::{Outlined, ReportedAnswer, ReportedWeight};
use crate::scale::DecimalScale;

/// For more places than this, the covered points are listed only if an output needs them.
const MAX_LISTED_PLACES: usize = 1000;

/// A query, and what is asked of it.
pub(super) struct Asked<Q, const D: usize> {
    pub(super) query: Q,
    pub(super) top: usize,
    /// The places to score in place of a search.
    pub(super) places: Option<Places<D>>,
    /// Whether their results need shapes and lists of points.
    pub(super) lists: bool,
    /// The time limit of all groups together, and when it started.
    limit: Option<(Duration, Instant)>,
}

/// Positions in the coordinates of the search.
pub(super) enum Places<const D: usize> {
    Whole(Vec<[i64; D]>),
    Floats(Vec<[f64; D]>),
}

/// Evaluates an expression for the list in some places, whichever its type.
macro_rules! with_places {
    ($places:expr, |$list:ident| $body:expr) => {
        match $places {
            $crate::commands::asking::Places::Whole($list) => $body,
            $crate::commands::asking::Places::Floats($list) => $body,
        }
    };
}

pub(super) use with_places;

impl<const D: usize> Places<D> {
    /// The answers for the weights and the counts at these places.
    pub(super) fn weighed(
        &self,
        scores: Vec<(impl Into<ReportedWeight>, usize)>,
    ) -> Vec<ReportedAnswer> {
        let center = |row: usize| match self {
            Self::Whole(list) => list[row].map(|at| at as f64),
            Self::Floats(list) => list[row],
        };
        let answer = |(row, (weight, count))| {
            ReportedAnswer::weighed(Into::into(weight), count, center(row).into()).at_row(Some(row))
        };
        scores.into_iter().enumerate().map(answer).collect()
    }
}

impl Setting<'_> {
    /// The candidates, or the places to score.
    pub(super) fn places<const D: usize>(
        &self,
        scale: DecimalScale,
        are_scored: bool,
    ) -> Option<Places<D>> {
        let points = &self
            .allowed
            .places
            .as_ref()
            .filter(|places| places.are_scored == are_scored)?
            .points;
        Some(if scale.is_whole {
            Places::Whole(
                points.collect(|at, _| at.map(|at| at.scaled(scale.decimals).unwrap_or(0))),
            )
        } else {
            Places::Floats(points.collect(|at, _| at.map(|at| at.as_f64())))
        })
    }

    pub(super) fn ask<Q, const D: usize>(&self, query: Q, scale: DecimalScale) -> Asked<Q, D> {
        let common = self.run.common;
        let are_few = self
            .allowed
            .scored()
            .is_some_and(|places| places.count <= MAX_LISTED_PLACES);
        Asked {
            query,
            top: common.top,
            places: self.places(scale, true),
            lists: are_few
                || common.covered.is_some()
                || common.plot.is_some()
                || matches!(common.format, Format::Geojson),
            limit: common.time_limit.map(|limit| (limit, Instant::now())),
        }
    }
}

impl<Q: Clone, const D: usize> Asked<Q, D> {
    /// The query with the time that is left, which `limited` sets.
    pub(super) fn next(&self, limited: impl Fn(Q, Duration) -> Q) -> Q {
        let left = self
            .limit
            .map(|(limit, start)| limit.saturating_sub(start.elapsed()));
        left.into_iter().fold(self.query.clone(), limited)
    }

    /// The answers for some placements. `candidate_at` finds the row of a centre.
    pub(super) fn answers<W, S>(
        &self,
        placements: &[Placement<W, S>],
        group: &Group<'_>,
        candidate_at: impl Fn(&Q, [f64; D]) -> Option<usize>,
    ) -> Vec<ReportedAnswer>
    where
        W: Weight + Into<ReportedWeight>,
        S: Shape<Position = [f64; D]> + Outlined + Clone + 'static,
    {
        let row = |at: usize| {
            self.places
                .as_ref()
                .map(|_| at)
                .or_else(|| candidate_at(&self.query, placements[at].center()))
        };
        (0..placements.len())
            .map(|at| ReportedAnswer::new(&placements[at], group).at_row(row(at)))
            .collect()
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
        let allowed = &$setting.allowed;
        for zone in &allowed.inside {
            query = query.inside(&zone.scaled($scale)?);
        }
        for zone in &allowed.outside {
            query = query.outside(&zone.scaled($scale)?);
        }
        for &(center, radius) in &allowed.near {
            let scaled = |length| maxrs_io::scaled_decimal(length, $scale.factor());
            query = query.near(center.map(scaled), scaled(radius));
        }
        if let Some(places) = $setting.places($scale, false) {
            query = $crate::commands::asking::with_places!(places, |list| query.candidates(&list));
        }
        if let Some(within) = &allowed.within {
            query = query.within(within.rect($scale)?);
        }
        if let Some(listener) = $setting.run.watch.listener() {
            query = query.on_progress(listener);
        }
        $setting
            .globe()
            .into_iter()
            .fold(query, |it, globe| it.globe(globe))
    }};
}

pub(super) use configure;

/// Searches with the builder of a shape, or scores the places. `$then` sees the answers with their
/// placements.
macro_rules! shape_answers {
    ($asked:expr, $points:expr, $group:expr) => {
        $crate::commands::asking::shape_answers!($asked, $points, $group, |_, _| Ok(()))
    };
    ($asked:expr, $points:expr, $group:expr, $then:expr) => {{
        use $crate::commands::asking::with_places;
        let query = $asked.next(|query, left| query.time_limit(left));
        let placements = match &$asked.places {
            Some(places) if !$asked.lists => {
                let scores = with_places!(places, |list| query.weigh_each($points, list))?;
                return Ok(places.weighed(scores));
            }
            Some(places) => with_places!(places, |list| query.score_each($points, list))?,
            None => query.solve_top_on($points, $asked.top)?,
        };
        let mut answers = $asked.answers(&placements, $group, |it, at| it.candidate_at(at));
        $then(&mut answers[..], &placements[..]).map(|()| answers)
    }};
}

pub(super) use shape_answers;

/// Implements both kinds of query for a builder of one shape.
macro_rules! shape_query {
    ([$($generics:tt)*] $builder:ty, $axes:tt, $flat:ty) => {
        impl<$($generics)*> $crate::typed::SliceQuery<$axes> for Asked<$builder, $axes> {
            fn run<W: maxrs::Weight + Into<ReportedWeight>>(
                &self,
                points: &maxrs::PointSet<'_, W, $axes>,
                group: &$crate::groups::Group<'_>,
            ) -> Result<Vec<ReportedAnswer>, Failure> {
                $crate::commands::asking::shape_answers!(self, points, group)
            }
        }

        impl $crate::typed::StreamQuery for Asked<$flat, 2> {
            fn run_stream<P: maxrs::Point<Weight: Into<ReportedWeight>>>(
                &self,
                points: impl Iterator<Item = std::io::Result<P>>,
                group: &$crate::groups::Group<'_>,
                storage: &maxrs::Storage,
            ) -> Result<ReportedAnswer, Failure> {
                let best = self.next(<$flat>::time_limit).try_solve_stream(points, storage)?;
                let row = self.query.candidate_at(best.center());
                Ok(ReportedAnswer::streamed(&best, group)?.at_row(row))
            }
        }
    };
}

pub(super) use shape_query;
