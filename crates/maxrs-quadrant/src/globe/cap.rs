//! Circles with a great-circle radius, compared through the haversine of the distance.

use maxrs_core::{Boundary, Bounds, DoubleDouble};
use maxrs_grid::{Extent, Profile};

use crate::geometry::cell::{Cell, View};
use crate::geometry::certified::{OUTER_SIZE, Slack};
use crate::geometry::position::ExactPosition;
use crate::geometry::relation::CellTest;
use crate::geometry::rounding::SHORTENING;
use crate::globe::angles::{
    ANGLE_ROUNDING, HULL_SIZE, offset, parallel_length, parallels, shortest_parallel, to_pole,
};
use crate::regions::region_set::RegionSet;
use crate::regions::weighted::WeightedRegions;
use crate::window::Window;

/// Below this `x²`, three terms of the series of `sin² x` are used. The fourth is `x⁶ / 315` of the
/// first, and `(1e-4)³ / 315 < 15ε`. A higher limit would spare more sines, and lose accuracy.
const SERIES_BELOW: f64 = 1e-4;

/// A cap whose reach in longitude has a sine of this much or more is taken to reach all the way
/// round, as it does from 1 on.
///
/// Below it the radius `r` is under 87.5°. The spare 1e-9 of [`OUTER_SIZE`] then raises `sin r` by
/// `1e-9 · r · cot r > 6e-11` of itself, far more than the few `ε` by which the sine errs.
const MAX_REACH_SINE: f64 = 0.999;

/// `sin²(angle / 2)` of an angle in degrees.
#[inline(always)]
fn haversine(degrees: f64) -> f64 {
    let square = (degrees.to_radians() / 2.0).powi(2);
    if square < SERIES_BELOW {
        square * (1.0 - square * (1.0 / 3.0 - square * (2.0 / 45.0)))
    } else {
        square.sqrt().sin().powi(2)
    }
}

/// The angle, of at most 180°, that has this haversine.
fn degrees_of(haversine: f64) -> f64 {
    2.0 * haversine.min(1.0).sqrt().asin().to_degrees()
}

/// A circle on the sphere.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cap {
    /// In degrees.
    radius: f64,
    boundary: Boundary,
}

impl Cap {
    /// A circle with a radius in degrees.
    pub(crate) fn new(radius: f64, boundary: Boundary) -> Self {
        debug_assert!(radius >= 0.0);
        Self { radius, boundary }
    }

    fn outer_radius(&self) -> f64 {
        self.radius * OUTER_SIZE
    }
}

impl Extent for Cap {
    fn is_on_globe(&self) -> bool {
        true
    }

    /// The meridians that touch a cap of radius `r` at latitude `φ` lie `asin(sin r / cos φ)` from
    /// its centre, which is most on the shortest parallel.
    fn reach(&self, centers: &Bounds) -> [f64; 2] {
        let radius = self.outer_radius();
        let sine = radius.min(90.0).to_radians().sin() / shortest_parallel(centers, 0.0);
        // A radius of zero at a pole gives NaN, and so every longitude as well.
        let east = if sine < MAX_REACH_SINE {
            sine.asin().to_degrees()
        } else {
            180.0
        };
        [east, radius]
    }

    /// Solves `hav r = hav Δφ + cos φ₁ · cos φ₂ · hav Δλ` for `Δλ`. The least `Δφ` and the shortest
    /// parallels give the greatest.
    fn profiles(&self, centers: &Bounds, _: f64) -> Vec<Profile<'_>> {
        let radius = self.outer_radius();
        debug_assert!(
            radius <= 90.0,
            "beyond, the spare size may not cover the rounding"
        );
        let centers = *centers;
        vec![Box::new(move |[low, high]| {
            let least_north = low.max(-high).max(0.0);
            let most_north = (-low).max(high).min(radius);
            let rest = haversine(radius) - haversine(least_north);
            let parallels =
                shortest_parallel(&centers, 0.0) * shortest_parallel(&centers, most_north);
            (rest >= 0.0)
                .then(|| degrees_of(rest / parallels))
                .map(|east| [-east, east])
        })]
    }
}

impl Window<2> for Cap {
    type Space = WeightedRegions<2>;

