//! The builders as the out-of-core search sees them.

use maxrs_core::pieces::Reach;
use maxrs_core::{Capture, Corners, Input, Limits, Number, DoubleDouble, Source, unsupported};
use maxrs_external::Query;

use crate::divisible::Divisible;
use crate::options::{Answer, Options};
use crate::{Algorithm, Error, MaxCrs, MaxRs};

/// An exact query for the greatest weight, with the algorithm left to the engines.
pub(crate) enum StreamedQuery {
    Rectangle(MaxRs),
    Circle(MaxCrs),
}

impl StreamedQuery {
    pub(crate) fn rectangle(query: &MaxRs) -> Self {
        Self::Rectangle(query.clone().minimize(false).algorithm(Algorithm::Auto))
    }

    pub(crate) fn circle(query: &MaxCrs) -> Self {
        Self::Circle(query.clone().approximate(false).algorithm(Algorithm::Auto))
    }

    pub(crate) fn divisible(&self) -> &dyn Divisible<2> {
        match self {
            Self::Rectangle(query) => query,
            Self::Circle(query) => query,
        }
    }
}

impl Query for StreamedQuery {
    fn check(&self, input: &Input<'_>) -> Result<(), Error> {
        self.divisible().check(input)
    }

    fn solve_in(&self, points: &dyn Source, region: Corners, limits: Limits) -> Result<(Capture, Number), Error> {
        let Answer { capture, upper_bound } = self.divisible().answer_in(points, Some(region), limits)?;
        Ok((capture, upper_bound))
    }

    fn covered_at(&self, points: &dyn Source, center: [DoubleDouble; 2], angle: f64) -> Result<Vec<usize>, Error> {
        let options =
            Options { piece: Some([center; 2]), limits: Limits::default(), ..self.divisible().options().clone() };
        let answer = match self {
            Self::Rectangle(query) if query.rotate => MaxRs { options, ..*query }.turned(points, angle),
            _ => self.divisible().answer_with(options, points),
        };
        Ok(answer?.capture.covered)
    }
}

/// Whether to cut a query into pieces, or to give all of it to the distribution sweep.
pub(crate) fn is_in_pieces(algorithm: Algorithm, reach: Reach) -> Result<bool, Error> {
    match (algorithm, reach) {
        (Algorithm::Auto, _) => Ok(true),
        (Algorithm::DistributionSweep, Reach::Upright(_)) => Ok(false),
        _ => Err(unsupported(
            "this algorithm for this shape on a stream",
            "leave it at auto; the distribution sweep takes upright rectangles in the plane and the approximate circle",
        )),
    }
}
