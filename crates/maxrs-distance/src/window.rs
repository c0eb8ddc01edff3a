//! The window, and what the grid needs to know of it.

use maxrs_balls::{BallList, CERTIFIED_PLANE, PLANE, inscribed_share};
use maxrs_core::{Boundary, Bounds, Globe, Input, Norm, Spheroid, Spread};
use maxrs_globe::Cap;
use maxrs_grid::{BLOCKS_PER_POINT, Extent, Interior, Profile, ball_profile};
use maxrs_place::{AnyWindow, Weighed, Window, drops, moving};
use maxrs_quadrant::{INNER_SIZE, OUTER_SIZE, TOLERANCE, WeightedRegions};

use crate::distance::NearObjects;
use crate::frame::Gauge;
use crate::regions::{DistanceRegion, DistanceRegions, MIN_ROUNDINGS};

/// The shape of a window, with valid sizes.
#[derive(Clone, Copy, Debug)]
pub enum Figure {
    /// A ball of a norm in the plane.
    Ball(Norm),
    /// A circle on the globe.
    Cap(Globe),
    /// An upright rectangle with these half sides. Its radius is 1.
    Rectangle([f64; 2]),
}

/// A figure in one size or several, for objects of this spread and any sign. Its rings have rising
/// radii, each with the positive share that an object has within it.
pub fn distance_window(
    figure: Figure,
    rings: &[(f64, f64)],
    boundary: Boundary,
    spread: Spread,
) -> AnyWindow {
    let gauge = match figure {
        Figure::Ball(norm) => Gauge::Flat(norm, [1.0; 2]),
        Figure::Cap(globe) => Gauge::Curved(Spheroid::from(globe)),
        Figure::Rectangle(half) => Gauge::Flat(Norm::L_INF, half.map(f64::recip)),
    };
    let (radii, shares) = rings.iter().copied().unzip();
    moving(Box::new(DistanceWindow {
        gauge,
        radii,
        shares,
        boundary,
        spread,
    }))
}

struct DistanceWindow {
    gauge: Gauge,
    radii: Vec<f64>,
    shares: Vec<f64>,
    boundary: Boundary,
    spread: Spread,
}

impl DistanceWindow {
    /// How far from a centre the position of an object in a ring may be, and how near it surely is
    /// in that ring. On the globe they are in degrees.
    fn limits(&self, radius: f64) -> [f64; 2] {
        let spread = self.gauge.reach([0.0; 2], self.spread.half);
        let spread = if let Gauge::Flat(Norm::L2, _) = self.gauge {
            spread.min(self.spread.radius)
        } else {
            spread
        };
        let [outer, inner] = [
            (radius + self.spread.reach + spread) * OUTER_SIZE,
            radius * INNER_SIZE - spread * OUTER_SIZE,
        ];
        let Gauge::Curved(spheroid) = self.gauge else {
            return [outer, inner];
        };
        let blur = 2.0 * MIN_ROUNDINGS * spheroid.rounding();
        let [least, greatest] = spheroid.radii();
        [(outer + blur) / least, (inner - blur) / greatest].map(f64::to_degrees)
    }

    /// The first of those for the largest ring.
    fn outer_radius(&self) -> f64 {
        self.limits(self.radii[self.radii.len() - 1])[0]
    }

    fn cap(&self, degrees: f64) -> Cap {
        Cap::new(degrees, self.boundary)
    }

    /// Whether no allowed centre escapes a disc but by the slack. If its circle is also the edge of
    /// the allowed disc, the search would follow all of that to find out.
    fn is_inescapable(&self, input: &Input<'_>, position: [f64; 2], radii: [f64; 2]) -> bool {
        let is_round = matches!(self.gauge, Gauge::Curved(_) | Gauge::Flat(Norm::L2, _));
        let confinement = input.confinement;
        let confinement = confinement.filter(|_| is_round && self.spread.wholly.is_none());
        confinement.is_some_and(|it| {
            it.area.farthest_from(position) - radii[1] <= radii[0] * (1.0 + TOLERANCE / 2.0)
        })
    }
}

impl Extent for DistanceWindow {
    fn is_on_globe(&self) -> bool {
        matches!(self.gauge, Gauge::Curved(_))
    }

    fn reach(&self, centers: &Bounds) -> [f64; 2] {
        match self.gauge {
            Gauge::Flat(_, scales) => scales.map(|scale| self.outer_radius() / scale),
            Gauge::Curved(_) => self.cap(self.outer_radius()).reach(centers),
        }
    }