    fn space(&self, positions: Vec<[f64; 2]>, weights: Vec<i128>) -> Self::Space {
        WeightedRegions {
            regions: Caps::boxed(
                &mut positions.into_iter().map(|center| (center, self.radius)),
                self.boundary,
            ),
            weights,
        }
    }
}

/// Numbered circles on the sphere, of any radii.
#[derive(Clone, Debug)]
pub struct Caps {
    caps: Vec<CapRegion>,
    slack: Slack,
}

#[derive(Clone, Copy, Debug)]
struct CapRegion {
    center: [f64; 2],
    /// The cosine of the centre's latitude.
    parallel: f64,
    /// In degrees.
    radius: f64,
    /// The haversines of the radii that bound and that count. A circle of more than a quarter turn
    /// is measured from its centre's antipode, where a haversine keeps its precision, and negated.
    limits: [f64; 2],
}

impl CapRegion {
    fn is_large(&self) -> bool {
        self.radius > 90.0
    }

    /// The measure of a multiple of the radius. No distance measures more than 1.
    fn limit(&self, size: f64) -> f64 {
        let radius = self.radius * size;
        match (self.is_large(), radius >= 180.0) {
            (_, true) => 1.0,
            (true, _) => -haversine(180.0 - radius),
            _ => haversine(radius),
        }
    }

    /// The least, the greatest and the middle's distance from a cell, in the measure of `limits`.
    ///
    /// `hav Δφ + cos φ₁ · cos φ₂ · hav Δλ` grows with both differences up to 180°, and with the
    /// cell's parallel, so the extremes of the three bound it.
    #[inline(always)]
    fn distances(&self, view: &View<2>, [shortest, middle, longest]: [f64; 3]) -> [f64; 3] {
        let [mut east, mut north] = offset(view, &self.center).map(f64::abs);
        if self.is_large() {
            (east, north) = (
                180.0 - east,
                view.middle[1].plus(self.center[1]).rounded.abs(),
            );
        }
        let distance = |east: f64, north: f64, parallel: f64| {
            haversine(north) + self.parallel * parallel * haversine(east)
        };
        let shrunk = |offset: f64, half: f64| (offset * SHORTENING - half).max(0.0);
        let near = distance(
            shrunk(east, view.half[0]),
            shrunk(north, view.half[1]),
            shortest,
        );
        let far = distance(
            (east + view.half[0]).min(180.0),
            (north + view.half[1]).min(180.0),
            longest,
        );
        let probe = distance(east, north, middle);
        if self.is_large() {
            [-far, -near, -probe]
        } else {
            [near, far, probe]
        }
    }

    /// The distance to a position, in degrees.
    fn distance(&self, position: [DoubleDouble; 2]) -> f64 {
        let view = View {
            middle: position,
            half: [0.0; 2],
        };
        let measure = self.distances(&view, [parallel_length(to_pole(position[1])); 3])[2];
        if self.is_large() {
            180.0 - degrees_of(-measure)
        } else {
            degrees_of(measure)
        }
    }
}

impl Caps {
    /// The great-circle distance between two places, in degrees.
    pub fn distance(from: [f64; 2], to: [f64; 2]) -> f64 {
        let seen_as = |radius| CapRegion {
            center: from,
            parallel: parallel_length(to_pole(from[1].into())),
            radius,
            limits: [0.0; 2],
        };
        let rough = seen_as(0.0).distance(to.map(DoubleDouble::from));
        if rough > 90.0 {
            seen_as(rough).distance(to.map(DoubleDouble::from))
        } else {
            rough
        }
    }

    #[inline(always)]
    fn test(&self, view: View<2>) -> impl CellTest {
        let parallels = parallels(&view);
        #[inline(always)]
        move |cap| {
            let circle = &self.caps[cap as usize];
            let [near, far, probe] = circle.distances(&view, parallels);
            Slack {
                bounded: circle.limits[0],
                counted: circle.limits[1],
                ..self.slack
            }
            .relation(near, far, probe)
        }
    }

