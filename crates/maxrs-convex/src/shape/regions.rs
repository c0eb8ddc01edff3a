//! For each point, the placements of a convex shape that capture it.

use std::sync::Arc;

use maxrs_core::{DoubleDouble, MeasuredShape, dot, resized};
use maxrs_quadrant::{
    COINCIDENT, Cell, EdgePair, ExactPosition, GROUP, GroupRelation, Quadrics, RegionGeometry,
    RegionSet, Slack, TOLERANCE, Tangent, View, convex_edge_pair, flat_quadrics, turn_back,
};

/// What a tangent leaves to spare, as a share of the depth: half of what the bounded size does.
const SPARE: f64 = 5e-11;

/// Every counted point lies within this share of the radius of the hull. The slack enlarges the
/// shape about its middle, from which no point is farther than twice the radius; the rest is for
/// rounding.
pub(super) const MARGIN: f64 = 4.0 * TOLERANCE;

/// Steers: the arc counts so much more than a move, as the sag grows with the range of angles.
const ARC_WEIGHT: f64 = 1.5;

pub(crate) struct ConvexRegions {
    pub(super) shape: Arc<MeasuredShape>,
    /// The signed distance of the point that the shape turns about.
    pub(super) at_origin: f64,
    /// As values of the signed distance.
    pub(super) slack: Slack,
    pub(super) positions: Vec<[f64; 2]>,
}

/// How the signed distance of one point varies over a cell.
#[derive(Clone, Copy, Default)]
struct Linearised {
    /// Where the shape sees the point from the cell's middle.
    seen: [f64; 2],
    at_middle: f64,
    /// For each unit of x, y and the arc.
    gradient: [f64; 3],
    /// The point is at most so far from where that linear motion takes it.
    drift: f64,
    /// The value is at most so far below that linear function.
    sag: f64,
    /// The point moves at most so far, as the shape sees it.
    travel: f64,
    /// If the shape turns, the least and the greatest distance of the point from a centre.
    distances: [f64; 2],
}

impl Linearised {
    #[inline(always)]
    fn swing<const D: usize>(&self, view: &View<D>) -> f64 {
        (0..D)
            .map(|axis| self.gradient[axis].abs() * view.half[axis])
            .sum()
    }
}

impl ConvexRegions {
    /// Hands `take` the place and the function of each of at most [`GROUP`] regions.
    ///
    /// A point at `q` from the centre is seen at `q - δ` turned back by `t`. That is within
    /// `|q| t² / 2 + |δ| t` of the linear motion, and a convex value is above its tangent along any
    /// motion.
    #[inline(always)]
    fn linearise<const D: usize>(
        &self,
        view: &View<D>,
        regions: &[u32],
        mut take: impl FnMut(usize, Linearised),
    ) {
        let per_radius = 1.0 / self.shape.radius;
        let (angle, spread) = view.middle.get(2).map_or((0.0, 0.0), |arc| {
            (arc.rounded * per_radius, view.half[D - 1] * per_radius)
        });
        let (sine, cosine) = if D > 2 { angle.sin_cos() } else { (0.0, 1.0) };
        let moved = view.half[0].hypot(view.half[1]);
        let mut seen = [[0.0; 2]; GROUP];
        for (seen, &region) in seen.iter_mut().zip(regions) {
            let offset = resized(
                view.offset(&resized(self.positions[region as usize], 0.0)),
                0.0,
            );
            *seen = if D > 2 {
                turn_back(offset, sine, cosine)
            } else {
                offset
            };
        }
        let mut results = [(0.0, [0.0; 2]); GROUP];
        self.shape
            .shape
            .signed_distances(&seen[..regions.len()], &mut results);
        for (at, (&[x, y], &(at_middle, [along, across]))) in
            seen.iter().zip(&results).take(regions.len()).enumerate()
        {
            let [least_lever, lever] = if D > 2 {
                let scaled = [x * per_radius, y * per_radius];
                let length = dot(scaled, scaled).sqrt() * self.shape.radius;
                // Where the square overflows, the parts give the bounds.
                if length.is_finite() {
                    [length; 2]
                } else {
                    [x.abs().max(y.abs()), x.abs() + y.abs()]
                }
            } else {
                [0.0; 2]
            };
            let steepness = if D > 2 {
                dot([along, across], [along, across]).sqrt()
            } else {
                0.0
            };
            let drift = (lever * spread / 2.0 + moved) * spread;
            let gradient = [
                across * sine - along * cosine,
                -(along * sine + across * cosine),
                (along * y - across * x) * per_radius,
            ];
            take(
                at,
                Linearised {
                    seen: [x, y],
                    at_middle,
                    gradient,
                    drift,
                    sag: drift * steepness,
                    travel: moved + lever * spread,
                    distances: [least_lever * (1.0 - 1e-14) - moved, lever + moved],
                },
            );
        }
    }

    fn one<const D: usize>(&self, view: &View<D>, region: u32) -> Linearised {
        let mut found = Linearised::default();
        self.linearise(view, &[region], |_, linear| found = linear);
        found
    }
}

impl<const D: usize> RegionGeometry<D> for ConvexRegions {
    fn relate(&self, view: &View<D>, group: &[u32]) -> GroupRelation {
        let mut values = [[0.0; 3]; GROUP];
        self.linearise(view, group, |at, linear| {
            // A cell may be far larger than the shape, so its rounding is not within the slack.
            let below = (linear.swing(view) + linear.sag).min(linear.travel) * (1.0 + 1e-14)
                + linear.at_middle.abs() * 1e-14;
            values[at] = [
                linear.at_middle - below,
                linear.at_middle + linear.travel,
                linear.at_middle,
            ];
            // No turn changes a point's distance from the centre. Over a wide range of angles,
            // that says more than the motion does.
            if D > 2 {
                let [nearest, farthest] = linear.distances;
                if nearest > self.shape.radius * (1.0 + MARGIN) {
                    values[at][0] = f64::MAX;
                }
                values[at][1] = values[at][1].min(self.at_origin + farthest);
            }
        });
        GroupRelation::of(group.len(), |at| {
            self.slack
                .relation(values[at][0], values[at][1], values[at][2])
        })
    }