    /// What lies in it counts whole, so the first ring must have all of a weight.
    fn interior(&self, centers: &Bounds) -> Option<Interior> {
        let (radius, share) = (self.radii[0], self.shares[0]);
        let inner = Some(self.limits(radius)[1]).filter(|&inner| share == 1.0 && inner > 0.0)?;
        match self.gauge {
            Gauge::Curved(_) => self.cap(inner).interior(centers),
            Gauge::Flat(Norm::L_INF, scales) => {
                let sure = [0, 1].map(|axis| {
                    inner / scales[axis] - centers.tolerance(axis, inner / scales[axis])
                });
                let min = [0, 1].map(|axis| centers.max[axis] - sure[axis]);
                let max = [0, 1].map(|axis| centers.min[axis] + sure[axis]);
                Some(Bounds { min, max })
                    .filter(|sure| sure.contains(min))
                    .map(Interior::Box)
            }
            Gauge::Flat(norm, _) => Interior::disc(centers, inner * inscribed_share(norm)),
        }
    }

    fn exterior(&self, centers: &Bounds) -> Option<Interior> {
        let is_round = matches!(self.gauge, Gauge::Flat(norm, _) if norm.order() <= 2.0);
        is_round.then(|| Interior::around(centers, self.outer_radius()))
    }

    /// The search has a region for each ring, and so costs as many times more.
    fn blocks_per_point(&self) -> usize {
        BLOCKS_PER_POINT * self.radii.len()
    }

    fn profile_count(&self, _: f64) -> usize {
        self.radii.len()
    }

    fn profile_shares(&self) -> Option<Vec<f64>> {
        (self.shares != [1.0]).then(|| drops(&self.shares).collect())
    }

    fn profiles(&self, centers: &Bounds, _: f64) -> Vec<Profile<'_>> {
        let profile = |&radius: &f64| -> Profile<'_> {
            let [outer, _] = self.limits(radius);
            match self.gauge {
                Gauge::Curved(_) => self.cap(outer).profile(centers),
                Gauge::Flat(norm, [across, up]) => {
                    let ball = ball_profile(norm, outer);
                    Box::new(move |offsets| {
                        Some(ball(offsets.map(|y| y * up))?.map(|x| x / across))
                    })
                }
            }
        };
        self.radii.iter().map(profile).collect()
    }
}

impl Window<2> for DistanceWindow {
    type Space = WeightedRegions<2>;

    fn space(&self, input: &Input<'_>, objects: Weighed<2>) -> WeightedRegions<2> {
        let Weighed {
            indices,
            positions,
            mut weights,
        } = objects;
        // Each region's object, and the two lengths that add up to its radius.
        let sums = indices.iter().enumerate().flat_map(|(at, &index)| {
            let reach = (self.spread.reach > 0.0).then(|| input.source.reach(index));
            (self.radii.iter()).map(move |&radius| (at, [radius, reach.unwrap_or(0.0)]))
        });
        let is_confined = input.confinement.is_some();
        // The certified balls have no quick way along the side of a square.
        if let Gauge::Flat(norm, [1.0, 1.0]) = self.gauge
            && self.spread.wholly.is_none()
            && input.statistics.lightest >= 0.0
            && !(is_confined && norm.is_polytope())
        {
            let (centers, radii): (Vec<_>, _) = sums.map(|(at, sum)| (positions[at], sum)).unzip();
            let engine = if is_confined { CERTIFIED_PLANE } else { PLANE };
            let regions = engine.balls(BallList::with_sums(norm, &centers, radii, self.boundary));
            return WeightedRegions { regions, weights };
        }
        let region = |((at, radii), weight): ((usize, [f64; 2]), &mut i128)| {
            let is_beyond = *weight < 0;
            let is_void = is_beyond && self.is_inescapable(input, positions[at], radii);
            *weight = if is_void { 0 } else { weight.abs() };
            DistanceRegion {
                object: at as u32,
                radius: radii[0] + radii[1],
                is_beyond,
            }
        };
        let objects = indices.iter().copied().zip(positions.iter().copied());
        let objects = NearObjects::new(input, self.gauge, objects);
        let regions = sums.zip(&mut weights).map(region).collect();
        let regions = Box::new(DistanceRegions::new(objects, regions, self.boundary));
        WeightedRegions { regions, weights }
    }

    fn shares(&self) -> &[f64] {
        &self.shares
    }

    fn cap_radius(&self) -> Option<f64> {
        self.is_on_globe().then(|| self.outer_radius())
    }
}