    /// Circles from their centres and radii, in degrees.
    pub fn boxed(
        circles: &mut dyn Iterator<Item = ([f64; 2], f64)>,
        boundary: Boundary,
    ) -> Box<dyn RegionSet<2>> {
        let slack = Slack::new(boundary);
        let circle = |(center, radius): ([f64; 2], f64)| {
            debug_assert!(radius > 0.0 && center[1].abs() <= 90.0);
            let circle = CapRegion {
                center,
                parallel: parallel_length(to_pole(center[1].into())),
                radius,
                limits: [0.0; 2],
            };
            CapRegion {
                limits: [slack.bounded, slack.counted].map(|size| circle.limit(size)),
                ..circle
            }
        };
        Box::new(Self {
            caps: circles.map(circle).collect(),
            slack,
        })
    }
}

impl RegionSet<2> for Caps {
    fn touching(&self, view: &View<2>, group: &[u32]) -> u64 {
        self.test(*view).touching(group)
    }

    fn covering(&self, view: &View<2>, group: &[u32]) -> [u64; 2] {
        self.test(*view).covering(group)
    }

    fn retain_holding(&self, position: &ExactPosition<2>, caps: &mut Vec<u32>) {
        let view = position.view();
        let parallels = parallels(&view);
        caps.retain(|&cap| {
            let circle = &self.caps[cap as usize];
            circle.distances(&view, parallels)[2] <= circle.limit(self.slack.reported)
        });
    }

    fn select(&self, caps: &[u32]) -> Box<dyn RegionSet<2>> {
        Box::new(Self {
            caps: caps.iter().map(|&cap| self.caps[cap as usize]).collect(),
            slack: self.slack,
        })
    }

    fn signed_distance(&self, cap: u32, position: [DoubleDouble; 2]) -> (f64, [f64; 2]) {
        let circle = &self.caps[cap as usize];
        let [east, north] = offset(
            &View {
                middle: position,
                half: [0.0; 2],
            },
            &circle.center,
        );
        let (sine, cosine) = position[1].rounded.to_radians().sin_cos();
        let eastwards = circle.parallel * east.to_radians().sin();
        let northwards = north.to_radians().sin() + 2.0 * sine * circle.parallel * haversine(east);
        (
            circle.distance(position) - circle.radius,
            [-eastwards * cosine, -northwards],
        )
    }

    fn extent(&self, view: &View<2>) -> [f64; 2] {
        [view.half[0] * parallels(view)[2], view.half[1]]
    }

    fn radius(&self, cap: u32) -> f64 {
        self.caps[cap as usize].radius
    }

    fn variation(&self, cap: u32, view: &View<2>) -> [f64; 2] {
        // Longitude hardly matters to a circle around a pole.
        let circle = &self.caps[cap as usize];
        let [east, north] = self.extent(view);
        [
            east * (circle.parallel / circle.radius.to_radians().sin().abs()).min(1.0),
            north,
        ]
    }

    fn are_disjoint(&self, a: u32, b: u32) -> bool {
        let a = &self.caps[a as usize];
        let b = &self.caps[b as usize];
        // Seen from the antipode, a distance of nearly half a turn keeps its precision.
        let seen = CapRegion {
            radius: a.radius + b.radius,
            ..*a
        };
        seen.distance(b.center.map(DoubleDouble::from)) > seen.radius * self.slack.bounded
    }

    fn hull(&self, caps: &[u32], view: &View<2>) -> Option<Cell<2>> {
        let around = |&cap: &u32| {
            let CapRegion { center, radius, .. } = self.caps[cap as usize];
            let [east, north] = offset(view, &center);
            let at = Bounds {
                min: center,
                max: center,
            };
            let reach = Cap::new(radius, Boundary::Closed)
                .reach(&at)
                .map(|reach| reach * HULL_SIZE);
            // A cap that wraps around, or whose next copy meets the cell, limits no longitude.
            let is_whole =
                east.abs() + reach[0] >= 180.0 || 360.0 - east.abs() - reach[0] <= view.half[0];
            let [east, wide] = if is_whole {
                [0.0, 360.0]
            } else {
                [east, reach[0] + east.abs() * ANGLE_ROUNDING]
            };
            let high = reach[1] + north.abs() * ANGLE_ROUNDING;
            Bounds {
                min: [east - wide, north - high],
                max: [east + wide, north + high],
            }
        };
        let offsets = caps.iter().map(around).reduce(Bounds::union)?;
        let [min, max] = [offsets.min, offsets.max]
            .map(|corner| [0, 1].map(|axis| view.middle[axis].plus(corner[axis])));
        Some(Cell { min, max })
    }
}
