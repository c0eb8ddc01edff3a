//! Queries on streams that need not fit in memory.

use std::convert::Infallible;

use maxrs_core::pieces::Reach;
use maxrs_core::{Control, Corners, Number, Packed, Packing, stream_failed};
use maxrs_external::{StreamResult, Job, Spool};

use crate::divisible::Divisible;
use crate::streamed_query::{StreamedQuery, is_in_pieces};
use crate::{Algorithm, Circle, Error, MaxCrs, MaxRs, Metric, Point, Rectangle, Storage, StreamPlacement};

type Streamed<P, S> = Result<StreamPlacement<<P as Point>::Coordinate, <P as Point>::Weight, S>, Error>;
type AnyError = Box<dyn std::error::Error + Send + Sync>;

impl MaxRs {
    /// Finds the best placement among points that need not fit in memory. The stream is read once.
    ///
    /// An upright rectangle in the plane gets the same weight as from [`solve`](Self::solve), in
    /// O((N/B) log_{M/B}(N/B)) block transfers and usually in about four passes over the points. Other
    /// rectangles are as [circles](MaxCrs::solve_stream) are.
    ///
    /// ```
    /// use maxrs::{MaxRs, Storage};
    ///
    /// let points = (0..100_000).map(|step| [step % 317, step / 317]);
    /// let best = MaxRs::new((2, 1)).solve_stream(points, &Storage::new(1 << 20))?;
    /// assert_eq!((best.weight(), best.covered().count()), (6, 6));
    /// # Ok::<(), maxrs::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), if the storage is not valid, and if the temporary file fails.
    pub fn solve_stream<P: Point>(
        &self,
        points: impl IntoIterator<Item = P>,
        storage: &Storage,
    ) -> Streamed<P, Rectangle> {
        self.try_solve_stream(points.into_iter().map(Ok::<_, Infallible>), storage)
    }

    /// [`solve_stream`](Self::solve_stream) for a stream that can fail.
    ///
    /// # Errors
    ///
    /// As [`solve_stream`](Self::solve_stream), and [`Error::Stream`] for the stream's first error.
    pub fn try_solve_stream<P: Point>(
        &self,
        points: impl IntoIterator<Item = Result<P, impl Into<AnyError>>>,
        storage: &Storage,
    ) -> Streamed<P, Rectangle> {
        self.check_minimize()?;
        let in_pieces = is_in_pieces(self.options.algorithm, self.reach()?)?;
        let run = Run::start(StreamedQuery::rectangle(self), self.minimize, points.into_iter(), storage)?;
        let (catch, bound) = run.job().solve(in_pieces)?;
        let shape = self.placed(catch.center, catch.angle);
        StreamPlacement::new(run, catch, bound, shape)
    }
}

impl MaxCrs {
    /// Finds the best placement among points that need not fit in memory. The stream is read once.
    ///
    /// The weight is that of [`solve`](Self::solve) as long as the points within a few radii of any
    /// place fit the budget, at about 300 bytes each. Where they do not and might hold the optimum, the
    /// result is the best that was found, with a true [upper bound](StreamPlacement::upper_bound).
    /// The [approximation](Self::approximate) keeps its promise under any budget.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), if the storage is not valid, and if the temporary file fails.
    pub fn solve_stream<P: Point>(
        &self,
        points: impl IntoIterator<Item = P>,
        storage: &Storage,
    ) -> Streamed<P, Circle> {
        self.try_solve_stream(points.into_iter().map(Ok::<_, Infallible>), storage)
    }

    /// [`solve_stream`](Self::solve_stream) for a stream that can fail.
    ///
    /// # Errors
    ///
    /// As [`solve_stream`](Self::solve_stream), and [`Error::Stream`] for the stream's first error.
    pub fn try_solve_stream<P: Point>(
        &self,
        points: impl IntoIterator<Item = Result<P, impl Into<AnyError>>>,
        storage: &Storage,
    ) -> Streamed<P, Circle> {
        let reach = self.clone().algorithm(Algorithm::Auto).reach()?;
        let square = Reach::Upright([(2.0 * self.radius.rounded).into(); 2]);
        let in_pieces = is_in_pieces(self.options.algorithm, if self.approximate { square } else { reach })?;
        let run = Run::start(StreamedQuery::circle(self), false, points.into_iter(), storage)?;
        let (catch, bound) = if self.approximate {
            self.approximate_on_disk(&run, square, in_pieces)
        } else {
            run.job().solve(in_pieces)
        }?;
        let shape = self.placed(catch.center);
        StreamPlacement::new(run, catch, bound, shape)
    }

    fn approximate_on_disk(&self, run: &Run, reach: Reach, in_pieces: bool) -> Result<(StreamResult, Number), Error> {
        let query = &StreamedQuery::circle(&self.clone().metric(Metric::LInf));
        let (square, bound) = Job { query, reach, ..run.job() }.solve(in_pieces)?;
        let circle = run.job().near_square(square.center)?;
        if 4.0 * circle.weight.rounded() < square.weight.rounded() {
            // The radius is near the spacing of the floats, and the five centres were rounded off.
            return run.job().solve(true);
        }
        Ok((circle, bound))
    }
}

/// A query whose points are on disk.
pub(crate) struct Run {
    pub(crate) query: StreamedQuery,
    pub(crate) spool: Spool,
    /// Whether the weights on disk have the opposite sign.
    pub(crate) is_negated: bool,
    reach: Reach,
    within: Option<Corners>,
    control: Control,
}

impl Run {
    fn start<P: Point>(
        query: StreamedQuery,
        is_negated: bool,
        points: impl Iterator<Item = Result<P, impl Into<AnyError>>>,
        storage: &Storage,
    ) -> Result<Self, Error> {
        let (reach, within, mut limits) =
            (query.divisible().reach()?, query.divisible().allowed()?, query.divisible().options().limits.clone());
        limits.progress = limits.progress.filter(|_| !is_negated);
        let (control, packing) = (Control::new(&limits)?, Packing::of::<P::Coordinate, P::Weight>());
        let packed = points.enumerate().map(|(index, point)| {
            let point = Packed::new(&point.map_err(|cause| stream_failed(index, cause.into()))?);
            Ok(if is_negated { packing.negated(point) } else { point })
        });
        let spool = Spool::fill(storage.open()?, packing, &query, packed)?;
        Ok(Self { query, spool, is_negated, reach, within, control })
    }

    fn job(&self) -> Job<'_> {
        let Self { query, spool, control, .. } = self;
        Job {
            spool,
            query,
            reach: self.reach,
            boundary: query.divisible().options().boundary,
            within: self.within,
            control,
        }
    }

    /// A weight on disk as the caller means it.
    pub(crate) fn as_given(&self, weight: Number) -> Number {
        if self.is_negated { -weight } else { weight }
    }
}
