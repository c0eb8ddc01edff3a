//! The best rectangle, at any time while points come and go.

use std::marker::PhantomData;

use maxrs_core::{Error, Point, Points, Size, Weight, weight_from};
use maxrs_solve::{LiveIndex, Request};

use crate::queries::max_rs::MaxRs;
use crate::results::placement::Placement;
use crate::results::shapes::Rectangle;

/// Live MaxRS: an index that always knows where an upright rectangle covers the most weight.
///
/// An update and a query together take about 20 µs among a million points, amortised. Weights may
/// be negative. [`MaxRs::index`] has the options.
///
/// Points have ids, which results list in place of indices. The first ids are the places in the
/// slice, and no id is given out twice. An update that fails changes nothing.
///
/// ```
/// let mut index = maxrs::RectangleIndex::new(&[(0, 0, 3), (9, 9, 4)], (2, 2))?;
/// let id = index.insert((1, 1, 2))?;
/// assert_eq!(index.best()?.covered(), [0, id]);
/// index.remove(0)?;
/// assert_eq!(index.best()?.center(), [9.0, 9.0]);
/// # Ok::<(), maxrs::Error>(())
/// ```
#[derive(Clone)]
pub struct RectangleIndex<W> {
    index: LiveIndex,
    size: Size,
    weights: PhantomData<W>,
}

impl MaxRs {
    /// Builds a [`RectangleIndex`] with this query's size, boundary and box. Limits are ignored.
    ///
    /// # Errors
    ///
    /// As [`RectangleIndex::new`], and if the rectangle may turn or lies on the globe.
    pub fn index<P: Point>(&self, points: &[P]) -> Result<RectangleIndex<P::Weight>, Error> {
        Ok(RectangleIndex {
            index: LiveIndex::of_windows(&self.problem(Request::Index)?, &Points(points))?,
            size: self.size,
            weights: PhantomData,
        })
    }
}

impl<W: Weight> RectangleIndex<W> {
    /// Builds the index over some points, or over none. Points on the edge count.
    ///
    /// # Errors
    ///
    /// If a coordinate, a weight or the size is not valid.
    pub fn new(points: &[impl Point<Weight = W>], size: impl Into<Size>) -> Result<Self, Error> {
        MaxRs::new(size).index(points)
    }

    /// The best placement. Without points it covers nothing.
    ///
    /// # Errors
    ///
    /// If the best total does not fit the weight type.
    pub fn best(&self) -> Result<Placement<W, Rectangle>, Error> {
        let best = self.index.best_in(None)?;
        let shape = Rectangle {
            center: best.center,
            size: self.size,
            angle: 0.0,
            globe: None,
        };
        Ok(Placement::bounded(
            weight_from(best.weight)?,
            None,
            best.covered,
            shape,
        ))
    }

    /// Adds a point, and returns its id.
    ///
    /// # Errors
    ///
    /// If a coordinate or the weight is not valid.
    pub fn insert(&mut self, point: impl Point<Weight = W>) -> Result<usize, Error> {
        self.index.insert_client(&Points(&[point]))
    }

    /// Removes a point.
    ///
    /// # Errors
    ///
    /// If no point has this id.
    pub fn remove(&mut self, id: usize) -> Result<(), Error> {
        self.index.remove_client("point", id)
    }

    /// How many points there are.
    pub fn len(&self) -> usize {
        self.index.counts()[0]
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<W> std::fmt::Debug for RectangleIndex<W> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let points = self.index.counts()[0];
        formatter
            .debug_struct("RectangleIndex")
            .field("size", &self.size)
            .field("points", &points)
            .finish_non_exhaustive()
    }
}
