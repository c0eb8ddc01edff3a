//! Hands the numbers to a query in the narrowest types that lose nothing.

use std::io;

use maxrs::{Coordinate, Point, Storage};
use maxrs_io::{ParsedNumber, WeightKind};

use crate::failure::Failure;
use crate::groups::Group;
use crate::output::{ReportedAnswer, ReportedWeight};
use crate::scale::DecimalScale;

/// Something to compute from points of any type.
pub(crate) trait SliceQuery<const D: usize> {
    fn run<P: Point<D, Weight: Into<ReportedWeight>>>(
        &self,
        points: &[P],
        group: &Group<'_>,
    ) -> Result<Vec<ReportedAnswer>, Failure>;
}

/// Something to compute from a stream of points of any type.
pub(crate) trait StreamQuery {
    fn run_stream<P: Point<Weight: Into<ReportedWeight>>>(
        &self,
        points: impl Iterator<Item = io::Result<P>>,
        group: &Group<'_>,
        storage: &Storage,
    ) -> Result<ReportedAnswer, Failure>;
}

/// A point whose weight takes 64 bits, and whose totals may take 128.
#[derive(Clone, Copy)]
struct Narrow<C, const D: usize>([C; D], i64);

impl<C: Coordinate, const D: usize> Point<D> for Narrow<C, D> {
    type Coordinate = C;
    type Weight = i128;

    fn position(&self) -> [C; D] {
        self.0
    }

    fn weight(&self) -> i128 {
        self.1.into()
    }
}

/// Each group's answers.
pub(crate) type Grouped = Vec<Vec<ReportedAnswer>>;

fn whole(number: ParsedNumber) -> i128 {
    number.whole().unwrap_or(0)
}

/// Runs a query on each of a cloud's groups.
pub(crate) fn run<const D: usize>(
    query: &impl SliceQuery<D>,
    groups: &[Group<'_>],
    scale: DecimalScale,
) -> Result<Grouped, Failure> {
    if scale.is_whole {
        run_at(query, groups, |at| at.scaled(scale.decimals).unwrap_or(0))
    } else {
        run_at(query, groups, ParsedNumber::as_f64)
    }
}

fn run_at<C: Coordinate, const D: usize>(
    query: &impl SliceQuery<D>,
    groups: &[Group<'_>],
    coordinate: impl Fn(ParsedNumber) -> C + Sync + Copy,
) -> Result<Grouped, Failure> {
    let cloud = groups[0].cloud;
    match cloud.weight_kind() {
        WeightKind::Float => run_each(
            query,
            groups,
            &cloud.collect(|at, weight| (at.map(coordinate), weight.as_f64())),
        ),
        WeightKind::Wide => run_each(
            query,
            groups,
            &cloud.collect(|at, weight| (at.map(coordinate), whole(weight))),
        ),
        WeightKind::Narrow => run_each(
            query,
            groups,
            &cloud.collect(|at, weight| Narrow(at.map(coordinate), whole(weight) as i64)),
        ),
    }
}

fn run_each<P: Point<D, Weight: Into<ReportedWeight>> + Copy, const D: usize>(
    query: &impl SliceQuery<D>,
    groups: &[Group<'_>],
    points: &[P],
) -> Result<Grouped, Failure> {
    let answers = |group: &Group<'_>| {
        let own = group
            .members
            .as_ref()
            .map(|members| Vec::from_iter(members.iter().map(|&at| points[at])));
        query.run(own.as_deref().unwrap_or(points), group)
    };
    groups.iter().map(answers).collect()
}

/// The same within a budget of memory.
pub(crate) fn run_stream(
    query: &impl StreamQuery,
    groups: &[Group<'_>],
    scale: DecimalScale,
    storage: &Storage,
) -> Result<Grouped, Failure> {
    let answer = |group| {
        if scale.is_whole {
            stream_at(query, group, storage, |at| {
                at.scaled(scale.decimals).unwrap_or(0)
            })
        } else {
            stream_at(query, group, storage, ParsedNumber::as_f64)
        }
    };
    groups
        .iter()
        .map(|group| Ok(vec![answer(group)?]))
        .collect()
}

fn stream_at<C: Coordinate>(
    query: &impl StreamQuery,
    group: &Group<'_>,
    storage: &Storage,
    coordinate: impl Fn(ParsedNumber) -> C + Copy,
) -> Result<ReportedAnswer, Failure> {
    let points = group.cloud.select(group.indices());
    if group.cloud.weight_kind() == WeightKind::Float {
        let typed =
            points.map(|point| point.map(|(at, weight)| (at.map(coordinate), weight.as_f64())));
        query.run_stream(typed, group, storage)
    } else {
        let typed =
            points.map(|point| point.map(|(at, weight)| (at.map(coordinate), whole(weight))));
        query.run_stream(typed, group, storage)
    }
}
