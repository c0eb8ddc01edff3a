//! The discs that a centre must stay in or out of.

use crate::geom::globe::Globe;

/// A closed disc. On the globe its radius is along the surface.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct NearDisc {
    /// Its centre.
    pub center: [f64; 2],
    /// Its radius.
    pub radius: f64,
}

/// Some valid discs, in the plane or on a globe.
#[derive(Debug)]
pub(super) struct DiscLimits {
    /// The centres are in all of these,
    pub(super) inside: Vec<NearDisc>,
    /// and in the interior of none of these.
    pub(super) outside: Vec<NearDisc>,
    pub(super) globe: Option<Globe>,
}

impl DiscLimits {
    /// How far a point lies beyond a disc.
    pub(super) fn excess(&self, disc: &NearDisc, point: [f64; 2]) -> f64 {
        let flat = || (point[0] - disc.center[0]).hypot(point[1] - disc.center[1]);
        self.globe
            .map_or_else(flat, |globe| globe.distance(disc.center, point))
            - disc.radius
    }

    /// How far a point lies on the wrong side of each disc, those to stay inside first.
    pub(super) fn excesses(&self, point: [f64; 2]) -> impl Iterator<Item = f64> {
        let beyond = self.inside.iter().map(move |disc| self.excess(disc, point));
        let within = self
            .outside
            .iter()
            .map(move |disc| -self.excess(disc, point));
        beyond.chain(within)
    }

    /// Whether a point is on the wrong side of no disc by more than `slack`.
    pub(super) fn allow(&self, point: [f64; 2], slack: f64) -> bool {
        self.excesses(point).all(|excess| excess <= slack)
    }

    /// No point in all the discs is farther from this one.
    pub(super) fn farthest_from(&self, point: [f64; 2]) -> f64 {
        let farthest = |disc: &NearDisc| self.excess(disc, point) + 2.0 * disc.radius;
        self.inside
            .iter()
            .map(farthest)
            .fold(f64::INFINITY, f64::min)
    }
}
