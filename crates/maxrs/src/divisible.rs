//! What the queries for one shape offer to those who cut them into pieces.

use maxrs_core::pieces::Reach;
use maxrs_core::{Corners, Input, Limits, Source, degrees_spanned, exact_sides, float_length};

use crate::goal::Goal;
use crate::on_globe::centers_on_globe;
use crate::options::{Answer, Options};
use crate::{Error, MaxCrs, MaxRs, Metric};

/// A query for one shape.
pub(crate) trait Divisible<const D: usize>: Send + Sync {
    fn options(&self) -> &Options<D>;

    /// The extent of the shape, if the query is valid.
    fn reach(&self) -> Result<Reach, Error>;

    /// Whether every `i64` is a coordinate and weights may be negative.
    fn takes_all(&self) -> bool;

    /// The answer under other options.
    fn answer_with(&self, options: Options<D>, points: &dyn Source) -> Result<Answer<D>, Error>;

    /// The answer with its centre in `region`, if one is given.
    fn answer_in(&self, points: &dyn Source, region: Option<Corners>, limits: Limits) -> Result<Answer<D>, Error> {
        self.answer_with(Options { piece: region, limits, ..self.options().clone() }, points)
    }

    /// The first two axes of the allowed centres, which on the globe are never `None`.
    fn allowed(&self) -> Result<Option<Corners>, Error> {
        let within = self.options().corners()?.map(|corners| corners.map(|corner| [corner[0], corner[1]]));
        if self.options().globe.is_some() {
            centers_on_globe(within).map(|cell| Some([cell.min, cell.max]))
        } else {
            Ok(within)
        }
    }

    /// Refuses valid points that the query does not take.
    fn check(&self, input: &Input<'_>) -> Result<(), Error> {
        if self.options().globe.is_some() {
            input.require_degrees()?;
        }
        if self.takes_all() { Ok(()) } else { input.require_gains().and(input.require_floats::<D>()).map(drop) }
    }
}

impl Divisible<2> for MaxRs {
    fn options(&self) -> &Options<2> {
        &self.options
    }

    fn reach(&self) -> Result<Reach, Error> {
        let sides = exact_sides(self.size)?;
        Ok(match self.options.globe {
            _ if self.rotate => Reach::Round(self.turning_rectangle()?.radius()),
            Some(globe) => Reach::GlobeRectangle(self.degrees(globe)?),
            None => Reach::Upright(sides),
        })
    }

    fn takes_all(&self) -> bool {
        !self.rotate && self.options.globe.is_none()
    }

    fn answer_with(&self, options: Options<2>, points: &dyn Source) -> Result<Answer<2>, Error> {
        Self { options, ..*self }.answer(points, Goal::Sum)
    }
}

impl<const D: usize> Divisible<D> for MaxCrs<D> {
    fn options(&self) -> &Options<D> {
        &self.options
    }

    fn reach(&self) -> Result<Reach, Error> {
        let (metric, radius) = (self.checked_metric()?, float_length("radius", self.radius)?);
        Ok(match self.options.globe {
            Some(globe) => Reach::Cap(degrees_spanned(globe, "radius", self.radius)?),
            None if metric == Metric::LInf => Reach::Upright([(2.0 * radius).into(); 2]),
            None => Reach::Round(radius),
        })
    }

    fn takes_all(&self) -> bool {
        false
    }

    fn answer_with(&self, options: Options<D>, points: &dyn Source) -> Result<Answer<D>, Error> {
        Self { options, ..*self }.answer(points, Goal::Sum)
    }
}
