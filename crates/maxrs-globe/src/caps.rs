//! Circles with great-circle radii as a set of regions, compared through the haversine.

use std::sync::Arc;

use maxrs_core::{Boundary, Bounds, DoubleDouble, parallel_length, vectorised};
use maxrs_quadrant::{
    BATCH, Cell, ExactPosition, GROUP, GroupRelation, LANES, Pencils, Quadrics, RegionGeometry,
    RegionSet, SHORTENING, Slack, View,
};

use crate::angles::{
    ANGLE_ROUNDING, HULL_SIZE, bearing, cap_reach, degrees_of, haversine, offset, parallels,
    to_pole,
};
use crate::quadric::CapExpansion;

/// Steers: in a cell below this share of a radius, a quadric's margin blurs too much.
const MIN_QUADRIC_SIZE: f64 = 1e-11;

/// Numbered circles on the sphere, of any radii.
#[derive(Clone, Debug)]
pub struct Caps {
    pub(crate) caps: Vec<CapRegion>,
    pub(crate) slack: Slack,
    /// The sites that the circles pass through, if any, and the number of each circle's.
    pub(crate) sites: Arc<[[f64; 2]]>,
    pub(crate) site_of: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CapRegion {
    pub(crate) center: [f64; 2],
    /// The cosine of the centre's latitude.
    pub(crate) parallel: f64,
    /// In degrees.
    pub(crate) radius: f64,
    /// The haversines of the radii that bound and that count. A circle of more than a quarter turn
    /// is measured from its centre's antipode, where a haversine keeps its precision, and negated.
    limits: [f64; 2],
}

impl CapRegion {
    /// A circle of this radius, around the north pole.
    pub(crate) fn sized(radius: f64, slack: Slack) -> Self {
        debug_assert!(radius > 0.0);
        let circle = Self {
            center: [0.0, 90.0],
            parallel: 0.0,
            radius,
            limits: [0.0; 2],
        };
        Self {
            limits: [slack.bounded, slack.counted].map(|size| circle.limit(size)),
            ..circle
        }
    }

    pub(crate) fn moved_to(self, center: [f64; 2]) -> Self {
        debug_assert!(center[1].abs() <= 90.0);
        Self {
            center,
            parallel: parallel_length(90.0 - center[1].abs()),
            ..self
        }
    }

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

    /// How far a cell's middle is from the centre, or from a large circle's antipode, in longitude
    /// and in latitude.
    #[inline(always)]
    pub(crate) fn apart(&self, view: &View<2>) -> [f64; 2] {
        let [east, north] = offset(view, &self.center);
        if self.is_large() {
            [
                180.0 - east.abs(),
                view.middle[1].plus(self.center[1]).rounded.abs(),
            ]
        } else {
            [east.abs(), north.abs()]
        }
    }

    /// The least, the greatest and the middle's distance from a cell, in the measure of `limits`.
    ///
    /// `hav Δφ + cos φ₁ · cos φ₂ · hav Δλ` grows with both differences up to 180°, and with the
    /// cell's parallel, so the extremes of the three bound it.
    #[inline(always)]
    pub(crate) fn measures(
        &self,
        [east, north]: [f64; 2],
        half: [f64; 2],
        [shortest, middle, longest]: [f64; 3],
    ) -> [f64; 3] {
        let positive = |value: f64| if value > 0.0 { value } else { 0.0 };
        let near = self.haversine(
            [
                positive(east * SHORTENING - half[0]),
                positive(north * SHORTENING - half[1]),
            ],
            shortest,
        );
        let far = self.haversine([east + half[0], north + half[1]], longest);
        let probe = self.haversine([east, north], middle);
        if self.is_large() {
            [-far, -near, -probe]
        } else {
            [near, far, probe]
        }
    }

    /// The haversine of the distance to a place so far [`apart`](Self::apart), on a parallel of
    /// this length.
    #[inline(always)]
    fn haversine(&self, [east, north]: [f64; 2], parallel: f64) -> f64 {
        haversine(north) + self.parallel * parallel * haversine(east)
    }

