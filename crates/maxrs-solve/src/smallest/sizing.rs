//! The search for one size.

use maxrs_core::{Bounds, Capture, DoubleDouble, Error, Input, Limits, Number, Size, Source};
use maxrs_grid::Doubtful;

use crate::answer::Answer;
use crate::problem::checked::Problem;
use crate::problem::query::{Options, Request, Subject};

/// A centre, and a size at which the window there holds enough.
#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub(super) center: [f64; 2],
    pub(super) size: f64,
}

/// A window of any size, its points, and the weight that it must hold.
pub(super) struct Sizing<'a> {
    /// At size 1.
    pub(super) subject: Subject<'a>,
    pub(super) options: &'a Options,
    pub(super) input: &'a Input<'a>,
    pub(super) points: Doubtful,
    pub(super) need: Number,
    /// The sizes that are tried lie between these.
    pub(super) range: [f64; 2],
}

impl Sizing<'_> {
    /// The problem for a size, and for the centres in a box if there is one.
    pub(super) fn problem(
        &self,
        size: f64,
        centers: Option<Bounds>,
        limits: Limits,
    ) -> Result<Problem, Error> {
        let mut subject = self.subject;
        match &mut subject {
            Subject::Rectangle { size: sides, .. } => {
                *sides = Size::new(sides.width() * size, sides.height() * size)
            }
            Subject::Ball { radius, .. } => *radius = size.into(),
            Subject::Convex { .. } | Subject::Site { .. } => {}
        }
        let problem = Problem::new(subject, self.options, Request::Smallest)?;
        let allowed = problem.domain.corners::<2>();
        let clamped = |corner: [f64; 2]| {
            let corner = corner.map(DoubleDouble::from);
            allowed.map_or(corner, |[min, max]| {
                [0, 1].map(|axis| corner[axis].clamp(min[axis], max[axis]))
            })
        };
        Ok(problem.piece(
            centers.map(|centers| [centers.min, centers.max].map(clamped)),
            limits,
        ))
    }

    /// The best window of a size among some points, if it reaches `need`.
    pub(super) fn reaching(
        &self,
        size: f64,
        centers: Option<Bounds>,
        points: &dyn Source,
        need: Number,
        limits: Limits,
    ) -> Result<Option<Capture>, Error> {
        // Only a window that reaches the weight need be found.
        let rival = match need {
            Number::Integer(need) => Number::Integer(need - 1).at_most(),
            Number::Float(need) => need * (1.0 - 1e-8),
        };
        let problem = self.problem(
            size,
            centers,
            Limits {
                rival: rival.max(0.0),
                effort: None,
                ..limits
            },
        )?;
        match problem.answer(points) {
            Err(Error::NoAllowedCenter) => Ok(None),
            answer => answer
                .map(|Answer { placed, .. }| Some(placed).filter(|placed| placed.weight >= need)),
        }
    }

    pub(super) fn limits(&self, gap: f64) -> Limits {
        Limits {
            gap,
            ..self.input.control.for_part(0.0)
        }
    }

    /// The centres within a share of a window's reach.
    pub(super) fn around(&self, fit: Fit, share: f64) -> Result<Bounds, Error> {
        let here = Bounds {
            min: fit.center,
            max: fit.center,
        };
        let reach = self
            .problem(fit.size, None, Limits::default())?
            .window_among(self.input)?
            .extent()
            .reach(&here);
        Ok(here.grown(reach.map(|reach| reach * share)))
    }
}
