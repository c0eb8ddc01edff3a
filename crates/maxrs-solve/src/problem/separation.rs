//! How far apart the centres of two windows must be for those not to overlap.

use maxrs_core::{Area, Boundary, Bounds, Domain, Error, Globe, NearDisc, Norm, Paths};

use crate::problem::query::{Options, Subject};

/// Closed windows keep this share of their size between them, which is more than the slack of both.
const CLEARANCE: f64 = 4e-9;
/// And on the globe at least this share of its radius, for the same reason.
const GLOBE_CLEARANCE: f64 = 1e-13;

/// The centres to avoid around one that is taken: a ball of twice the window's size.
#[derive(Clone, Copy)]
pub(crate) struct Separation {
    norm: Norm,
    /// Its half axes.
    reach: [f64; 2],
    globe: Option<Globe>,
}

impl Separation {
    pub(crate) fn new(subject: Subject<'_>, options: &Options) -> Option<Self> {
        let (norm, sizes) = match subject {
            Subject::Rectangle { size, .. } => (Norm::L_INF, [size.width(), size.height()]),
            Subject::Ball { radius, metric, .. } => (metric.into(), [2.0 * radius.rounded; 2]),
            Subject::Convex { .. } | Subject::Site { .. } => return None,
        };
        let least = options
            .globe
            .map_or(0.0, |globe| globe.radius() * GLOBE_CLEARANCE);
        let cleared = |size: f64| {
            if options.boundary == Boundary::Closed {
                size + (size * CLEARANCE).max(least)
            } else {
                size
            }
        };
        Some(Self {
            norm,
            reach: sizes.map(cleared),
            globe: options.globe,
        })
    }

    /// Whether the window at some centre in a box may overlap the one at `center`.
    pub(crate) fn may_overlap(&self, centers: &Bounds, center: [f64; 2]) -> bool {
        let Some(globe) = self.globe else {
            let nearest =
                [0, 1].map(|axis| center[axis].clamp(centers.min[axis], centers.max[axis]));
            return self
                .norm
                .length([0, 1].map(|axis| (nearest[axis] - center[axis]) / self.reach[axis]))
                < 1.0;
        };
        let middle = [0, 1].map(|axis| centers.min[axis].midpoint(centers.max[axis]));
        // A degree is nowhere a hundredth longer than the mean one.
        let spread = (centers.max[0] - middle[0]).hypot(centers.max[1] - middle[1])
            * 1.01
            * globe.radius().to_radians();
        globe.distance(middle, center) - spread < self.reach[0]
    }

    /// The part of a domain that is clear of the windows at some centres.
    pub(crate) fn confine(&self, domain: &Domain, centers: &[[f64; 2]]) -> Result<Domain, Error> {
        let corners = match self.norm {
            Norm::L_INF => [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]],
            _ => [[0.0, -1.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0]],
        };
        // Each is an area of its own, so that a window may stand where two of them meet.
        let polygon = |center: &[f64; 2]| {
            let mut paths = Paths::default();
            paths.polygon([0, 1, 2, 3, 0].map(|corner| {
                [0, 1].map(|axis| center[axis] + corners[corner][axis] * self.reach[axis])
            }));
            Area::new(&[paths])
        };
        let confined = if self.norm == Norm::L2 {
            let discs: Vec<_> = centers
                .iter()
                .map(|&center| NearDisc {
                    center,
                    radius: self.reach[0],
                })
                .collect();
            domain.avoiding(&[], &discs, self.globe)
        } else {
            domain.avoiding(
                &centers.iter().map(polygon).collect::<Result<Vec<_>, _>>()?,
                &[],
                None,
            )
        };
        confined.ok_or(Error::NoAllowedCenter)
    }
}
