//! The problem: a query that has passed every check that does not need its points.

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{
    Bounds, Control, Corners, Domain, DoubleDouble, Error, Geometry, Input, Limits, Objects,
    Source, exact_corners, invalid_option,
};

use crate::problem::algorithm::Algorithm;
use crate::problem::combinations::{Feature, Features};
use crate::problem::objective::Objective;
use crate::problem::query::{Options, Request, Subject};
use crate::problem::window::WindowKind;

/// A checked query, in five independent parts. A new feature is a new case of one of them.
#[derive(Clone)]
pub struct Problem {
    pub(crate) objects: Objects,
    pub(crate) window: WindowKind,
    pub(crate) domain: Domain,
    pub(crate) objective: Objective,
    pub(crate) limits: Limits,
    /// The method and the request change how it is solved, and not what is best.
    pub(crate) algorithm: Algorithm,
    pub(crate) request: Request,
}

impl Problem {
    /// Checks that the parts go together, and each part's values.
    pub fn new(subject: Subject<'_>, options: &Options, request: Request) -> Result<Self, Error> {
        if matches!(request, Request::Top(0) | Request::Regions(0)) {
            return Err(invalid_option("number of results", 0.0, "at least 1"));
        }
        let features = Features::of(subject, options, request);
        features.check()?;
        let geometry = match (options.globe, options.dimensions) {
            (Some(_), _) => Geometry::Globe,
            (None, 2) => Geometry::Plane,
            (None, _) => Geometry::Space,
        };
        let objects = Objects {
            geometry,
            takes_negative_weights: features.allow(Feature::NegativeWeights),
            takes_any_integer: features.allow(Feature::AnyInteger),
        };
        let objective = Objective::new(subject, options.boundary, request);
        let mut limits = options.limits.clone();
        if objective == Objective::LeastSum {
            // Progress would report the negated weights.
            limits.progress = None;
        }
        Ok(Self {
            objects,
            window: WindowKind::new(subject, options)?,
            domain: Domain::new(geometry, options.within.map(exact_corners).transpose()?)?,
            objective,
            limits,
            algorithm: options.algorithm,
            request,
        })
    }

    /// The same problem for the centres in `region`, if given, under other limits.
    pub(crate) fn piece(&self, region: Option<Corners>, limits: Limits) -> Self {
        let domain = region.map_or(self.domain, |region| self.domain.piece(region));
        Self {
            domain,
            limits,
            window: self.window.clone(),
            ..*self
        }
    }

    /// Starts the clock, checks the points, and runs `job` on them and the box around them.
    pub(crate) fn run<R: Send>(
        &self,
        points: &dyn Source,
        job: impl FnOnce(&Input<'_>, &Bounds<3>) -> Result<R, Error> + Send,
    ) -> Result<R, Error> {
        let control = Control::new(&self.limits)?;
        let outcome = parallel::enter(points.count() >= SHARE_FROM, || {
            let input = Input::new(points, &control)?;
            control.cap_progress(|| input.gains().rounded());
            job(&input, &self.objects.check(&input)?)
        });
        control.check().and(outcome)
    }

    /// The allowed centres on the first two axes, or else a box that holds a best one for points in
    /// `extent`.
    pub(crate) fn centers(&self, extent: &Bounds) -> Result<Corners, Error> {
        // Wide enough to hold a window that covers nothing, and some way around it.
        let Bounds { min, max } =
            extent.grown(self.window.extent()?.reach(extent).map(|reach| 4.0 * reach));
        Ok(self
            .domain
            .corners()
            .unwrap_or([min, max].map(|corner| corner.map(DoubleDouble::from))))
    }
}
