//! Applies the common flags to a query, and runs it on points of any type.

use std::time::{Duration, Instant};

use maxrs::{Cover, Placement, Shape, Target, Weight};
use maxrs_io::Cloud;

use super::setting::Setting;
use crate::args::Format;
use crate::output::{JointSummary, Outlined, ReportedAnswer, ReportedWeight};
use crate::search::groups::Group;
use crate::search::scale::DecimalScale;

/// For more places than this, the covered points are listed only if an output needs them.
const MAX_LISTED_PLACES: usize = 1000;

/// Which results a search is for.
#[derive(Clone, Copy)]
pub(super) enum Wish {
    Top(usize),
    AtLeast(Target, usize),
    Together(usize),
    Fewest(Target),
    Smallest(Target),
}

impl Wish {
    /// The most greedy results that are wanted.
    pub(super) fn count(self) -> usize {
        match self {
            Self::Top(count) | Self::AtLeast(_, count) | Self::Together(count) => count,
            Self::Fewest(_) | Self::Smallest(_) => 1,
        }
    }
}

/// A query, and what is asked of it.
pub(super) struct Asked<Q, const D: usize> {
    pub(super) query: Q,
    pub(super) wish: Wish,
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
    pub(super) fn new(points: &Cloud, scale: DecimalScale) -> Self {
        if scale.is_whole {
            Self::Whole(points.collect(|at, _| at.map(|at| at.scaled(scale.decimals).unwrap_or(0))))
        } else {
            Self::Floats(points.collect(|at, _| at.map(|at| at.as_f64())))
        }
    }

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
        Some(Places::new(points, scale))
    }

    pub(super) fn ask<Q, const D: usize>(&self, query: Q, scale: DecimalScale) -> Asked<Q, D> {
        let common = self.run.common;
        let are_few = self
            .allowed
            .scored()
            .is_some_and(|places| places.count <= MAX_LISTED_PLACES);
        Asked {
            query,
            wish: match (
                common.together,
                &common.fewest,
                self.run.smallest(),
                &common.at_least,
            ) {
                (Some(count), ..) => Wish::Together(count),
                (_, Some(target), ..) => Wish::Fewest(target.0),
                (_, _, Some(target), _) => Wish::Smallest(target.0),
                (.., Some(target)) => Wish::AtLeast(target.0, common.top.unwrap_or(usize::MAX)),
                _ => Wish::Top(common.top.unwrap_or(1)),
            },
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
    /// The query with the time that is left, which `limited` sets. Places together use all the time
    /// that they get, so the groups that are left share it.
    pub(super) fn next(&self, group: &Group<'_>, limited: impl Fn(Q, Duration) -> Q) -> Q {
        let sharers = if matches!(self.wish, Wish::Together(_) | Wish::Fewest(_)) {
            group.count_from_here() as u32
        } else {
            1
        };
        let left = self
            .limit
            .map(|(limit, start)| limit.saturating_sub(start.elapsed()) / sharers);
        left.into_iter().fold(self.query.clone(), limited)
    }

    /// The answers for places that were chosen together.
    pub(super) fn joint_answers<W, S>(
        &self,
        cover: &Cover<W, S>,
        group: &Group<'_>,
        candidate_at: impl Fn(&Q, [f64; D]) -> Option<usize>,
    ) -> Vec<ReportedAnswer>
    where
        W: Weight + Into<ReportedWeight>,
        S: Shape<Position = [f64; D]> + Outlined + Clone + 'static,
    {
        let joint = Some(JointSummary {
            total: cover.total().into(),
            upper_bound: cover.upper_bound().into(),
            lower_bound: matches!(self.wish, Wish::Fewest(_)).then(|| cover.lower_bound()),
            optimal: cover.is_optimal(),
            places: cover.places().len(),
        });
        let mut answers = self.answers(cover.places(), group, candidate_at);
        answers.iter_mut().for_each(|answer| answer.joint = joint);
        answers
    }

    /// The answers for some placements. `candidate_at` finds the row of a centre.
    pub(super) fn answers<W, S>(
        &self,
        placements: &[Placement<W, S>],
        group: &Group<'_>,
        candidate_at: impl Fn(&Q, [f64; D]) -> Option<usize>,
    ) -> Vec<ReportedAnswer>
    where
        W: Copy + Into<ReportedWeight>,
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

/// The same with the flags that only windows have.
macro_rules! configure_window {
    ($query:expr, $setting:expr, $scale:expr) => {{
        use $crate::commands::asking::{Places, configure, with_places};
        let query = configure!($query.apart($setting.allowed.are_apart), $setting, $scale);
        let query = match $setting
            .allowed
            .existing
            .as_ref()
            .map(|it| Places::new(it, $scale))
        {
            Some(centers) => with_places!(centers, |list| query.existing(&list)),
            None => query,
        };
        $setting.ask(query, $scale)
    }};
}

pub(super) use configure_window;

/// Searches with the builder of a shape, or scores the places. `$then` sees the answers with their
/// placements.
macro_rules! shape_answers {
    ($asked:expr, $points:expr, $group:expr) => {
        $crate::commands::asking::shape_answers!($asked, $points, $group, |_, _| Ok(()))
    };
    ($asked:expr, $points:expr, $group:expr, $then:expr) => {{
        use $crate::commands::asking::{Wish, with_places};
        let query = $asked.next($group, |query, left| query.time_limit(left));
        let placements = match (&$asked.places, $asked.wish) {
            (Some(places), _) if !$asked.lists => {
                let scores = with_places!(places, |list| query.weigh_each($points, list))?;
                return Ok(places.weighed(scores));
            }
            (Some(places), _) => with_places!(places, |list| query.score_each($points, list))?,
            (_, Wish::AtLeast(target, count)) => query.solve_at_least($points, target, count)?,
            (_, wish) => query.solve_top_on($points, wish.count())?,
        };
        let mut answers = $asked.answers(&placements, $group, |it, at| it.candidate_at(at));
        $then(&mut answers[..], &placements[..]).map(|()| answers)
    }};
}

pub(super) use shape_answers;

/// Implements the query for an aggregate for a builder of one shape.
macro_rules! score_query {
    ([$($generics:tt)*] $builder:ty, $axes:tt) => {
        impl<$($generics)*> $crate::search::scoring::ScoreQuery<$axes> for Asked<$builder, $axes> {
            fn run_scored<A: maxrs::Aggregate<f64, Score: Into<ReportedWeight>>>(
                &self,
                points: &maxrs::PointSet<'_, impl maxrs::Weight + Into<ReportedWeight>, $axes>,
                values: &[f64],
                aggregate: &A,
                group: &$crate::search::groups::Group<'_>,
            ) -> Result<Vec<ReportedAnswer>, Failure> {
                use $crate::commands::asking::with_places;
                let query = self.next(group, <$builder>::time_limit);
                let Some(places) = &self.places else {
                    let count = self.wish.count();
                    let best = query.solve_aggregate_top_on(points, values, aggregate, count)?;
                    let mut answers = self.answers(&best, group, <$builder>::candidate_at);
                    answers.retain(|it| it.weight != ReportedWeight::Undefined || !it.optimal);
                    return Ok(answers);
                };
                if let Some(error) = values.iter().find_map(|it| aggregate.invalid_value(it)) {
                    return Err(Failure::Usage(format!("the value {error:e} is too large to add")));
                }
                let placed = with_places!(places, |list| query.score_each(points, list))?;
                let answer = |(row, placement): (usize, &maxrs::Placement<_, _>)| {
                    let mut state = aggregate.empty();
                    for &at in placement.covered() {
                        aggregate.add(&mut state, &values[at]);
                    }
                    let answer = ReportedAnswer::new(placement, group).at_row(Some(row));
                    answer.scored(aggregate.score(&state).into())
                };
                Ok(placed.iter().enumerate().map(answer).collect())
            }
        }
    };
}

pub(super) use score_query;

/// Implements all kinds of query for a builder of one shape.
macro_rules! shape_query {
    ([$($generics:tt)*] $builder:ty, $axes:tt, $flat:ty) => {
        $crate::commands::asking::score_query!([$($generics)*] $builder, $axes);

        impl<$($generics)*> $crate::search::typed::SliceQuery<$axes> for Asked<$builder, $axes> {
            fn run<W: maxrs::Weight + Into<ReportedWeight>>(
                &self,
                points: &maxrs::PointSet<'_, W, $axes>,
                group: &$crate::search::groups::Group<'_>,
            ) -> Result<Vec<ReportedAnswer>, Failure> {
                use $crate::commands::asking::{Wish, shape_answers};
                let query = self.next(group, <$builder>::time_limit);
                let cover = match self.wish {
                    Wish::Together(count) => query.solve_together_on(points, count)?,
                    Wish::Fewest(target) => query.solve_fewest_on(points, target)?,
                    Wish::Smallest(target) => {
                        let best = [query.solve_smallest_on(points, target)?];
                        return Ok(self.answers(&best, group, <$builder>::candidate_at));
                    }
                    Wish::Top(_) | Wish::AtLeast(..) => return shape_answers!(self, points, group),
                };
                Ok(self.joint_answers(&cover, group, <$builder>::candidate_at))
            }
        }

        impl $crate::search::typed::StreamQuery for Asked<$flat, 2> {
            fn run_stream<P: maxrs::Point<Weight: Into<ReportedWeight>>>(
                &self,
                points: impl Iterator<Item = std::io::Result<P>>,
                group: &$crate::search::groups::Group<'_>,
                storage: &maxrs::Storage,
            ) -> Result<ReportedAnswer, Failure> {
                let query = self.next(group, <$flat>::time_limit);
                let best = query.try_solve_stream(points, storage)?;
                let row = self.query.candidate_at(best.center());
                Ok(ReportedAnswer::streamed(&best, group)?.at_row(row))
            }
        }
    };
}

pub(super) use shape_query;
