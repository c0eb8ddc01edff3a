//! A mean or a count of kinds in place of the sum of the weights.

use maxrs::aggregates::{CappedSum, Mean};
use maxrs::{Aggregate, Coordinate};
use maxrs_io::ParsedNumber;

use super::groups::Group;
use super::scale::DecimalScale;
use super::typed::{Grouped, each_group};
use crate::args::ScoreArgs;
use crate::failure::Failure;
use crate::output::{ReportedAnswer, ReportedWeight};

/// A position with the value to average, or with the number of its kind.
pub(crate) type Valued<C, const D: usize> = ([C; D], f64);

/// The score, with the name of its column.
#[derive(Clone, Copy)]
pub(crate) enum Score<'a> {
    Mean(&'a str, usize),
    Distinct(&'a str),
}

/// Something to compute for an aggregate.
pub(crate) trait ScoreQuery<const D: usize> {
    fn run_scored<C: Coordinate, A: Aggregate<Valued<C, D>, Score: Into<ReportedWeight>>>(
        &self,
        points: &[Valued<C, D>],
        aggregate: &A,
        group: &Group<'_>,
    ) -> Result<Vec<ReportedAnswer>, Failure>;
}

impl<'a> Score<'a> {
    pub(crate) fn new(args: &'a ScoreArgs) -> Option<Self> {
        let mean = args
            .mean
            .as_deref()
            .map(|it| Self::Mean(it, args.min_count.unwrap_or(1).max(1)));
        mean.or(args.distinct.as_deref().map(Self::Distinct))
    }

    /// What it is, after "the" or "the highest".
    pub(crate) fn words(self) -> String {
        match self {
            Self::Mean(column, 1) => format!("mean of {column:?}"),
            Self::Mean(column, least) => format!("mean of {column:?} over at least {least} points"),
            Self::Distinct(column) => format!("number of different values of {column:?}"),
        }
    }

    /// Runs a query on each of a cloud's groups.
    pub(crate) fn run<const D: usize>(
        self,
        query: &impl ScoreQuery<D>,
        groups: &[Group<'_>],
        scale: DecimalScale,
    ) -> Result<Grouped, Failure> {
        if scale.is_whole {
            self.run_at(query, groups, |at| at.scaled(scale.decimals).unwrap_or(0))
        } else {
            self.run_at(query, groups, ParsedNumber::as_f64)
        }
    }

    fn run_at<C: Coordinate, const D: usize>(
        self,
        query: &impl ScoreQuery<D>,
        groups: &[Group<'_>],
        coordinate: impl Fn(ParsedNumber) -> C + Sync + Copy,
    ) -> Result<Grouped, Failure> {
        let cloud = groups[0].cloud;
        let mut points = cloud.collect(|at, value| (at.map(coordinate), value.as_f64()));
        if let Self::Mean(_, least) = self {
            let mean = Mean::new(least, |point: &Valued<C, D>| point.1);
            return each_group(groups, &|it| query.run_scored(&it.own(&points), &mean, it));
        }
        let column = usize::from(groups[0].label().is_some());
        for (point, kind) in points.iter_mut().zip(cloud.label_numbers(column)) {
            point.1 = kind.map_err(Failure::temporary)? as f64;
        }
        // Each kind counts once, and the empty cells not at all.
        let empty = cloud.labels(column).iter().position(String::is_empty);
        let kinds = CappedSum::new(
            |point: &Valued<C, D>| (point.1 as usize, 1_u8),
            |&kind| u8::from(Some(kind) != empty),
        );
        each_group(groups, &|it| query.run_scored(&it.own(&points), &kinds, it))
    }
}
