//! The problem: a query that has passed every check that does not need its points.

use std::sync::Arc;

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{
    AllowedArea, Boundary, Bounds, Control, Corners, Domain, DoubleDouble, Error, Geometry, Input,
    Limits, MAX_COORDINATE, Objects, Reweighed, Source, Spread, exact_corners, invalid_option,
};
use maxrs_grid::Extent;

use crate::problem::algorithm::Algorithm;
use crate::problem::combinations::{Feature, Features};
use crate::problem::inset::with_inset;
use crate::problem::objective::Objective;
use crate::problem::query::{Options, Request, Subject};
use crate::problem::separation::Separation;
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
    pub(crate) features: Features,
    /// The centres of windows that already stand. A piece has only the points that those leave.
    pub(crate) existing: Option<Arc<[[DoubleDouble; 3]]>>,
    /// How far apart greedy results must be.
    pub(crate) separation: Option<Separation>,
}

impl Problem {
    /// Checks that the parts go together, and each part's values.
    pub fn new(subject: Subject<'_>, options: &Options, request: Request) -> Result<Self, Error> {
        if matches!(
            request,
            Request::Top(0)
                | Request::AtLeast(0, _)
                | Request::Regions(0)
                | Request::Aggregate(0, _)
        ) {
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
        let mut window = WindowKind::new(subject, options)?;
        let domain = checked_domain(geometry, options)?;
        let is_flat_and_open = options.boundary == Boundary::Open && options.globe.is_none();
        if let Some(area) = domain.area().filter(|_| is_flat_and_open) {
            window = with_inset(subject, area.overshoot(), |it| WindowKind::new(it, options))?;
        }
        Ok(Self {
            objects,
            window,
            domain,
            features,
            existing: options.existing.clone(),
            separation: options
                .apart
                .then(|| Separation::new(subject, options))
                .flatten(),
            objective,
            limits,
            algorithm: options.algorithm,
            request,
        })
    }

    /// The same problem for the centres in `region`, if given, under other limits.
    pub(crate) fn piece(&self, region: Option<Corners>, limits: Limits) -> Self {
        let domain = region.map_or_else(|| self.domain.clone(), |region| self.domain.piece(region));
        Self {
            domain,
            limits,
            window: self.window.clone(),
            existing: None,
            ..*self
        }
    }

    /// The same problem without the centres whose windows overlap those at some others.
    pub(crate) fn apart_from(mut self, centers: &[[f64; 2]]) -> Result<Self, Error> {
        if let Some(separation) = self.separation.filter(|_| !centers.is_empty()) {
            self.domain = separation.confine(&self.domain, centers)?;
        }
        Ok(self)
    }

    /// Refuses discs and footprints where the problem does not take them.
    pub(crate) fn check_spread(&self, objects: &dyn Source) -> Result<(), Error> {
        match objects.spread() {
            Spread::NONE => Ok(()),
            spread => (self.features)
                .with_if(spread.reach > 0.0, Feature::Reach)
                .with_if(spread.wholly.is_some(), Feature::Footprints)
                .check(),
        }
    }

    /// Starts the clock, checks the points, and runs `job` on them and the box around them.
    pub(crate) fn run<R: Send>(
        &self,
        points: &dyn Source,
        job: impl FnOnce(&Input<'_>, &Bounds<3>) -> Result<R, Error> + Send,
    ) -> Result<R, Error> {
        self.check_spread(points)?;
        let as_floats = Reweighed::Float(points);
        let has_shares = self.features.has(Feature::Rings);
        let points = if has_shares { &as_floats } else { points };
        let control = Control::new(&self.limits)?;
        let outcome = parallel::enter(points.count() >= SHARE_FROM, || {
            let mut input = Input::new(points, &control)?;
            input.confinement = self.domain.confinement()?;
            // A score has nothing to do with the sum of the weights.
            if self.objective != Objective::Aggregate {
                control.cap_progress(|| input.gains().rounded());
            }
            job(&input, &self.objects.check(&input)?)
        });
        control.check().and(outcome)
    }

    /// The allowed centres in x and y, or else a box that holds a best one for points in `extent`.
    pub(crate) fn centers(&self, window: &dyn Extent, extent: &Bounds) -> Corners {
        // Wide enough to hold a window that covers nothing, and some way around it.
        let around = extent.grown(window.reach(extent).map(|reach| 4.0 * reach));
        let candidates = self.domain.candidates().into_iter().flatten();
        let candidates = candidates.map(|[x, y, _]| Bounds::around([[x, y]; 2]));
        let Bounds { min, max } = candidates
            .chain(self.domain.area().map(|area| area.hull()))
            .fold(around, Bounds::union);
        self.domain
            .corners()
            .unwrap_or([min, max].map(|corner| corner.map(DoubleDouble::from)))
    }
}

/// Refuses a given centre that no point could be at.
pub(crate) fn check_place(
    geometry: Geometry,
    name: &'static str,
    place: [f64; 3],
) -> Result<(), Error> {
    let limits = match geometry {
        Geometry::Globe => [
            (360.0, "a longitude within ±360°"),
            (90.0, "a latitude within ±90°; the longitude comes first"),
            (0.0, "zero"),
        ],
        Geometry::Plane | Geometry::Space => [(MAX_COORDINATE, "finite and within ±1e150"); 3],
    };
    let beyond = place
        .into_iter()
        .zip(limits)
        .find(|&(at, (limit, _))| !(-limit..=limit).contains(&at));
    beyond.map_or(Ok(()), |(at, (_, expected))| {
        Err(invalid_option(name, at, expected))
    })
}

fn checked_domain(geometry: Geometry, options: &Options) -> Result<Domain, Error> {
    let limits = &options.centers;
    for disc in &limits.near {
        check_place(
            geometry,
            "coordinate of the disc's centre",
            [disc.center[0], disc.center[1], 0.0],
        )?;
        if !(0.0..=MAX_COORDINATE).contains(&disc.radius) {
            return Err(invalid_option(
                "disc's radius",
                disc.radius,
                "from 0 to 1e150",
            ));
        }
    }
    for candidate in limits.candidates.iter().flat_map(|all| all.iter()) {
        check_place(
            geometry,
            "coordinate of a candidate",
            candidate.map(|at| at.rounded),
        )?;
    }
    let area = limits
        .has_area()
        .then(|| AllowedArea::new(&limits.inside, &limits.outside, &limits.near, options.globe));
    if let Some(beyond) = area.as_ref().and_then(AllowedArea::off_the_globe) {
        return Err(invalid_option(
            "coordinate of an area",
            beyond,
            "in degrees, as the points are",
        ));
    }
    let domain = Domain::new(geometry, options.within.map(exact_corners).transpose()?)?;
    let domain = domain.restricted(area, limits.candidates.as_deref());
    domain.any_center().map(|_| domain)
}
