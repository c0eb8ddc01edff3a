//! The entry points, and the choice of method.

use std::array::from_fn;

use maxrs_balls::{BallList, CERTIFIED_PLANE, Engine, PLANE, SPACE, as_balls};
use maxrs_core::{Boundary, Bounds, Domain, DoubleDouble, Error, Found, Geometry, Input, Norm};
use maxrs_grid::Catchments;
use maxrs_quadrant::ExactPosition;

use crate::circles::build::{Circles, nearest_location_balls, nearest_location_caps};
use crate::circles::owners::Owners;
use crate::problem::{MaxBrnnProblem, RegionCount, SiteMethod};
use crate::search::{Best, RegionSearch};
use crate::sequence::{RegionSequence, Won};
use crate::{box_sweep, max_first, max_overlap};

impl<'a> MaxBrnnProblem<'a> {
    /// The clients with their weights as results have them. A share of an integer is no integer.
    pub fn weighed_clients(&self) -> Input<'a> {
        if self.rules.shares.is_some() {
            self.clients.with_float_weights()
        } else {
            *self.clients
        }
    }

    /// The best regions, for clients in `extent`.
    pub fn solve(
        &self,
        extent: &Bounds<3>,
        method: &SiteMethod,
        count: RegionCount,
    ) -> Result<Vec<Won>, Error> {
        let domain = self.domain;
        let input = &self.weighed_clients();
        if domain.geometry() == Geometry::Space {
            let sequence = RegionSequence {
                engine: SPACE,
                input,
                extent,
                domain,
                count,
            };
            return Ok(
                sequence.find(nearest_location_balls(self, SPACE)?, &|search| {
                    by_method(search, method)
                }),
            );
        }
        let finder =
            |search: &RegionSearch<'_, 2>| match (method, as_balls(&*search.circles.regions)) {
                (SiteMethod::Auto, Some(balls))
                    if balls.norm().is_polytope()
                        && !domain.is_confined()
                        && !domain.is_restricted()
                        && search.earlier.is_empty() =>
                {
                    box_sweep::search(search, balls, self.rules.boundary)
                }
                (SiteMethod::Auto, Some(balls)) => max_first::on_filtered(search, balls),
                _ => by_method(search, method),
            };
        let sequence = RegionSequence {
            engine: self.flat_engine(),
            input,
            extent,
            domain,
            count,
        };
        Ok(sequence.find(self.flat_circles()?, &finder))
    }

    /// What a site wins at each of some places, and how many clients. Only `lists` lists them.
    pub fn at_each(
        &self,
        extent: &Bounds<3>,
        places: &[[DoubleDouble; 3]],
        lists: bool,
    ) -> Result<Vec<(Won, usize)>, Error> {
        let input = &self.weighed_clients();
        let domain = self.domain;
        let count = RegionCount::Maximal(1);
        Ok(if domain.geometry() == Geometry::Space {
            RegionSequence {
                engine: SPACE,
                input,
                extent,
                domain,
                count,
            }
            .at_each(nearest_location_balls(self, SPACE)?, places, lists)
        } else {
            RegionSequence {
                engine: PLANE,
                input,
                extent,
                domain,
                count,
            }
            .at_each(self.flat_circles()?, places, lists)
        })
    }

    fn flat_engine(&self) -> &'static dyn Engine<2> {
        if self.domain.area().is_some() {
            CERTIFIED_PLANE
        } else {
            PLANE
        }
    }

    /// For each client in two dimensions, a box that holds every place that wins anything of it.
    ///
    /// The radii are rounded by a few `ε`, which the spare size in a window's reach covers. A
    /// client without a circle gets a radius of zero.
    pub fn catchments(&self) -> Result<Vec<Bounds>, Error> {
        let (circles, owners) = self.flat_circles()?;
        let source = self.clients.source;
        let catchment = |(radius, client): (f64, u32)| {
            let position = from_fn(|axis| source.coordinate(client, axis).rounded);
            let window = if self.domain.is_on_globe() {
                maxrs_globe::cap(radius, self.rules.boundary)
            } else {
                maxrs_balls::circle(self.rules.norm, radius, self.rules.boundary)
            };
            Catchments::new(window.extent()).of(position)
        };
        let radii = owners.radii(source.count(), |circle| circles.radius(circle));
        Ok(radii.into_iter().zip(0..).map(catchment).collect())
    }

    fn flat_circles(&self) -> Result<Circles<2>, Error> {
        if self.domain.is_on_globe() {
            Ok(nearest_location_caps(self))
        } else {
            nearest_location_balls(self, self.flat_engine())
        }
    }
}

/// The deepest region among Euclidean discs around the points in `extent`, one valid radius for
/// each. Their weights must not be negative, and their coordinates must be floats.
pub fn deepest_among_discs(
    input: &Input<'_>,
    extent: &Bounds<3>,
    radii: Vec<f64>,
    boundary: Boundary,
) -> Result<Won, Error> {
    let domain = &Domain::new(Geometry::Plane, None)?;
    debug_assert_eq!(radii.len(), input.source.count());
    let mut centers = Vec::with_capacity(radii.len());
    input
        .batch()
        .for_each(|block| centers.extend(block.points().map(|(_, center, _)| center)));
    let discs = PLANE.balls(BallList::with_radii(Norm::L2, &centers, radii, boundary));
    let finder = |search: &RegionSearch<'_, 2>| match as_balls(&*search.circles.regions) {
        Some(balls) => max_first::on_filtered(search, balls),
        None => max_first::on_all(search),
    };
    let sequence = RegionSequence {
        engine: PLANE,
        input,
        extent,
        domain,
        count: RegionCount::Maximal(1),
    };
    sequence
        .find((discs, Owners::one_each(input)), &finder)
        .pop()
        .ok_or(Error::NoPoints)
}

/// The methods that need no grid, and so work in any dimension.
fn by_method<const D: usize>(search: &RegionSearch<'_, D>, method: &SiteMethod) -> Best<D> {
    match (method, as_balls(&*search.circles.regions)) {
        (SiteMethod::Known(point), _) => {
            debug_assert_eq!(D, 2);
            let position = ExactPosition::exactly(from_fn(|axis| point[axis].clone()));
            let held = search.engine.holding(search.circles, &position);
            Found {
                total: search.circles.weight_of(&held),
                position,
            }
        }
        (SiteMethod::MaxOverlap, Some(balls)) => max_overlap::search(search, balls),
        _ => max_first::on_all(search),
    }
}
