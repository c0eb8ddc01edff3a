//! The options that all queries share, under one name each.

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{
    Bounds, Capture, Control, Corners, Input, Limits, Number, Source, canonical_metric, exact_corners, unsupported,
    weight_from,
};
use maxrs_quadrant::Cell;

use crate::{Algorithm, Boundary, Coordinate, Error, Globe, Metric, Rect, Score, Weight};

#[derive(Clone, Debug)]
pub(crate) struct Options<const D: usize> {
    pub(crate) boundary: Boundary,
    pub(crate) within: Option<Rect<D>>,
    /// Valid centres that take the place of `within` on the first two axes, when the query is a piece of a larger one.
    pub(crate) piece: Option<Corners>,
    pub(crate) algorithm: Algorithm,
    pub(crate) globe: Option<Globe>,
    pub(crate) limits: Limits,
}

/// A result in no particular weight type.
pub(crate) struct Answer<const D: usize> {
    pub(crate) capture: Capture<D>,
    pub(crate) upper_bound: Number,
}

impl<const D: usize> Answer<D> {
    /// The result of a search that was exact as far as its limits allowed.
    pub(crate) fn searched(input: &Input<'_>, capture: Capture<D>) -> Self {
        Self { upper_bound: input.control.upper_bound(capture.weight), capture }
    }

    pub(crate) fn score<W: Weight>(self) -> Result<Score<W>, Error> {
        Ok(Score { weight: weight_from(self.capture.weight)?, covered: self.capture.covered })
    }
}

impl<const D: usize> Options<D> {
    pub(crate) fn new(boundary: Boundary) -> Self {
        Self { boundary, within: None, piece: None, algorithm: Algorithm::Auto, globe: None, limits: Limits::default() }
    }

    /// The same rules for one given centre, which leaves nothing to choose or to cut short.
    pub(crate) fn pinned(&self, center: [impl Coordinate; D]) -> Self {
        Self { within: Some(Rect::new(center, center)), globe: self.globe, ..Self::new(self.boundary) }
    }

    /// Starts the clock, checks the points, and runs `query` on them.
    pub(crate) fn run<R: Send>(
        &self,
        source: &dyn Source,
        query: impl FnOnce(&Input<'_>) -> Result<R, Error> + Send,
    ) -> Result<R, Error> {
        let control = Control::new(&self.limits)?;
        let answer = parallel::enter(source.count() >= SHARE_FROM, || query(&Input::new(source, &control)?));
        control.check().and(answer)
    }

    /// The metric in its plainest variant, if it is valid where the query lies.
    pub(crate) fn checked_metric(&self, metric: Metric) -> Result<Metric, Error> {
        match canonical_metric(metric)? {
            metric if metric == Metric::L2 || self.globe.is_none() => Ok(metric),
            _ => Err(unsupported("another metric on the globe", "project the points to a plane first")),
        }
    }

    /// For queries in space.
    pub(crate) fn require_no_globe(&self) -> Result<(), Error> {
        let refusal = unsupported(
            "a third coordinate on the globe",
            "leave it out, or use Cartesian coordinates without the globe",
        );
        if self.globe.is_some() { Err(refusal) } else { Ok(()) }
    }

    /// The caller's box, if there is one.
    pub(crate) fn corners(&self) -> Result<Option<Corners<D>>, Error> {
        self.within.map(exact_corners).transpose()
    }

    /// The allowed centres; without `within`, all that lie within `reach` of the extent.
    pub(crate) fn centers(&self, extent: &Bounds<D>, reach: f64) -> Result<Cell<D>, Error> {
        let cell = self.corners()?.map_or_else(|| Cell::around(extent, reach), |[min, max]| Cell { min, max });
        Ok(self.piece.map_or(cell, |[min, max]| cell.with_shadow(Cell { min, max })))
    }
}

impl Options<2> {
    /// The allowed centres, if they are confined.
    pub(crate) fn confines(&self) -> Result<Option<Corners>, Error> {
        Ok(self.piece.or(self.corners()?))
    }
}

/// The setters for the field `options` of a builder in `$dimensions` dimensions.
macro_rules! shared_options {
    ($dimensions:tt) => {
        /// Sets whether a point exactly on the edge counts.
        pub fn boundary(mut self, boundary: $crate::Boundary) -> Self {
            self.options.boundary = boundary;
            self
        }

        /// Confines the centre to a closed box. The shape itself may reach beyond it.
        ///
        /// On the globe, a box across the antimeridian runs from 170 to 190, say.
        pub fn within(mut self, centers: impl Into<$crate::Rect<$dimensions>>) -> Self {
            self.options.within = Some(centers.into());
            self
        }

        /// Chooses the method. One that the query does not have is an error.
        pub fn algorithm(mut self, algorithm: $crate::Algorithm) -> Self {
            self.options.algorithm = algorithm;
            self
        }

        /// Takes x and y as longitude and latitude in degrees, and lengths along the globe's surface.
        pub fn globe(mut self, globe: $crate::Globe) -> Self {
            self.options.globe = Some(globe);
            self
        }

        /// Ends the search after this time, with the best so far and a true upper bound.
        ///
        /// The passes over the points before and after the search are not cut short. Under any limit
        /// the upper bound, too, must fit the weight type. A search with a time limit, even
        /// `Duration::MAX`, is never refused as [too much work](crate::Error::TooMuchWork).
        pub fn time_limit(mut self, limit: std::time::Duration) -> Self {
            self.options.limits.time = Some(limit);
            self
        }

        /// Ends the search, as a time limit would, once the flag is set.
        pub fn cancel_flag(mut self, flag: std::sync::Arc<std::sync::atomic::AtomicBool>) -> Self {
            self.options.limits.cancel = Some(flag);
            self
        }

        /// Accepts an answer once the optimum is proven to exceed it by at most this share: 0.01 is 1%.
        pub fn gap(mut self, share: f64) -> Self {
            self.options.limits.gap = share;
            self
        }

        /// Calls `callback` while the search runs, from any of its threads and at most every 20 ms.
        pub fn on_progress(mut self, callback: impl Fn($crate::Progress) + Send + Sync + 'static) -> Self {
            self.options.limits.progress = Some(std::sync::Arc::new(callback));
            self
        }
    };
}

pub(crate) use shared_options;
