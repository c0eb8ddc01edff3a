//! Caps as they look from the sites that they pass through.

use maxrs_core::DoubleDouble;
use maxrs_quadrant::{Arm, Pencils, Sector, View};

use crate::angles::{bearing, offset, parallels};
use crate::caps::{CapRegion, Caps};

/// The greatest radius of a cap with an arm, in degrees. Its cotangent is then within 300u.
const MAX_ARM_RADIUS: f64 = 80.0;

/// More than the relative error of a sector's distances and spread, which take some 50 roundings.
const SECTOR_ROUNDING: f64 = 1e-13;

/// The measure of a distance `d` is `t = tan(d / 2)`. By the law of cosines, a position lies within
/// `ρ` of a centre that is `r` from the site if `cos Δ ≥ a / t + (cot r + a) t`, where
/// `a = (cos ρ - cos r) / (2 sin r)`.
impl Pencils<2> for Caps {
    fn sites(&self) -> (&[[f64; 2]], &[u32]) {
        (&self.sites, &self.site_of)
    }

    fn is_closed(&self) -> bool {
        self.slack.bounded >= 1.0
    }

    fn sector(&self, site: [f64; 2], view: &View<2>) -> Option<Sector> {
        let parallels = parallels(view);
        let around = CapRegion::sized(1.0, self.slack).moved_to(site);
        let [near, far, _] = around.measures(around.apart(view), view.half, parallels);
        let [east, north] = bearing(site[1], offset(view, &site).map(|part| -part), parallels[1]);
        let distance = east.hypot(north);
        let reach = (view.half[0] * parallels[2])
            .hypot(view.half[1])
            .to_radians();
        let tangent = |haversine: f64| (haversine / (1.0 - haversine)).sqrt();
        (!self.is_closed() && far < 0.5).then(|| Sector {
            distances: [
                tangent(near) * (1.0 - SECTOR_ROUNDING),
                tangent(far) * (1.0 + SECTOR_ROUNDING),
            ],
            direction: if distance > reach {
                [east / distance, north / distance]
            } else {
                [1.0, 0.0]
            },
            spread: reach / distance + SECTOR_ROUNDING,
        })
    }

    /// The gap is `(r - ρ) / 2` to within 1e-9 of itself, and taking the bounded size for `ρ`
    /// leaves a tenth of it to spare.
    fn arm(&self, site: [f64; 2], cap: u32) -> Option<Arm> {
        let circle = &self.caps[cap as usize];
        let view = View::at(site.map(Into::into));
        let [east, north] = bearing(site[1], offset(&view, &circle.center), circle.parallel);
        let sine = (east * east + north * north).sqrt();
        (circle.radius <= MAX_ARM_RADIUS).then(|| Arm {
            normal: [east / sine, north / sine],
            gap: circle.radius.to_radians() * (1.0 - self.slack.bounded) / 2.0,
            curvature: (1.0 - sine * sine).sqrt() / sine,
        })
    }

    fn position(
        &self,
        site: [f64; 2],
        view: &View<2>,
        distance: f64,
        direction: [f64; 2],
    ) -> [DoubleDouble; 2] {
        let [east, north] = direction.map(|part| part * 2.0 * distance.atan());
        let (up, out) = site[1].to_radians().sin_cos();
        let turns = ((view.middle[0].rounded - site[0]) / 360.0).round();
        let eastwards = east.atan2(out - north * up).to_degrees();
        let northwards = (north - east * east * up / (2.0 * out)).to_degrees();
        [
            DoubleDouble::from(site[0])
                .plus(360.0 * turns)
                .plus(eastwards),
            DoubleDouble::from(site[1]).plus(northwards),
        ]
    }
}
