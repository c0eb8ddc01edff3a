//! A mean or a count of kinds in place of the sum of the weights.

use maxrs::aggregates::{CappedSum, Mean};
use maxrs::{Aggregate, PointSet, Weight};
use maxrs_io::ParsedNumber;

use super::groups::Group;
use super::typed::SliceQuery;
use crate::args::ScoreArgs;
use crate::failure::Failure;
use crate::output::{ReportedAnswer, ReportedWeight};

/// Stands for an empty cell among the numbers of the kinds.
const NO_KIND: i64 = -1;

/// The score, with the name of its column.
#[derive(Clone, Copy)]
pub(crate) enum Score<'a> {
    Mean(&'a str, usize),
    Distinct(&'a str),
}

/// Something to compute for an aggregate.
pub(crate) trait ScoreQuery<const D: usize> {
    fn run_scored<A: Aggregate<f64, Score: Into<ReportedWeight>>>(
        &self,
        points: &PointSet<'_, impl Weight + Into<ReportedWeight>, D>,
        values: &[f64],
        aggregate: &A,
        group: &Group<'_>,
    ) -> Result<Vec<ReportedAnswer>, Failure>;
}

/// A query that is asked for a score in place of the weight.
pub(crate) struct Scored<'a, Q> {
    query: &'a Q,
    score: Score<'a>,
    /// For each object, the value to average or the number of its kind.
    values: Vec<f64>,
}

impl<'a> Score<'a> {
    pub(crate) fn new(args: &'a ScoreArgs) -> Option<Self> {
        let mean = args
            .mean
            .as_deref()
            .map(|it| Self::Mean(it, args.min_count.unwrap_or(1).max(1)));
        mean.or(args.distinct.as_deref().map(Self::Distinct))
    }

    /// What it is, after "the" or "the highest". `noun` is what the objects are called.
    pub(crate) fn words(self, noun: &str) -> String {
        match self {
            Self::Mean(column, 1) => format!("mean of {column:?}"),
            Self::Mean(column, least) => format!("mean of {column:?} over at least {least} {noun}"),
            Self::Distinct(column) => format!("number of different values of {column:?}"),
        }
    }

    /// Makes a query one for this score, on the cloud of these groups.
    pub(crate) fn of<Q>(
        self,
        query: &'a Q,
        groups: &[Group<'_>],
    ) -> Result<Scored<'a, Q>, Failure> {
        let cloud = groups[0].cloud;
        let values = match self {
            Self::Mean(..) => cloud.collect(|_: [ParsedNumber; 2], value| value.as_f64()),
            Self::Distinct(_) => {
                let column = usize::from(groups[0].label().is_some());
                let empty = cloud.labels(column).iter().position(String::is_empty);
                let number = |kind| {
                    if Some(kind) == empty {
                        NO_KIND
                    } else {
                        kind as i64
                    }
                };
                let kinds = cloud.label_numbers(column);
                kinds
                    .map(|kind| Ok(number(kind.map_err(Failure::temporary)?) as f64))
                    .collect::<Result<_, Failure>>()?
            }
        };
        Ok(Scored {
            query,
            score: self,
            values,
        })
    }
}

impl<Q: ScoreQuery<D>, const D: usize> SliceQuery<D> for Scored<'_, Q> {
    const WEIGHS: bool = false;

    fn run<W: Weight + Into<ReportedWeight>>(
        &self,
        points: &PointSet<'_, W, D>,
        group: &Group<'_>,
    ) -> Result<Vec<ReportedAnswer>, Failure> {
        let (query, values) = (self.query, &group.own(&self.values));
        match self.score {
            Score::Mean(_, least) => query.run_scored(points, values, &mean(least), group),
            Score::Distinct(_) => query.run_scored(points, values, &kinds(), group),
        }
    }
}

fn mean(least: usize) -> impl Aggregate<f64, Score: Into<ReportedWeight>> {
    Mean::new(least, |&value: &f64| value)
}

/// Each kind counts once, and the empty cells not at all.
fn kinds() -> impl Aggregate<f64, Score: Into<ReportedWeight>> {
    CappedSum::new(
        |&kind: &f64| (kind as i64, 1_u8),
        |&kind| u8::from(kind != NO_KIND),
    )
}
