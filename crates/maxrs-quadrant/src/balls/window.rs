//! One ball around every point: MaxCRS and its kin.

use maxrs_grid::{Interior, Extent, Profile};
use maxrs_core::{Boundary, Bounds};

use super::{Balls, Norm};
use crate::{WeightedRegions, Window};

/// A ball of a given radius.
#[derive(Clone, Copy, Debug)]
pub struct BallWindow<N> {
    norm: N,
    order: f64,
    radius: f64,
    boundary: Boundary,
    is_flat: bool,
}

impl<N> BallWindow<N> {
    /// A ball in `D` dimensions with a valid radius.
    pub fn new<const D: usize>(norm: N, radius: f64, boundary: Boundary) -> Self
    where
        N: Norm<D>,
    {
        Self { norm, order: norm.order(), radius, boundary, is_flat: D == 2 }
    }

    /// The radius.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// More than the radius that any count uses.
    fn outer_radius(&self) -> f64 {
        self.radius * (1.0 + 2e-9)
    }
}

impl<N: Sync> Extent for BallWindow<N> {
    fn reach(&self, _: &Bounds) -> [f64; 2] {
        [self.outer_radius(); 2]
    }

    fn interior(&self, region: &Bounds) -> Option<Interior> {
        let inscribed = self.radius * (1.0 - 2e-9) * (0.5 - 1.0 / self.order).min(0.0).exp2();
        Interior::disc(region, inscribed).filter(|_| self.is_flat)
    }

    fn profiles(&self, _: &Bounds, _: f64) -> Vec<Profile<'_>> {
        let (radius, order) = (self.outer_radius(), self.order);
        vec![Box::new(move |[low, high]| {
            let share = low.max(-high).max(0.0) / radius;
            let rest =
                if order == 2.0 { (1.0 - share * share).sqrt() } else { (1.0 - share.powf(order)).powf(1.0 / order) };
            (share <= 1.0).then_some([-rest * radius, rest * radius])
        })]
    }
}

impl<N: Norm<D>, const D: usize> Window<D> for BallWindow<N> {
    type SearchSpace = WeightedRegions<Balls<N, D>>;

    fn space(&self, positions: Vec<[f64; D]>, weights: Vec<i128>) -> Self::SearchSpace {
        WeightedRegions { regions: Balls::equal(self.norm, positions, self.radius, self.boundary), weights }
    }
}
