//! What the regions of two footprints are to each other in a cell.
//!
//! Neighbours share corners and walls, so their regions share arcs. A score that wants one without
//! the other would have all of such an arc searched, down to the slack.

use maxrs_core::{Norm, Segment, dot};
use maxrs_quadrant::{EdgePair, View};

use crate::distance::{NearObject, NearObjects, squared_distance};
use crate::frame::{CellFrame, Gauge};

/// On the globe, the cell's sides may bend by this share of the radius. A position that is `δ`
/// beyond where a corner is nearest has a distance that differs by `δ² / 2r`, or 5e-13 of `r`.
const MAX_BEND: f64 = 1e-6;

/// Two footprints whose regions have one radius, and cross a cell.
pub(crate) struct FootprintPair<'a> {
    pub(crate) objects: &'a NearObjects,
    pub(crate) frame: &'a CellFrame,
    pub(crate) pair: [&'a NearObject; 2],
    pub(crate) radius: f64,
    /// Distances that differ by this much count as one.
    pub(crate) tolerance: f64,
}

impl FootprintPair<'_> {
    pub(crate) fn relation(&self) -> EdgePair {
        if self.objects.is_farthest {
            return match self.shares_far_corners() {
                true => EdgePair::Implies,
                false => EdgePair::Unknown,
            };
        }
        let [(first, edge), (_, other)] =
            (self.pair).map(|object| self.objects.to_footprint(self.frame, object, [0.0; 2]));
        // Edges tell nothing of the positions inside the first.
        let is_outside = first.value - first.error > self.frame.reach;
        if edge
            .zip(other)
            .is_some_and(|edges| self.is_always_one(edges.into()))
        {
            EdgePair::Complements
        } else if is_outside && self.is_second_as_near() {
            EdgePair::Implies
        } else {
            EdgePair::Unknown
        }
    }

    /// Whether each corner of the second that may be out of reach is one of the first.
    fn shares_far_corners(&self) -> bool {
        let corners =
            |object| (self.objects.edges_of(object).iter()).flat_map(|it| [it.from, it.to]);
        let is_within = |corner: [f64; 2]| {
            let distance = self.objects.to_corner(self.frame, corner);
            distance.value + distance.error + self.frame.reach < self.radius - self.tolerance
        };
        corners(self.pair[1]).all(|it| corners(self.pair[0]).any(|own| own == it) || is_within(it))
    }

    /// The edges of one that some position of the cell may reach.
    fn edges(&self, which: usize) -> Vec<usize> {
        let limit = self.radius + self.frame.reach + self.tolerance;
        let edges = self
            .objects
            .edges_near(self.frame, self.pair[which], Some(limit));
        let is_near = |&edge: &usize| {
            let distance = self.objects.to_edge(self.frame, edge, [0.0; 2]);
            distance.value - distance.error <= limit
        };
        edges.filter(is_near).collect()
    }

    /// In the plane the distance to an edge is convex, so it is greatest at a corner of the cell.
    fn holds_at_corners(&self, test: impl Fn([f64; 2]) -> bool) -> bool {
        matches!(self.objects.gauge, Gauge::Flat(..)) && self.frame.corners().into_iter().all(test)
    }

    /// Whether the distances to two edges never add up to more than twice the radius.
    fn is_always_one(&self, edges: [usize; 2]) -> bool {
        self.holds_at_corners(|step| {
            let [a, b] = edges.map(|edge| self.objects.to_edge(self.frame, edge, step).value);
            a + b <= 2.0 * self.radius + self.tolerance
        })
    }

    /// Whether each edge of the first has one of the second that is nowhere farther.
    fn is_second_as_near(&self) -> bool {
        let others = self.edges(1);
        self.edges(0).into_iter().all(|edge| {
            let own = self.objects.to_edge(self.frame, edge, [0.0; 2]);
            let nearest = self.nearest_points(edge);
            others.iter().any(|&other| {
                // A convex distance is above its tangent.
                let is_below_tangent = |step| {
                    let distance = self.objects.to_edge(self.frame, other, step).value;
                    distance <= own.value + dot(own.gradient, step) + self.tolerance
                };
                let [edge, other] = [edge, other].map(|it| &self.objects.edges[it]);
                [[edge.from, edge.to], [edge.to, edge.from]].contains(&[other.from, other.to])
                    || nearest.is_some_and(|points| points.iter().all(|&at| self.is_on(other, at)))
                    || self.holds_at_corners(is_below_tangent)
            })
        })
    }

    /// The points of an edge that are nearest to the cell's corners. Between them lie those that
    /// are nearest to its other positions.
    fn nearest_points(&self, edge: usize) -> Option<[[f64; 2]; 4]> {
        let View { middle, half } = self.frame.view;
        let corner = |step: [f64; 2]| View::at([0, 1].map(|axis| middle[axis].plus(step[axis])));
        let corners = self.frame.corners().map(corner);
        match self.objects.gauge {
            Gauge::Flat(Norm::L2, _) => Some(corners.map(|corner| {
                let segment = &self.objects.edges[edge];
                let along = [0, 1].map(|axis| segment.to[axis] - segment.from[axis]);
                let share = -dot(corner.offset(&segment.from), along) / dot(along, along);
                match share {
                    1.0.. => segment.to,
                    0.0.. => segment.at(share),
                    _ => segment.from,
                }
            })),
            Gauge::Flat(..) => None,
            gauge @ Gauge::Curved(spheroid) => {
                let bend = spheroid.radii()[1] * (half[0] + half[1]).to_radians().powi(2);
                let nearest = |corner| {
                    let frame = CellFrame::new(gauge, &corner);
                    self.objects.nearest_on(&spheroid, &frame, edge).degrees
                };
                (bend <= MAX_BEND * self.radius).then(|| corners.map(nearest))
            }
        }
    }

    fn is_on(&self, edge: &Segment, point: [f64; 2]) -> bool {
        let length = match self.objects.gauge {
            Gauge::Flat(..) => 1.0,
            Gauge::Curved(spheroid) => spheroid.radii()[1].to_radians(),
        };
        [edge.from, edge.to].contains(&point)
            || squared_distance(edge, point).sqrt() * length <= self.tolerance
    }
}
