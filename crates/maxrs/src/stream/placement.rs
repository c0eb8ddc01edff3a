//! The answer to a query on a stream.

use std::marker::PhantomData;

use maxrs_core::{Coordinate, Error, Weight, weight_from};
use maxrs_solve::StreamSolution;

use crate::input::weighted_point::WeightedPoint;
use crate::results::shapes::{Rectangle, Shape};

/// A [`Placement`](crate::Placement) whose covered points, with coordinates `C`, stay on disk.
///
/// It keeps the temporary file until it is dropped.
pub struct StreamPlacement<C, W, S> {
    weight: W,
    upper_bound: W,
    shape: S,
    solution: StreamSolution,
    coordinates: PhantomData<C>,
}

impl<C: Coordinate, W: Weight, S: Shape> StreamPlacement<C, W, S> {
    pub(crate) fn new(shape: S, solution: StreamSolution) -> Result<Self, Error> {
        let weight = weight_from(solution.weight)?;
        let upper_bound = weight_from(solution.bound.unwrap_or(solution.weight))?;
        Ok(Self {
            weight,
            upper_bound,
            shape,
            solution,
            coordinates: PhantomData,
        })
    }

    /// The sum of the covered points' weights.
    pub fn weight(&self) -> W {
        self.weight
    }

    /// How many points are covered.
    pub fn count(&self) -> usize {
        self.solution.count() as usize
    }

    /// The covered points in the order of the stream, each with its place in it. An error is the
    /// last item.
    ///
    /// Each call reads all the points from the temporary file once.
    pub fn covered(&self) -> impl Iterator<Item = Result<(usize, WeightedPoint<C, W>), Error>> {
        self.solution.covered().map(|covered| {
            let (index, point, weight) = covered?;
            Ok((
                index as usize,
                WeightedPoint::new(point.position(index as usize)?, weight_from(weight)?),
            ))
        })
    }

    /// The centre; see [`Placement::center`](crate::Placement::center).
    pub fn center(&self) -> S::Position {
        self.shape.center()
    }

    /// The placed shape.
    pub fn shape(&self) -> &S {
        &self.shape
    }

    /// See [`Placement::upper_bound`](crate::Placement::upper_bound).
    pub fn upper_bound(&self) -> W {
        self.upper_bound
    }

    /// See [`Placement::lower_bound`](crate::Placement::lower_bound).
    pub fn lower_bound(&self) -> Option<W> {
        weight_from(self.solution.lower_bound?).ok()
    }

    /// Whether the search proved that no placement is better.
    pub fn is_optimal(&self) -> bool {
        self.solution.bound.is_none()
    }

    /// How many blocks the query read from its temporary file.
    pub fn blocks_read(&self) -> u64 {
        self.solution.transfers[0]
    }

    /// How many blocks the query wrote, the copy of the stream among them.
    pub fn blocks_written(&self) -> u64 {
        self.solution.transfers[1]
    }

    /// How many bytes a block has.
    pub fn block_size(&self) -> usize {
        self.solution.block_size()
    }
}

impl<C, W> StreamPlacement<C, W, Rectangle> {
    /// The rectangle's angle; see [`Rectangle::angle`].
    pub fn angle(&self) -> f64 {
        self.shape.angle()
    }

    /// The rectangle's four corners; see [`Rectangle::corners`].
    pub fn corners(&self) -> [[f64; 2]; 4] {
        self.shape.corners()
    }
}

impl<C, W: std::fmt::Debug, S: std::fmt::Debug> std::fmt::Debug for StreamPlacement<C, W, S> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("StreamPlacement")
            .field("weight", &self.weight)
            .field("upper_bound", &self.upper_bound)
            .field("count", &self.solution.count())
            .field("shape", &self.shape)
            .finish_non_exhaustive()
    }
}
