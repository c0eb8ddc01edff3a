//! The window, and what the grid needs to know of it.

use maxrs_core::{Boundary, Bounds, Globe, Norm, Spheroid, Spread};
use maxrs_grid::{Extent, Interior, Profile};

use super::frame::Gauge;
use super::regions::MIN_ROUNDINGS;
use crate::balls::window::{ball_profile, inscribed_share};
use crate::geometry::certified::{INNER_SIZE, OUTER_SIZE};
use crate::globe::cap::Cap;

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

/// A figure in one size or several, for objects of any size and sign.
#[derive(Clone, Debug)]
pub struct GeneralWindow {
    pub(super) gauge: Gauge,
    /// Rising radii, and the share that a point has within each. All shares are positive.
    pub(super) rings: Vec<(f64, f64)>,
    pub(super) boundary: Boundary,
    spread: Spread,
}

impl GeneralWindow {
    /// A window among points.
    pub fn new(figure: Figure, rings: Vec<(f64, f64)>, boundary: Boundary) -> Self {
        debug_assert!(!rings.is_empty());
        let gauge = match figure {
            Figure::Ball(norm) => Gauge::Flat(norm, [1.0; 2]),
            Figure::Cap(globe) => Gauge::Curved(Spheroid::from(globe)),
            Figure::Rectangle(half) => Gauge::Flat(Norm::L_INF, half.map(f64::recip)),
        };
        Self {
            gauge,
            rings,
            boundary,
            spread: Spread::NONE,
        }
    }

    /// The same among objects of this size.
    pub fn among(&self, spread: Spread) -> Self {
        Self {
            spread,
            ..self.clone()
        }
    }

    /// The share that is lost on leaving each ring.
    pub(super) fn drops(&self) -> impl Iterator<Item = f64> {
        let later = self.rings.iter().skip(1).map(|ring| ring.1).chain([0.0]);
        self.rings
            .iter()
            .zip(later)
            .map(|(ring, next)| ring.1 - next)
    }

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
    pub(super) fn outer_radius(&self) -> f64 {
        self.limits(self.rings[self.rings.len() - 1].0)[0]
    }

    fn cap(&self, degrees: f64) -> Cap {
        Cap::new(degrees, self.boundary)
    }
}

impl Extent for GeneralWindow {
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
        let (radius, share) = self.rings[0];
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

    fn profile_count(&self, _: f64) -> usize {
        self.rings.len()
    }

    fn profile_shares(&self) -> Option<Vec<f64>> {
        (self.rings != [(self.rings[0].0, 1.0)]).then(|| self.drops().collect())
    }

    fn profiles(&self, centers: &Bounds, _: f64) -> Vec<Profile<'_>> {
        let profile = |&(radius, _): &(f64, f64)| -> Profile<'_> {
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
        self.rings.iter().map(profile).collect()
    }
}
