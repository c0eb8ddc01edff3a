//! Hands the numbers to a query in the narrowest types that lose nothing.

use std::io;

use maxrs::{Coordinate, Point, Storage};

use super::{Cloud, Number};
use crate::failure::Failure;
use crate::output::{Answer, Total};
use crate::scale::Scale;

/// Something to compute from points of any type.
pub(crate) trait Query<const D: usize> {
    fn run<P: Point<D, Weight: Into<Total>>>(&self, points: &[P]) -> Result<Vec<Answer>, Failure>;
}

/// Something to compute from a stream of points of any type.
pub(crate) trait StreamQuery {
    fn run_stream<P: Point<Weight: Into<Total>>>(
        &self,
        points: impl Iterator<Item = io::Result<P>>,
        storage: &Storage,
    ) -> Result<Answer, Failure>;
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

fn whole(number: Number) -> i128 {
    if let Number::Wide(value) = number {
        value
    } else {
        number.scaled(0).unwrap_or(0).into()
    }
}

impl Cloud {
    fn has_whole_weights(&self) -> bool {
        self.extreme_weights()
            .all(|weight| matches!(weight, Number::Decimal(_, 0) | Number::Wide(_)))
    }

    pub(crate) fn run<const D: usize>(
        &self,
        query: &impl Query<D>,
        scale: Scale,
    ) -> Result<Vec<Answer>, Failure> {
        if scale.is_whole {
            self.run_at(query, |at| at.scaled(scale.decimals).unwrap_or(0))
        } else {
            self.run_at(query, Number::as_f64)
        }
    }

    fn run_at<C: Coordinate, const D: usize>(
        &self,
        query: &impl Query<D>,
        coordinate: impl Fn(Number) -> C + Sync + Copy,
    ) -> Result<Vec<Answer>, Failure> {
        if !self.has_whole_weights() {
            query.run(&self.collect(|position, weight| (position.map(coordinate), weight.as_f64())))
        } else if self
            .extreme_weights()
            .any(|weight| matches!(weight, Number::Wide(_)))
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
        scale: Scale,
        storage: &Storage,
    ) -> Result<Answer, Failure> {
        if scale.is_whole {
            self.stream_at(query, storage, |at| at.scaled(scale.decimals).unwrap_or(0))
        } else {
            self.stream_at(query, storage, Number::as_f64)
        }
    }

    fn stream_at<C: Coordinate>(
        &self,
        query: &impl StreamQuery,
        storage: &Storage,
        coordinate: impl Fn(Number) -> C + Copy,
    ) -> Result<Answer, Failure> {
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
