//! Queries on streams that need not fit in memory.

use std::convert::Infallible;

use maxrs_core::{Error, Packed, Packing, Point, stream_failed};
use maxrs_solve::{Problem, Request, StreamSolution};

use crate::queries::max_crs::MaxCrs;
use crate::queries::max_rs::MaxRs;
use crate::results::shapes::{Circle, Rectangle};
use crate::stream::placement::StreamPlacement;
use crate::stream::storage::Storage;

type Streamed<P, S> =
    Result<StreamPlacement<<P as Point>::Coordinate, <P as Point>::Weight, S>, Error>;
type AnyError = Box<dyn std::error::Error + Send + Sync>;

impl MaxRs {
    /// Finds the best placement among points that need not fit in memory. The stream is read once.
    ///
    /// An upright rectangle in the plane gets the same weight as from [`solve`](Self::solve), in
    /// O((N/B) log_{M/B}(N/B)) block transfers and usually in about four passes over the points.
    /// Other rectangles are as [circles](MaxCrs::solve_stream) are.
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
        let solution = solve_stream(&self.problem(Request::Stream)?, points.into_iter(), storage)?;
        StreamPlacement::new(self.placed(solution.pose()), solution)
    }
}

impl MaxCrs {
    /// Finds the best placement among points that need not fit in memory. The stream is read once.
    ///
    /// The weight is that of [`solve`](Self::solve) as long as the points within a few radii of any
    /// place fit the budget, at 320 bytes each. Where they do not and might hold the optimum, the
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
        let solution = solve_stream(&self.problem(Request::Stream)?, points.into_iter(), storage)?;
        StreamPlacement::new(self.placed(solution.pose().0), solution)
    }
}

fn solve_stream<P: Point>(
    problem: &Problem,
    points: impl Iterator<Item = Result<P, impl Into<AnyError>>>,
    storage: &Storage,
) -> Result<StreamSolution, Error> {
    let mut points = points.enumerate();
    problem.solve_stream(
        storage.open()?,
        Packing::of::<P::Coordinate, P::Weight>(),
        &mut |chunk, count| {
            for (index, point) in points.by_ref().take(count) {
                chunk.push(Packed::checked(
                    index,
                    &point.map_err(|cause| stream_failed(index, cause.into()))?,
                )?);
            }
            Ok(())
        },
    )
}