    fn retain_holding(&self, position: &ExactPosition<D>, regions: &mut Vec<u32>) {
        let view = View {
            middle: position.center,
            half: [0.0; D],
        };
        let mut held = Vec::new();
        for group in regions.chunks(GROUP) {
            self.linearise(&view, group, |at, linear| {
                held.extend((linear.at_middle <= self.slack.reported).then_some(group[at]))
            });
        }
        *regions = held;
    }

    fn select(&self, regions: &[u32]) -> Box<dyn RegionSet<D>> {
        let positions = regions
            .iter()
            .map(|&region| self.positions[region as usize])
            .collect();
        Box::new(Self {
            shape: self.shape.clone(),
            at_origin: self.at_origin,
            slack: self.slack,
            positions,
        })
    }

    fn signed_distance(&self, region: u32, position: [DoubleDouble; D]) -> (f64, [f64; D]) {
        let linear = self.one(
            &View {
                middle: position,
                half: [0.0; D],
            },
            region,
        );
        (linear.at_middle, resized(linear.gradient, 0.0))
    }

    fn radius(&self, _: u32) -> f64 {
        self.shape.radius
    }
}

impl<const D: usize> RegionSet<D> for ConvexRegions {
    fn edge_pair(&self, cell: &Cell<D>, a: u32, b: u32) -> EdgePair {
        if D == 2 {
            return convex_edge_pair(self, cell, [a, b]);
        }
        let view = cell.view();
        let [first, second] = [a, b].map(|region| self.one(&view, region));
        let MeasuredShape { shape, radius, .. } = &*self.shape;
        if a == b {
            // Along the linear motion the value is convex, and the true one is within the drift of
            // it.
            let is_held =
                |at| self.signed_distance(a, at).0 + 2.0 * first.drift <= COINCIDENT * radius;
            return if cell.corners().all(is_held) {
                EdgePair::Complements
            } else {
                EdgePair::Unknown
            };
        }
        // A convex value is above its tangent, and if it meets that at the corners of a square then
        // it does so all over.
        let (value, gradient) = shape.signed_distance(first.seen);
        let is_on_tangent = |linear: &Linearised| {
            [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]]
                .iter()
                .all(|side| {
                    let corner = [0, 1].map(|axis| linear.seen[axis] + side[axis] * linear.travel);
                    let tangent =
                        value + dot(gradient, [0, 1].map(|axis| corner[axis] - first.seen[axis]));
                    shape.signed_distance(corner).0 - tangent <= COINCIDENT * radius
                })
        };
        if is_on_tangent(&second) && is_on_tangent(&first) {
            EdgePair::OneEdge
        } else {
            EdgePair::Unknown
        }
    }

    fn extent(&self, view: &View<D>) -> [f64; D] {
        let mut extent = view.half;
        extent[2..].iter_mut().for_each(|arc| *arc *= ARC_WEIGHT);
        extent
    }

    /// Along an axis without any slope, the edge may still curve. A side far below the slack is not
    /// worth a split, whatever its slope.
    fn variation(&self, region: u32, view: &View<D>) -> [f64; D] {
        let linear = self.one(view, region);
        std::array::from_fn(|axis| {
            let share = view.half[axis] / self.shape.depth;
            let slope = if share > SPARE {
                linear.gradient[axis].abs() + share
            } else {
                0.0
            };
            view.half[axis] * slope.min(1.0)
        })
    }

    fn tangents(
        &self,
        view: &View<D>,
        _: u32,
        regions: &[u32],
        tangents: &mut [Tangent<D>],
    ) -> bool {
        let MeasuredShape { radius, depth, .. } = *self.shape;
        let is_small = view.half.iter().all(|&half| half <= radius);
        for (group, tangents) in regions
            .chunks(GROUP)
            .zip(tangents.chunks_mut(GROUP))
            .filter(|_| is_small)
        {
            self.linearise(view, group, |at, linear| {
                let excess = linear.at_middle - linear.sag - self.slack.bounded - SPARE * depth;
                tangents[at] = (
                    excess / radius,
                    std::array::from_fn(|axis| linear.gradient[axis] * view.half[axis] / radius),
                );
            });
        }
        is_small
    }

    fn quadrics(
        &self,
        view: &View<D>,
        sample: u32,
        regions: &[u32],
        quadrics: &mut Quadrics<D>,
    ) -> bool {
        flat_quadrics(self, view, sample, regions, quadrics)
    }

    /// With their middle at the shape's, both points have tangents. If the mean of those is
    /// positive wherever that middle may go, one of the points is always outside.
    fn are_disjoint(&self, a: u32, b: u32) -> bool {
        let MeasuredShape {
            shape,
            middle,
            radius,
            ..
        } = &*self.shape;
        let [a, b] = [a, b].map(|region| self.positions[region as usize]);
        let half = [0, 1].map(|axis| (b[axis] - a[axis]) / 2.0);
        if D > 2 {
            return half[0].hypot(half[1]) > radius * (1.0 + 1e-8);
        }
        let [(one, up), (other, down)] = [1.0, -1.0]
            .map(|side| shape.signed_distance([0, 1].map(|axis| middle[axis] + side * half[axis])));
        one.midpoint(other) - (up[0] + down[0]).hypot(up[1] + down[1]) * radius * (1.0 + 1e-8)
            > self.slack.bounded
    }
}
