//! One ball around every point: MaxCRS and its kin.

use maxrs_core::{Boundary, Bounds, Input, Norm};
use maxrs_grid::{Extent, Interior, Profile, ball_profile};
use maxrs_place::{AnyWindow, Weighed, Window, moving, moving_in_space};
use maxrs_quadrant::{Cell, INNER_SIZE, OUTER_SIZE, WeightedRegions};

use crate::engine::{Engine, PLANE, SPACE};
use crate::list::BallList;
use crate::predicates::Predicates;
use crate::set::Balls;

/// A ball in the plane.
pub fn circle(norm: Norm, radius: f64, boundary: Boundary) -> AnyWindow {
    moving(Box::new(BallWindow::new(PLANE, norm, radius, boundary)))
}

/// A ball in three dimensions.
pub fn sphere(norm: Norm, radius: f64, boundary: Boundary) -> AnyWindow {
    moving_in_space(Box::new(BallWindow::new(SPACE, norm, radius, boundary)))
}

/// A ball of a given radius, in `D` dimensions.
pub(crate) struct BallWindow<const D: usize> {
    norm: Norm,
    predicates: &'static dyn Predicates<D>,
    radius: f64,
    boundary: Boundary,
}

impl<const D: usize> BallWindow<D> {
    /// A ball whose ties are decided as `engine` does for its norm.
    pub(crate) fn new(engine: &dyn Engine<D>, norm: Norm, radius: f64, boundary: Boundary) -> Self {
        Self {
            norm,
            predicates: engine.predicates(norm),
            radius,
            boundary,
        }
    }

    /// More than the radius that any count uses.
    fn outer_radius(&self) -> f64 {
        self.radius * OUTER_SIZE
    }
}

impl<const D: usize> Extent for BallWindow<D> {
    fn reach(&self, _: &Bounds) -> [f64; 2] {
        [self.outer_radius(); 2]
    }

    fn interior(&self, region: &Bounds) -> Option<Interior> {
        let inscribed = self.radius * INNER_SIZE * inscribed_share(self.norm);
        Interior::disc(region, inscribed).filter(|_| D == 2)
    }

    fn exterior(&self, region: &Bounds) -> Option<Interior> {
        (self.norm.order() <= 2.0).then(|| Interior::around(region, self.outer_radius()))
    }

    fn profiles(&self, _: &Bounds, _: f64) -> Vec<Profile<'_>> {
        vec![ball_profile(self.norm, self.outer_radius())]
    }
}

/// The radius of the largest disc in a unit ball. Below order 2 the ball is narrowest along the
/// diagonal, by a factor of `2^(1/2 - 1/p)`.
pub fn inscribed_share(norm: Norm) -> f64 {
    (0.5 - 1.0 / norm.order()).min(0.0).exp2()
}

impl<const D: usize> Window<D> for BallWindow<D> {
    type Space = WeightedRegions<D>;

    fn space(&self, _: &Input<'_>, objects: Weighed<D>) -> Self::Space {
        let Weighed {
            positions, weights, ..
        } = objects;
        let list = BallList::equal(self.norm, positions, self.radius, self.boundary);
        WeightedRegions {
            regions: Box::new(Balls::new(list, self.predicates)),
            weights,
        }
    }

    /// Moving a ball into the points' box brings it no farther from any of them.
    fn centers(&self, extent: &Bounds<D>, within: Option<Cell<D>>) -> Cell<D> {
        let extent = Cell::from(*extent);
        within.map_or(extent, |within| extent.clamped(&within))
    }
}
