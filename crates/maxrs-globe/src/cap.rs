//! A circle with a great-circle radius, as a window.

use maxrs_core::{Boundary, Bounds, Input, parallel_length};
use maxrs_grid::{Extent, Interior, LATITUDE_ROUNDING, Profile};
use maxrs_place::{AnyWindow, Weighed, Window, moving};
use maxrs_quadrant::{INNER_SIZE, OUTER_SIZE, WeightedRegions};

use crate::angles::{cap_reach, degrees_of, haversine, shortest_parallel};
use crate::caps::Caps;

/// A circle on the globe, with its radius in degrees.
pub fn cap(radius: f64, boundary: Boundary) -> AnyWindow {
    moving(Box::new(Cap::new(radius, boundary)))
}

/// A circle on the sphere.
#[derive(Clone, Copy, Debug)]
pub struct Cap {
    /// In degrees.
    radius: f64,
    boundary: Boundary,
}

impl Cap {
    /// A circle with a radius in degrees.
    pub fn new(radius: f64, boundary: Boundary) -> Self {
        debug_assert!(radius >= 0.0);
        Self { radius, boundary }
    }

    fn outer_radius(&self) -> f64 {
        self.radius * OUTER_SIZE
    }

    /// Solves `hav r = hav Δφ + cos φ₁ · cos φ₂ · hav Δλ` for `Δλ`. The least `Δφ` and the shortest
    /// parallels give the greatest.
    pub fn profile(&self, centers: &Bounds) -> Profile<'static> {
        let radius = self.outer_radius();
        debug_assert!(
            radius <= 90.0,
            "beyond, the spare size may not cover the rounding"
        );
        let centers = *centers;
        Box::new(move |[low, high]| {
            let least_north = low.max(-high).max(0.0);
            let most_north = (-low).max(high).min(radius);
            let rest = haversine(radius) - haversine(least_north);
            let parallels =
                shortest_parallel(&centers, 0.0) * shortest_parallel(&centers, most_north);
            (rest >= 0.0)
                .then(|| degrees_of(rest / parallels))
                .map(|east| [-east, east])
        })
    }
}

impl Extent for Cap {
    fn is_on_globe(&self) -> bool {
        true
    }

    fn reach(&self, centers: &Bounds) -> [f64; 2] {
        cap_reach(self.radius, centers)
    }

    /// The straight line on the map is no shorter than the great circle, and between a centre and a
    /// point in reach it meets no longer parallel than this.
    fn interior(&self, centers: &Bounds) -> Option<Interior> {
        let lowest = centers.min[1].max(-centers.max[1]) - self.outer_radius() - LATITUDE_ROUNDING;
        Interior::ellipse(
            centers,
            self.radius * INNER_SIZE,
            parallel_length(90.0 - lowest),
        )
    }

    fn profiles(&self, centers: &Bounds, _: f64) -> Vec<Profile<'_>> {
        vec![self.profile(centers)]
    }
}

impl Window<2> for Cap {
    type Space = WeightedRegions<2>;

    fn cap_radius(&self) -> Option<f64> {
        Some(self.outer_radius())
    }

    fn space(&self, _: &Input<'_>, objects: Weighed<2>) -> Self::Space {
        let Weighed {
            positions, weights, ..
        } = objects;
        WeightedRegions {
            regions: Caps::equal(&positions, self.radius, self.boundary),
            weights,
        }
    }
}
