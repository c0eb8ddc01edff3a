//! The answer to a query on a stream.

use std::marker::PhantomData;

use maxrs_core::{Number, weight_from};
use maxrs_external::StreamResult;

use crate::stream::Run;
use crate::{Coordinate, Error, Rectangle, Shape, Weight, WeightedPoint};

/// A [`Placement`](crate::Placement) whose covered points, with coordinates `C`, stay on disk.
///
/// It keeps the temporary file until it is dropped.
pub struct StreamPlacement<C, W, S> {
    weight: W,
    upper_bound: W,
    optimal: bool,
    shape: S,
    transfers: [u64; 2],
    catch: StreamResult,
    run: Run,
    coordinates: PhantomData<C>,
}

impl<C: Coordinate, W: Weight, S: Shape> StreamPlacement<C, W, S> {
    pub(crate) fn new(run: Run, catch: StreamResult, bound: Number, shape: S) -> Result<Self, Error> {
        let weight = weight_from(run.as_given(catch.weight))?;
        let upper_bound = if run.is_negated { weight } else { weight_from(bound.max(catch.weight))? };
        let (optimal, transfers) = (bound <= catch.weight, run.spool.store.transfers());
        Ok(Self { weight, upper_bound, optimal, shape, transfers, catch, run, coordinates: PhantomData })
    }

    /// The sum of the covered points' weights.
    pub fn weight(&self) -> W {
        self.weight
    }

    /// How many points are covered.
    pub fn count(&self) -> usize {
        self.catch.count as usize
    }

    /// The covered points in the order of the stream, each with its place in it. An error is the last item.
    ///
    /// Each call reads all the points from the temporary file once.
    pub fn covered(&self) -> impl Iterator<Item = Result<(usize, WeightedPoint<C, W>), Error>> {
        let Run { query, spool, .. } = &self.run;
        self.catch.covered(spool, query).map(|covered| {
            let (index, point) = covered?;
            Ok((
                index as usize,
                WeightedPoint::new(
                    point.position(),
                    weight_from(self.run.as_given(spool.packing.weight(point.amount)))?,
                ),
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

    /// Whether the search proved that no placement is better.
    pub fn is_optimal(&self) -> bool {
        self.optimal
    }

    /// How many blocks the query read from its temporary file.
    pub fn blocks_read(&self) -> u64 {
        self.transfers[0]
    }

    /// How many blocks the query wrote, the copy of the stream among them.
    pub fn blocks_written(&self) -> u64 {
        self.transfers[1]
    }

    /// How many bytes a block has.
    pub fn block_size(&self) -> usize {
        self.run.spool.store.budget.block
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
            .field("count", &self.catch.count)
            .field("shape", &self.shape)
            .finish_non_exhaustive()
    }
}
