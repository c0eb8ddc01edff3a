//! Hands the numbers to a query in the narrowest types that lose nothing.

use std::io;

use maxrs::{Coordinate, Point, Storage};

use super::{Cloud, ParsedNumber};
use crate::failure::Failure;
use crate::output::{ReportedAnswer, ReportedWeight};
use crate::scale::DecimalScale;

/// Something to compute from points of any type.
pub(crate) trait SliceQuery<const D: usize> {
    fn run<P: Point<D, Weight: Into<ReportedWeight>>>(
        &self,
        points: &[P],
    ) -> Result<Vec<ReportedAnswer>, Failure>;
}

/// Something to compute from a stream of points of any type.
pub(crate) trait StreamQuery {
    fn run_stream<P: Point<Weight: Into<ReportedWeight>>>(
        &self,
        points: impl Iterator<Item = io::Result<P>>,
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

fn whole(number: ParsedNumber) -> i128 {
    if let ParsedNumber::Wide(value) = number {
        value
    } else {
        number.scaled(0).unwrap_or(0).into()
    }
}

impl Cloud {
    fn has_whole_weights(&self) -> bool {
        self.extreme_weights()
            .all(|weight| matches!(weight, ParsedNumber::Decimal(_, 0) | ParsedNumber::Wide(_)))
    }

    pub(crate) fn run<const D: usize>(
        &self,
        query: &impl SliceQuery<D>,
        scale: DecimalScale,
    ) -> Result<Vec<ReportedAnswer>, Failure> {
        if scale.is_whole {
            self.run_at(query, |at| at.scaled(scale.decimals).unwrap_or(0))
        } else {
            self.run_at(query, ParsedNumber::as_f64)
        }
    }

    fn run_at<C: Coordinate, const D: usize>(
        &self,
        query: &impl SliceQuery<D>,
        coordinate: impl Fn(ParsedNumber) -> C + Sync + Copy,
    ) -> Result<Vec<ReportedAnswer>, Failure> {
        if !self.has_whole_weights() {
            query.run(&self.collect(|position, weight| (position.map(coordinate), weight.as_f64())))
        } else if self
            .extreme_weights()
            .any(|weight| matches!(weight, ParsedNumber::Wide(_)))
        {
            query.run(&self.collect(|position, weight| (position.map(coordinate), whole(weight))))
        } else {
            query.run(
                &self.collect(|position, weight| {
                    Narrow(position.map(coordinate), whole(weight) as i64)
                }),
            )
        }
    }

    pub(crate) fn run_stream(
        &self,
        query: &impl StreamQuery,
        scale: DecimalScale,
        storage: &Storage,
    ) -> Result<ReportedAnswer, Failure> {
        if scale.is_whole {
            self.stream_at(query, storage, |at| at.scaled(scale.decimals).unwrap_or(0))
        } else {
            self.stream_at(query, storage, ParsedNumber::as_f64)
        }
    }

    fn stream_at<C: Coordinate>(
        &self,
        query: &impl StreamQuery,
        storage: &Storage,
        coordinate: impl Fn(ParsedNumber) -> C + Copy,
    ) -> Result<ReportedAnswer, Failure> {
        let points = self.stream().map_err(Failure::Temporary)?;
        if self.has_whole_weights() {
            query.run_stream(
                points.map(|point| point.map(|(at, weight)| (at.map(coordinate), whole(weight)))),
                storage,
            )
        } else {
            query.run_stream(
                points.map(|point| point.map(|(at, weight)| (at.map(coordinate), weight.as_f64()))),
                storage,
            )
        }
    }
}
