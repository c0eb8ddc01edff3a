//! Hands the numbers to a query in the narrowest types that lose nothing.

use std::io;

use maxrs::{Coordinate, Point, PointSet, Storage, Weight};
use maxrs_io::{ParsedNumber, WeightKind};

use super::groups::Group;
use super::scale::DecimalScale;
use crate::args::Rule;
use crate::failure::Failure;
use crate::output::{ReportedAnswer, ReportedWeight};

/// Something to compute from points of any type.
pub(crate) trait SliceQuery<const D: usize> {
    /// Whether it adds the weights. If not, each point weighs 1, so that no value of a score is
    /// refused as a weight.
    const WEIGHS: bool = true;

    fn run<W: Weight + Into<ReportedWeight>>(
        &self,
        points: &PointSet<'_, W, D>,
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

/// The groups, and the reach of each point if they have any.
type Parts<'a> = (&'a [Group<'a>], &'a [f64]);

/// Searches the groups in turn. An error names its group.
fn each_group(
    groups: &[Group<'_>],
    search: &dyn Fn(&Group<'_>) -> Result<Vec<ReportedAnswer>, Failure>,
) -> Result<Grouped, Failure> {
    let answers = |group: &Group<'_>| {
        search(group).map_err(|failure| match group.label() {
            Some(label) => Failure::InGroup(label, Box::new(failure)),
            None => failure,
        })
    };
    groups.iter().map(answers).collect()
}

fn whole(number: ParsedNumber) -> i128 {
    number.whole().unwrap_or(0)
}

/// Runs a query on each of a cloud's groups.
pub(crate) fn run<const D: usize>(
    query: &impl SliceQuery<D>,
    groups: &[Group<'_>],
    scale: DecimalScale,
) -> Result<Grouped, Failure> {
    let cloud = groups[0].cloud;
    let with_reach = cloud.extreme_reaches().next().map_or(0, |_| cloud.count);
    let reaches = cloud
        .select_discs((0..with_reach).map(Ok))
        .map(|disc| Ok(scale.apply(disc?.1[1]).rounded()));
    let reaches = reaches
        .collect::<io::Result<Vec<_>>>()
        .map_err(Failure::temporary)?;
    if scale.is_whole {
        run_at(query, (groups, &reaches), |at| {
            at.scaled(scale.decimals).unwrap_or(0)
        })
    } else {
        run_at(query, (groups, &reaches), ParsedNumber::as_f64)
    }
}

/// The same in two dimensions, where the rows may be footprints that count by a rule.
pub(crate) fn run_flat<Q: SliceQuery<2>>(
    query: &Q,
    groups: &[Group<'_>],
    scale: DecimalScale,
    rule: Option<Rule>,
) -> Result<Grouped, Failure> {
    let Some(rule) = rule else {
        return run(query, groups, scale);
    };
    if !Q::WEIGHS {
        run_footprints(query, groups, rule, |_| 1_usize)
    } else if groups[0].cloud.weight_kind() == WeightKind::Float {
        run_footprints(query, groups, rule, ParsedNumber::as_f64)
    } else {
        run_footprints(query, groups, rule, whole)
    }
}

fn run_footprints<W: Weight + Into<ReportedWeight>>(
    query: &impl SliceQuery<2>,
    groups: &[Group<'_>],
    rule: Rule,
    weigh: fn(ParsedNumber) -> W,
) -> Result<Grouped, Failure> {
    let cloud = groups[0].cloud;
    let points = cloud
        .collect(|at, weight| (at.map(ParsedNumber::as_f64), weigh(weight)))
        .into_iter()
        .enumerate();
    let footprints: Vec<_> = points
        .map(|(row, (at, weight))| (cloud.shapes.footprint(row, at), weight))
        .collect();
    let answers = |group: &Group<'_>| {
        query.run(
            &PointSet::from_footprints(&group.own(&footprints), rule.into())?,
            group,
        )
    };
    each_group(groups, &answers)
}

fn run_at<Q: SliceQuery<D>, C: Coordinate, const D: usize>(
    query: &Q,
    groups: Parts<'_>,
    coordinate: impl Fn(ParsedNumber) -> C + Sync + Copy,
) -> Result<Grouped, Failure> {
    let cloud = groups.0[0].cloud;
    if !Q::WEIGHS {
        return run_each(query, groups, &cloud.collect(|at, _| at.map(coordinate)));
    }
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
    (groups, reaches): Parts<'_>,
    points: &[P],
) -> Result<Grouped, Failure> {
    let answers = |group: &Group<'_>| {
        let own = group.own(points);
        if reaches.is_empty() {
            return query.run(&PointSet::new(&own), group);
        }
        let reaches = group.own(reaches);
        query.run(
            &PointSet::new(&own).with_reach(move |index| reaches[index])?,
            group,
        )
    };
    each_group(groups, &answers)
}

/// Runs a query on each of a cloud's groups, within a budget of memory.
pub(crate) fn run_stream(
    query: &impl StreamQuery,
    groups: &[Group<'_>],
    scale: DecimalScale,
    storage: &Storage,
) -> Result<Grouped, Failure> {
    let answer = |group: &Group<'_>| {
        if scale.is_whole {
            stream_at(query, group, storage, |at| {
                at.scaled(scale.decimals).unwrap_or(0)
            })
        } else {
            stream_at(query, group, storage, ParsedNumber::as_f64)
        }
    };
    each_group(groups, &|group| Ok(vec![answer(group)?]))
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