    /// The distance to a position, in degrees.
    fn distance(&self, position: [DoubleDouble; 2]) -> f64 {
        let view = View::at(position);
        let degrees =
            degrees_of(self.haversine(self.apart(&view), parallel_length(to_pole(position[1]))));
        if self.is_large() {
            180.0 - degrees
        } else {
            degrees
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

    /// Circles of one radius, in degrees.
    pub(crate) fn equal(
        centers: &[[f64; 2]],
        radius: f64,
        boundary: Boundary,
    ) -> Box<dyn RegionSet<2>> {
        let slack = Slack::new(boundary);
        let circle = CapRegion::sized(radius, slack);
        let caps = centers
            .iter()
            .map(|&center| circle.moved_to(center))
            .collect();
        Box::new(Self {
            caps,
            slack,
            sites: Arc::new([]),
            site_of: Vec::new(),
        })
    }

    /// Circles from their centres, their radii in degrees, and the numbers of their sites. An open
    /// circle's radius must be the distance to its site.
    pub fn through_sites(
        sites: Arc<[[f64; 2]]>,
        circles: &mut dyn Iterator<Item = ([f64; 2], f64, u32)>,
        boundary: Boundary,
    ) -> Box<dyn RegionSet<2>> {
        let slack = Slack::new(boundary);
        let circle =
            |(center, radius, site)| (CapRegion::sized(radius, slack).moved_to(center), site);
        let (caps, site_of) = circles.map(circle).unzip();
        Box::new(Self {
            caps,
            slack,
            sites,
            site_of,
        })
    }
}

impl RegionGeometry<2> for Caps {
    fn relate(&self, view: &View<2>, group: &[u32]) -> GroupRelation {
        let mut columns = [[0.0; GROUP]; 6];
        for (at, &cap) in group.iter().enumerate().take(GROUP) {
            let circle = &self.caps[cap as usize];
            [columns[0][at], columns[1][at]] = circle.apart(view);
            columns[2][at] = circle.parallel;
            [columns[3][at], columns[4][at]] = circle.limits;
            columns[5][at] = circle.radius;
        }
        let parallels = parallels(view);
        let [easts, norths, own_parallels, bounded, counted, radii] = &columns;
        let relation = vectorised(
            #[inline(always)]
            || {
                GroupRelation::of(
                    group.len().next_multiple_of(LANES),
                    #[inline(always)]
                    |at| {
                        let circle = CapRegion {
                            center: [0.0; 2],
                            parallel: own_parallels[at],
                            radius: radii[at],
                            limits: [0.0; 2],
                        };
                        let [near, far, probe] =
                            circle.measures([easts[at], norths[at]], view.half, parallels);
                        Slack {
                            bounded: bounded[at],
                            counted: counted[at],
                            ..self.slack
                        }
                        .relation(near, far, probe)
                    },
                )
            },
        );
        relation.truncated(group.len())
    }

    fn retain_holding(&self, position: &ExactPosition<2>, caps: &mut Vec<u32>) {
        let view = position.view();
        let parallel = parallels(&view)[1];
        caps.retain(|&cap| {
            let circle = &self.caps[cap as usize];
            let haversine = circle.haversine(circle.apart(&view), parallel);
            let measure = if circle.is_large() {
                -haversine
            } else {
                haversine
            };
            measure <= circle.limits[1] || measure <= circle.limit(self.slack.reported)
        });
    }

    fn select(&self, caps: &[u32]) -> Box<dyn RegionSet<2>> {
        Box::new(Self {
            caps: caps.iter().map(|&cap| self.caps[cap as usize]).collect(),
            slack: self.slack,
            sites: self.sites.clone(),
            site_of: caps
                .iter()
                .filter_map(|&cap| self.site_of.get(cap as usize).copied())
                .collect(),
        })
    }

    fn signed_distance(&self, cap: u32, position: [DoubleDouble; 2]) -> (f64, [f64; 2]) {
        let circle = &self.caps[cap as usize];
        let [east, north] = offset(&View::at(position), &circle.center);
        let [eastwards, northwards] = bearing(position[1].rounded, [east, north], circle.parallel);
        let parallel = parallel_length(to_pole(position[1]));
        (
            circle.distance(position) - circle.radius,
            [-eastwards * parallel, -northwards],
        )
    }

    fn radius(&self, cap: u32) -> f64 {
        self.caps[cap as usize].radius
    }
}

impl RegionSet<2> for Caps {
    fn extent(&self, view: &View<2>) -> [f64; 2] {
        [view.half[0] * parallels(view)[2], view.half[1]]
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

    fn quadrics(
        &self,
        view: &View<2>,
        sample: u32,
        caps: &[u32],
        quadrics: &mut Quadrics<2>,
    ) -> bool {
        let mut columns = [[0.0; BATCH]; 4];
        for (at, &cap) in caps.iter().enumerate().take(BATCH) {
            let circle = &self.caps[cap as usize];
            [columns[0][at], columns[1][at]] = offset(view, &circle.center);
            columns[2][at] = circle.parallel;
            columns[3][at] = circle.limits[0] + if circle.is_large() { 1.0 } else { 0.0 };
        }
        let expansion = CapExpansion::new(view);
        vectorised(
            #[inline(always)]
            || {
                let [easts, norths, parallels, limits] = &columns;
                for at in 0..caps.len().next_multiple_of(LANES).min(BATCH) {
                    let (at_middle, slopes, curvatures) =
                        expansion.of([easts[at], norths[at]], parallels[at], limits[at]);
                    quadrics.set(at, at_middle, slopes, curvatures);
                }
            },
        );
        view.half[0].max(view.half[1]) >= self.radius(sample) * MIN_QUADRIC_SIZE
    }

    fn pencils(&self) -> Option<&dyn Pencils<2>> {
        (!self.site_of.is_empty()).then_some(self)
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
            let reach = cap_reach(radius, &at).map(|reach| reach * HULL_SIZE);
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
